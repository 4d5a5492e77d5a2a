package service

import (
	"cmp"
	"context"

	"notegate/internal/admission"
	"notegate/internal/domain"
	"notegate/internal/policy"
	"notegate/internal/store"
)

// CreateNote stores a note. An agent's note is granted to it in the same write.
func (s *Service) CreateNote(
	ctx context.Context, caller domain.Caller, title *string, body string,
) (domain.Note, error) {
	return s.CreateNoteOnce(ctx, caller, domain.Text{Title: title, Body: body}, domain.Optional[string]{})
}

// CreateNoteOnce is CreateNote under an idempotency key, if one is set.
func (s *Service) CreateNoteOnce(
	ctx context.Context, caller domain.Caller, text domain.Text, idempotencyKey domain.Optional[string],
) (domain.Note, error) {
	if err := cmp.Or(
		checkOptional("title", text.Title, domain.MaxTitle),
		checkRequired("body", text.Body, domain.MaxBody),
		checkIfSet("Idempotency-Key", idempotencyKey, domain.MaxIdempotencyKey),
	); err != nil {
		return domain.Note{}, err
	}
	wanted := store.NewNote{Text: text, IdempotencyKey: idempotencyKey}
	if own, confined := policy.Confinement(caller); confined {
		wanted.Grantee = own
	}
	note, err := s.store.CreateNote(ctx, caller, wanted)
	return shownTo(caller, note, err)
}

// Note returns a note that the caller can see.
func (s *Service) Note(ctx context.Context, caller domain.Caller, noteID string) (domain.Note, error) {
	note, err := s.store.Note(ctx, caller.Org, noteID)
	note, err = shownTo(caller, note, err)
	if err != nil {
		return domain.Note{}, err
	}
	return note, admission.Need(ctx, len(note.Body)+ruleBytes*len(note.Rules))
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
	ctx context.Context, caller domain.Caller, noteID string, change domain.NoteChange,
) (domain.Note, error) {
	if err := checkNoteChange(change); err != nil {
		return domain.Note{}, err
	}
	note, err := s.store.UpdateNote(ctx, caller, noteID, change, editingBy(caller))
	return shownTo(caller, note, err)
}

// DeleteNote removes a note and its grants. Its access log stays.
func (s *Service) DeleteNote(
	ctx context.Context, caller domain.Caller, noteID string, precondition domain.Precondition,
) error {
	return s.store.DeleteNote(ctx, caller, noteID, store.Deletion{
		Permit:       editingBy(caller),
		Precondition: precondition,
		Final:        policy.DeletionIsFinal(caller),
		MayFinish:    func(deleter domain.Actor) error { return policy.FinishNoteDeletion(caller, deleter) },
	})
}

// shownTo hides a note that the caller cannot see. Writes need it too, since a repeat may come after a revoke.
func shownTo(caller domain.Caller, note domain.Note, err error) (domain.Note, error) {
	if err := cmp.Or(err, policy.ReadNote(caller, note.Rules)); err != nil {
		return domain.Note{}, err
	}
	return note, nil
}

func editingBy(caller domain.Caller) store.Permit {
	return func(rules []domain.Rule) (*domain.Rule, error) { return policy.EditNote(caller, rules) }
}

func checkNoteChange(change domain.NoteChange) error {
	if change.Body.Set && (change.Append.Set || change.Replace.Set) || change.Append.Set && change.Replace.Set {
		return domain.Invalidf("body, append and replace exclude each other: send one of them.")
	}
	old := domain.Optional[string]{Value: change.Replace.Value.Old, Set: change.Replace.Set}
	return cmp.Or(
		checkOptional("title", change.Title.Value, domain.MaxTitle),
		checkIfSet("body", change.Body, domain.MaxBody),
		checkOptional("append", &change.Append.Value, domain.MaxBody),
		checkIfSet("replace.old", old, domain.MaxBody),
		checkOptional("replace.new", &change.Replace.Value.New, domain.MaxBody),
		checkIfSet("Idempotency-Key", change.IdempotencyKey, domain.MaxIdempotencyKey),
	)
}
