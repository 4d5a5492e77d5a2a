package reader

import (
	"context"

	"notegate/internal/domain"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// Rules returns a note's rules in force, oldest first.
func (r *Reader) Rules(ctx context.Context, org, noteID string) ([]domain.Rule, error) {
	rows, err := r.ReadNote(ctx, schema.InOrg(org).Note(noteID), schema.GateSort, schema.AfterGrants)
	if err != nil {
		return nil, err
	}
	if rows.Gate == nil {
		return nil, domain.ErrNoteNotFound
	}
	return rows.Rules, nil
}

// RulesOf returns only the named identities' rules, at a cost that does not grow with the note.
func (r *Reader) RulesOf(ctx context.Context, org, noteID string, identityIDs ...string) ([]domain.Rule, error) {
	note := schema.InOrg(org).Note(noteID)
	keys := []table.Key{note.Gate()}
	for _, identityID := range identityIDs {
		keys = append(keys, note.Grant(identityID))
	}
	rows, err := r.db.Get(ctx, keys...)
	if err != nil {
		return nil, err
	}
	if rows[0] == nil {
		return nil, domain.ErrNoteNotFound
	}
	var rules []domain.Rule
	now := r.db.NowMicros()
	for _, row := range rows[1:] {
		if row.Live(now) {
			rules = append(rules, schema.RuleOf(row))
		}
	}
	return rules, nil
}

// CheckAccess answers checks on any notes, in one round trip.
func (r *Reader) CheckAccess(ctx context.Context, org string, checks []domain.Check) ([]domain.Verdict, error) {
	keys := make([]table.Key, 0, 2*len(checks))
	for _, check := range checks {
		note := schema.InOrg(org).Note(check.NoteID)
		keys = append(keys, note.Gate(), note.Grant(check.IdentityID))
	}
	rows, err := r.db.Get(ctx, keys...)
	if err != nil {
		return nil, err
	}
	now := r.db.NowMicros()
	verdicts := make([]domain.Verdict, len(checks))
	for i, check := range checks {
		verdicts[i].Check = check
		gate, grant := rows[2*i], rows[2*i+1]
		if gate != nil && grant.Live(now) {
			verdicts[i].Rule = new(schema.RuleOf(grant))
		}
	}
	return verdicts, nil
}
