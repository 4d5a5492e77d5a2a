package store

import (
	"context"
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// Rules returns a note's rules in force, oldest first.
func (s *Store) Rules(ctx context.Context, org, noteID string) ([]domain.Rule, error) {
	rows, err := s.readNote(ctx, inOrg(org).note(noteID), gateSort, afterGrants)
	if err != nil {
		return nil, err
	}
	if rows.gate == nil {
		return nil, domain.ErrNoteNotFound
	}
	return rows.rules, nil
}

// RulesOf returns only the named identities' rules, at a cost that does not grow with the note.
func (s *Store) RulesOf(ctx context.Context, org, noteID string, identityIDs ...string) ([]domain.Rule, error) {
	note := inOrg(org).note(noteID)
	keys := []table.Key{note.row(gateSort)}
	for _, identityID := range identityIDs {
		keys = append(keys, note.grant(identityID))
	}
	rows, err := s.table.Get(ctx, keys...)
	if err != nil {
		return nil, err
	}
	if rows[0] == nil {
		return nil, domain.ErrNoteNotFound
	}
	var rules []domain.Rule
	now := s.now().UnixMicro()
	for _, row := range rows[1:] {
		if row.Live(now) {
			rules = append(rules, ruleOf(noteID, row))
		}
	}
	return rules, nil
}

// CheckAccess answers checks on any notes, in one round trip.
func (s *Store) CheckAccess(ctx context.Context, org string, checks []domain.Check) ([]domain.Verdict, error) {
	keys := make([]table.Key, 0, 2*len(checks))
	for _, check := range checks {
		note := inOrg(org).note(check.NoteID)
		keys = append(keys, note.row(gateSort), note.grant(check.IdentityID))
	}
	rows, err := s.table.Get(ctx, keys...)
	if err != nil {
		return nil, err
	}
	now := s.now().UnixMicro()
	verdicts := make([]domain.Verdict, len(checks))
	for i, check := range checks {
		verdicts[i].Check = check
		gate, grant := rows[2*i], rows[2*i+1]
		if gate != nil && grant.Live(now) {
			verdicts[i].Rule = new(ruleOf(check.NoteID, grant))
		}
	}
	return verdicts, nil
}

func ruleRow(note noteKeys, rule domain.Rule) table.Row {
	attrs := table.Attrs{{"id", rule.ID}}
	attrs = withTime(attrs, "created_at", rule.CreatedAt)
	attrs = withRole(attrs, rule.Terms)
	return table.Row{
		Key:     note.grant(rule.IdentityID),
		Version: toMicros(rule.ChangedAt),
		Expires: toMicros(rule.ExpiresAt),
		Attrs:   attrs,
	}
}

// holdingRow has its rule's version. The first release wrote 0 there.
func holdingRow(note noteKeys, rule domain.Rule) table.Row {
	return table.Row{
		Key:     note.holding(rule.IdentityID),
		Version: toMicros(rule.ChangedAt),
		Expires: toMicros(rule.ExpiresAt),
	}
}

func ruleOf(noteID string, row *table.Row) domain.Rule {
	return domain.Rule{
		ID:     row.Attrs.Get("id"),
		NoteID: noteID,
		Grant: domain.Grant{
			IdentityID: strings.TrimPrefix(row.Sort, grantPrefix),
			Terms:      domain.Terms{ReadOnly: isReadOnly(row), ExpiresAt: toTime(row.Expires)},
		},
		CreatedAt: timeOf(row, "created_at"),
		ChangedAt: toTime(row.Version),
	}
}
