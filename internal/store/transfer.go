package store

import (
	"context"
	"errors"
	"net/url"
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// This file tells export and import what they need to know of the layout.

// importKey is the row that exists while an import is not finished.
var importKey = table.Key{Partition: "import", Sort: "import"}

// ErrUnfinishedImport says that the store holds only part of an export.
var ErrUnfinishedImport = errors.New("an import into this store is not finished: repeat it with the same file")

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

// Import says how far the loading of a file has come.
type Import struct {
	// File is its checksum.
	File string
	// Done is the number of its rows that are stored.
	Done int
}

// PendingImport returns the import that was begun and not finished, or nil.
func (s *Store) PendingImport(ctx context.Context) (*Import, error) {
	row, err := s.get(ctx, importKey)
	if err != nil || row == nil {
		return nil, err
	}
	return &Import{File: row.Attrs.Get("file"), Done: int(row.Version)}, nil
}

// AdvanceImport records a step, and adds rows in the same write. A from of nil
// begins an import, and a to of nil ends it.
func (s *Store) AdvanceImport(ctx context.Context, from, to *Import, rows ...table.Row) error {
	step := table.Delete(importKey)
	if to != nil {
		step = table.Put(table.Row{Key: importKey, Version: int64(to.Done), Attrs: table.Attrs{{"file", to.File}}})
	}
	step = step.If(table.Absent())
	if from != nil {
		step = step.If(table.VersionIs(int64(from.Done)))
	}
	actions := []table.Action{step}
	for _, row := range rows {
		actions = append(actions, table.Put(row).If(table.Absent()))
	}
	return s.settle(ctx, importKey, func() error {
		err := s.table.Write(ctx, actions...)
		switch failed := failedActions(err); {
		case len(failed) == 0:
			return err
		case failed[0] == 0:
			return errors.New("another import into this store is running")
		default:
			return errors.New("the store already has a key with the id of one in the file")
		}
	})
}
