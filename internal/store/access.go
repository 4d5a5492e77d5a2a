package store

import (
	"context"
	"errors"
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// Grant gives an identity access to a note, in one round trip.
func (s *Store) Grant(
	ctx context.Context,
	by domain.Caller,
	noteID string,
	grant domain.Grant,
) (rule domain.Rule, err error) {
	err = s.writeAccess(ctx, inOrg(by.Org).note(noteID), by.Actor, domain.ErrNoteNotFound, func(w *accessWrite) error {
		w.requireIdentity(grant.IdentityID, domain.ErrIdentityNotFound)
		var put table.Action
		rule, put = w.setRule(nil, grant)
		w.require(put.If(table.NotLive(w.now)), domain.ErrAlreadyGranted)
		return nil
	})
	return rule, err
}

// Revoke ends an identity's access to a note, in one round trip.
func (s *Store) Revoke(ctx context.Context, by domain.Caller, noteID, identityID string) error {
	return s.writeAccess(ctx, inOrg(by.Org).note(noteID), by.Actor, domain.ErrRuleNotFound, func(w *accessWrite) error {
		w.require(w.dropRule(identityID).If(table.Live(w.now)), domain.ErrRuleNotFound)
		return nil
	})
}

// ChangeAccess applies all of a change or none, and returns the rules afterwards.
func (s *Store) ChangeAccess(
	ctx context.Context,
	by domain.Caller,
	noteID string,
	change domain.AccessChange,
) ([]domain.Rule, error) {
	err := s.writeAccess(ctx, inOrg(by.Org).note(noteID), by.Actor, domain.ErrNoteNotFound, func(w *accessWrite) error {
		current, err := s.RulesOf(ctx, by.Org, noteID, change.Named()...)
		if err != nil {
			return err
		}
		// After the read, so that a rule that it found expired is so for the conditions too.
		w.now = s.now().UnixMicro()
		for _, identityID := range change.Revoke {
			w.ensureNoRule(domain.RuleFor(current, identityID), identityID)
		}
		for _, grant := range change.Grant {
			w.requireIdentity(
				grant.IdentityID,
				domain.Errorf(domain.NotFound, "Identity %s not found.", grant.IdentityID),
			)
			w.ensureRule(domain.RuleFor(current, grant.IdentityID), grant)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	// Read anew, because the write guards only the rules that it names.
	rules, err := s.Rules(ctx, by.Org, noteID)
	if errors.Is(err, domain.ErrNoteNotFound) {
		return nil, nil // The change landed, and then the note was deleted.
	}
	return rules, err
}

func (w *accessWrite) ensureRule(current *domain.Rule, grant domain.Grant) {
	if current != nil && current.Equal(grant.Terms) {
		w.add(table.Check(w.note.grant(grant.IdentityID), w.ruleUnchanged(current)))
		return
	}
	_, put := w.setRule(current, grant)
	w.add(put.If(w.ruleUnchanged(current)))
}

func (w *accessWrite) ensureNoRule(current *domain.Rule, identityID string) {
	if current != nil {
		w.add(w.dropRule(identityID).If(w.ruleUnchanged(current)))
		return
	}
	// An expired rule goes too, unlogged: a slow write may still rest on it.
	w.add(table.Delete(w.note.grant(identityID)).If(w.ruleUnchanged(nil)), table.Delete(w.note.holding(identityID)))
}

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

func ruleRow(note noteKeys, rule domain.Rule) table.Row {
	return table.Row{
		Key:     note.grant(rule.IdentityID),
		Version: toMicros(rule.ChangedAt),
		Expires: toMicros(rule.ExpiresAt),
		Attrs:   withRole(withTime(table.Attrs{{"id", rule.ID}}, "created_at", rule.CreatedAt), rule.Terms),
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
