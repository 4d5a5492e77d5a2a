package store

import (
	"context"
	"errors"

	"notegate/internal/domain"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// Grant gives an identity access to a note, in one round trip.
func (s *Store) Grant(ctx context.Context, by domain.Caller, noteID string, grant domain.Grant) (domain.Rule, error) {
	var granted domain.Rule
	err := s.writeAccess(
		ctx,
		schema.InOrg(by.Org).Note(noteID),
		by.Actor,
		domain.ErrNoteNotFound,
		func(w *accessWrite) error {
			w.requireIdentity(grant.IdentityID, domain.ErrIdentityNotFound)
			rule, put := w.setRule(nil, grant)
			w.require(put.If(table.NotLive(w.now)), domain.ErrAlreadyGranted)
			granted = rule
			return nil
		},
	)
	return granted, err
}

// Revoke ends an identity's access to a note, in one round trip.
func (s *Store) Revoke(ctx context.Context, by domain.Caller, noteID, identityID string) error {
	return s.writeAccess(
		ctx,
		schema.InOrg(by.Org).Note(noteID),
		by.Actor,
		domain.ErrRuleNotFound,
		func(w *accessWrite) error {
			w.require(w.dropRule(identityID).If(table.Live(w.now)), domain.ErrRuleNotFound)
			return nil
		},
	)
}

// ChangeAccess applies all of a change or none, and returns the rules afterwards.
func (s *Store) ChangeAccess(
	ctx context.Context, by domain.Caller, noteID string, change domain.AccessChange,
) ([]domain.Rule, error) {
	err := s.writeAccess(
		ctx,
		schema.InOrg(by.Org).Note(noteID),
		by.Actor,
		domain.ErrNoteNotFound,
		func(w *accessWrite) error {
			current, err := s.RulesOf(ctx, by.Org, noteID, change.Named()...)
			if err != nil {
				return err
			}
			// After the read, so that a rule that it found expired is so for the conditions too.
			w.now = s.db.NowMicros()
			w.journal.reserve(domain.MaxChangeEntries)
			for _, identityID := range change.Revoke {
				w.ensureNoRule(domain.RuleFor(current, identityID), identityID)
			}
			for _, grant := range change.Grant {
				unknown := domain.Errorf(domain.NotFound, "Identity %s not found.", grant.IdentityID)
				w.requireIdentity(grant.IdentityID, unknown)
				w.ensureRule(domain.RuleFor(current, grant.IdentityID), grant)
			}
			return nil
		},
	)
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
		w.add(table.Check(w.note.Grant(grant.IdentityID), w.ruleUnchanged(current)))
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
	w.add(table.Delete(w.note.Grant(identityID)).If(w.ruleUnchanged(nil)))
	w.add(table.Delete(w.note.ReverseGrant(identityID)))
}
