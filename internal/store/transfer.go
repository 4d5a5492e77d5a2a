package store

import (
	"context"
	"net/url"
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// This file tells export and import what they need to know of the layout.

// address is a partition's name taken apart.
type address struct {
	kind string
	org  orgKeys
	// id is the note's, the identity's or the key's, where the partition is of one.
	id string
}

func addressOf(row *table.Row) address {
	kind, rest, _ := strings.Cut(row.Partition, "#")
	if kind == "key" {
		return address{kind: kind, org: inOrg(row.Attrs.Get("org")), id: rest}
	}
	org, id, _ := strings.Cut(rest, "#")
	return address{kind: kind, org: orgKeys(org), id: id}
}

// OrgOf returns the organization that a row belongs to, or "" for a row about the store itself.
func OrgOf(row *table.Row) string {
	org, _ := url.QueryUnescape(string(addressOf(row).org)) // What is not escaped well names none.
	return org
}

// Census counts what some rows stand for.
type Census struct {
	Notes, Grants, Identities, Keys, Rows int
}

// Add counts a row.
func (c *Census) Add(row *table.Row) {
	c.Rows++
	switch kind := addressOf(row).kind; {
	case kind == "note" && row.Sort == contentSort:
		c.Notes++
	case kind == "note" && strings.HasPrefix(row.Sort, grantPrefix):
		c.Grants++
	case kind == "identities" && strings.HasPrefix(row.Sort, handlePrefix) && !isBeingDeleted(row):
		c.Identities++
	case kind == "key":
		c.Keys++
	}
}

// LetsIn reports whether the row is that of a key which was not revoked.
func LetsIn(row *table.Row) bool {
	return strings.HasPrefix(row.Partition, keyPrefix) && keyOf(row).RevokedAt.IsZero()
}

// Holds reports whether an organization has notes, identities, keys or events here.
func (s *Store) Holds(ctx context.Context, orgID string) (bool, error) {
	org := inOrg(orgID)
	for _, span := range []table.Range{org.keyIndex(), org.handles(), org.noteIndex(domain.ByCreation), org.auditLog()} {
		if row, err := s.first(ctx, span); err != nil || row != nil {
			return row != nil, err
		}
	}
	return false, nil
}
