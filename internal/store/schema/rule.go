package schema

import (
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// RuleRow encodes a rule, which is the row that decides access. It expires when the rule does.
func RuleRow(on Resource, rule domain.Rule) table.Row {
	return attrs{}.
		text("id", rule.ID).
		time("created_at", rule.CreatedAt).
		role(rule.Terms).
		expiringRow(on.Grant(rule.IdentityID), Stamp(rule.ChangedAt), Stamp(rule.ExpiresAt))
}

// RuleOf decodes a row, which must exist.
func RuleOf(row *table.Row) domain.Rule {
	rule := domain.Rule{
		ID: row.Attrs.Get("id"),
		Grant: domain.Grant{
			IdentityID: idIn(row.Sort),
			Terms:      domain.Terms{ReadOnly: isReadOnly(row), ExpiresAt: Time(row.Expires)},
		},
		CreatedAt: timeOf(row, "created_at"),
		ChangedAt: Time(row.Version),
	}
	rule.NoteID, rule.SpaceID = namedBy(row).IDs()
	return rule
}

// RuleKey is the key of the row that a rule was read from, which for an inherited one is its space's.
func (o OrgKeys) RuleKey(rule domain.Rule) table.Key {
	if rule.SpaceID != "" {
		return o.Space(rule.SpaceID).Grant(rule.IdentityID)
	}
	return o.Note(rule.NoteID).Grant(rule.IdentityID)
}

// ReverseGrant is a rule as seen from its identity. It only suggests what to read.
type ReverseGrant struct {
	On         domain.Resource
	IdentityID string
	// ChangedAt is the rule's. It may be 0; see dcd3070.go.
	ChangedAt, ExpiresAt int64
}

// ReverseRow encodes a rule's reverse grant.
func ReverseRow(on Resource, rule domain.Rule) table.Row {
	key := on.ReverseGrant(rule.IdentityID)
	return table.Row{Key: key, Version: Stamp(rule.ChangedAt), Expires: Stamp(rule.ExpiresAt)}
}

// ReverseGrantOf decodes a row, which must exist.
func ReverseGrantOf(row *table.Row) ReverseGrant {
	return ReverseGrant{
		On:         domain.Resource{ID: idIn(row.Sort), IsSpace: strings.HasPrefix(row.Sort, membershipPrefix)},
		IdentityID: idIn(row.Partition),
		ChangedAt:  row.Version,
		ExpiresAt:  row.Expires,
	}
}
