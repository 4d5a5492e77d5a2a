package backup

import (
	"context"

	"notegate/internal/domain"
	"notegate/internal/store/kv"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// Counts says what some rows stand for.
type Counts struct {
	Notes, Grants, Spaces, Identities, Keys, Rows int
}

// Add counts a row.
func (c *Counts) Add(row *table.Row) {
	c.Rows++
	switch kind := schema.AddressOf(row).Kind; {
	case kind == schema.ContentRow:
		c.Notes++
	case kind == schema.GrantRow:
		c.Grants++
	case kind == schema.IdentityRow && schema.IdentityOf(row).Deleter == nil:
		c.Identities++
	case kind == schema.SpaceRow:
		c.Spaces++
	case kind == schema.KeyRow:
		c.Keys++
	}
}

// Contents is what a store or a file holds.
type Contents struct {
	Counts
	Orgs map[string]bool
}

// add counts a row, unless it is about the store itself.
func (c *Contents) add(row *table.Row) {
	org := orgOf(row)
	if org == "" {
		return
	}
	if c.Orgs == nil {
		c.Orgs = map[string]bool{}
	}
	c.Orgs[org] = true
	c.Add(row)
}

// orgOf returns the organization that a row belongs to, or "" for a row about the store itself.
func orgOf(row *table.Row) string { return schema.AddressOf(row).Org.ID() }

// holds reports whether an organization has notes, identities, keys or events in a table.
func holds(ctx context.Context, db *kv.DB, orgID string) (bool, error) {
	org := schema.InOrg(orgID)
	for _, span := range []table.Range{org.KeyIndex(), org.Handles(), org.NoteIndex(domain.ByCreation, ""), org.AuditLog()} {
		if row, err := db.First(ctx, span); err != nil || row != nil {
			return row != nil, err
		}
	}
	return false, nil
}
