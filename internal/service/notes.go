package service

import (
	"cmp"
	"context"

	"notegate/internal/domain"
	"notegate/internal/policy"
	"notegate/internal/store"
)

// CreateNote stores a note. An agent's note is granted to it in the same write.
func (s *Service) CreateNote(
	ctx context.Context,
	caller domain.Caller,
	title *string,
	body string,
) (domain.Note, error) {
	if err := checkNote(domain.NoteChange{Title: domain.Some(title), Body: domain.Some(body)}); err != nil {
		return domain.Note{}, err
	}
	var grantee string
	if own, confined := policy.Confinement(caller); confined {
		grantee = own
	}
	return s.store.CreateNote(ctx, caller, title, body, grantee)
}

// Note returns a note that the caller can see.
func (s *Service) Note(ctx context.Context, caller domain.Caller, noteID string) (domain.Note, error) {
	note, err := s.store.Note(ctx, caller.Org, noteID)
	if err = cmp.Or(err, policy.ReadNote(caller, note.Rules)); err != nil {
		return domain.Note{}, err
	}
	return note, nil
}

// Notes returns a page of the notes that the caller can see.
func (s *Service) Notes(ctx context.Context, caller domain.Caller, query domain.NoteQuery) ([]domain.Note, error) {
	if err := checkOptional("q", &query.Text, domain.MaxSearchText); err != nil {
		return nil, err
	}
	query.GrantedTo = withConfinement(caller, query.GrantedTo...)
	return s.store.Notes(ctx, caller.Org, query)
}

// UpdateNote changes a note's title or body.
func (s *Service) UpdateNote(
	ctx context.Context,
	caller domain.Caller,
	noteID string,
	change domain.NoteChange,
) (domain.Note, error) {
	if err := checkNote(change); err != nil {
		return domain.Note{}, err
	}
	return s.store.UpdateNote(ctx, caller.Org, noteID, change, editingBy(caller))
}

// DeleteNote removes a note and its grants. Its access log stays.
func (s *Service) DeleteNote(ctx context.Context, caller domain.Caller, noteID string) error {
	mayFinish := func(deleter domain.Actor) error { return policy.FinishNoteDeletion(caller, deleter) }
	return s.store.DeleteNote(ctx, caller, noteID, editingBy(caller), mayFinish)
}

func editingBy(caller domain.Caller) store.Permit {
	return func(rules []domain.Rule) (*domain.Rule, error) { return policy.EditNote(caller, rules) }
}

func checkNote(change domain.NoteChange) error {
	if err := checkOptional("title", change.Title.Value, domain.MaxTitle); err != nil || !change.Body.Set {
		return err
	}
	return checkRequired("body", change.Body.Value, domain.MaxBody)
}
