package schema

import (
	"notegate/internal/domain"
	"notegate/internal/table"
)

// RuleRow encodes a rule, which is the row that decides access. It expires when the rule does.
func RuleRow(note NoteKeys, rule domain.Rule) table.Row {
	return attrs{}.
		text("id", rule.ID).
		time("created_at", rule.CreatedAt).
		role(rule.Terms).
		expiringRow(note.Grant(rule.IdentityID), Stamp(rule.ChangedAt), Stamp(rule.ExpiresAt))
}

// RuleOf decodes a row, which must exist.
func RuleOf(row *table.Row) domain.Rule {
	return domain.Rule{
		ID:     row.Attrs.Get("id"),
		NoteID: idIn(row.Partition),
		Grant: domain.Grant{
			IdentityID: idIn(row.Sort),
			Terms:      domain.Terms{ReadOnly: isReadOnly(row), ExpiresAt: Time(row.Expires)},
		},
		CreatedAt: timeOf(row, "created_at"),
		ChangedAt: Time(row.Version),
	}
}

// ReverseGrant is a rule as seen from its identity. It only suggests which notes to read.
type ReverseGrant struct {
	Note       NoteKeys
	IdentityID string
	// ChangedAt is the rule's. It may be 0; see dcd3070.go.
	ChangedAt, ExpiresAt int64
}

// Reverse derives it from the rule.
func Reverse(note NoteKeys, rule domain.Rule) ReverseGrant {
	return ReverseGrant{
		Note:       note,
		IdentityID: rule.IdentityID,
		ChangedAt:  Stamp(rule.ChangedAt),
		ExpiresAt:  Stamp(rule.ExpiresAt),
	}
}

// Row encodes it.
func (g ReverseGrant) Row() table.Row {
	return table.Row{Key: g.Note.ReverseGrant(g.IdentityID), Version: g.ChangedAt, Expires: g.ExpiresAt}
}

// ReverseGrantOf decodes a row, which must exist.
func ReverseGrantOf(row *table.Row) ReverseGrant {
	return ReverseGrant{
		Note:       orgOf(row).Note(idIn(row.Sort)),
		IdentityID: idIn(row.Partition),
		ChangedAt:  row.Version,
		ExpiresAt:  row.Expires,
	}
}
