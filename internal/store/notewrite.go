package store

import (
	"context"

	"github.com/google/uuid"

	"notegate/internal/admission"
	"notegate/internal/domain"
	"notegate/internal/table"
)

// Permit decides from a note's rules whether a write may go ahead. If it
// returns a rule, the write lands only while that rule is unchanged.
type Permit func(rules []domain.Rule) (*domain.Rule, error)

// check returns the action, if any, that ties a write to its permission.
func (permit Permit) check(ctx context.Context, rows *noteRows) ([]table.Action, error) {
	rule, err := permit(rows.rules)
	if err != nil {
		return nil, err
	}
	// Only now, or a wait would tell that a hidden note exists.
	err = admission.Need(ctx, textBytes(rows.content)+minItemBytes*len(rows.rules))
	if err != nil || rule == nil {
		return nil, err
	}
	unchanged := table.VersionIs(toMicros(rule.ChangedAt))
	return []table.Action{table.Check(rows.keys.grant(rule.IdentityID), unchanged)}, nil
}

// NewNote is a note to create.
type NewNote struct {
	domain.Text
	// Grantee, if any, is the identity that gets access in the same write.
	Grantee        string
	IdempotencyKey domain.Optional[string]
}

// CreateNote stores a note in one round trip. A repeat returns the first one's note as it now is.
func (s *Store) CreateNote(ctx context.Context, by domain.Caller, wanted NewNote) (domain.Note, error) {
	note := domain.Note{ID: uuid.NewString(), Org: by.Org, CreatedBy: by.ID, Title: wanted.Title, Body: wanted.Body}
	keys := inOrg(by.Org).note(note.ID)
	receipt := creationReceipt(by, wanted)

	err := s.writeAccess(ctx, keys, by.Actor, domain.ErrNoteNotFound, func(w *accessWrite) error {
		w.createsNote = true
		w.last = w.journal.stamp(0)
		note.CreatedAt = toTime(w.last)
		note.UpdatedAt = note.CreatedAt

		content := contentRow(keys, note, by.Actor)
		w.add(table.Put(*content))
		w.add(putListing(keys, content)...)
		if wanted.Grantee != "" {
			// The grantee is the caller, so if it is gone, so is its key.
			w.requireIdentity(wanted.Grantee, domain.ErrUnauthenticated)
			rule, put := w.setRule(nil, domain.Grant{IdentityID: wanted.Grantee})
			w.add(put)
			note.Rules = []domain.Rule{rule}
		}
		if receipt != nil {
			w.require(receipt.issue(note.ID, s.now()), errKeyUsed)
		}
		return nil
	})
	return s.unlessRepeated(ctx, receipt, note, err)
}

// UpdateNote applies a change on top of the latest state of a note. A repeat returns the note as it now is.
func (s *Store) UpdateNote(
	ctx context.Context, by domain.Caller, noteID string, change domain.NoteChange, permit Permit,
) (domain.Note, error) {
	keys := inOrg(by.Org).note(noteID)
	receipt := updateReceipt(by, noteID, change)

	var updated domain.Note
	err := s.settle(ctx, keys.row(contentSort), func() error {
		note, actions, err := s.planUpdate(ctx, by, keys, change, permit)
		if err != nil {
			return err
		}
		updated = note
		return receipt.commit(ctx, s.newJournal(keys.org, by.Actor), noteID, actions)
	})
	return s.unlessRepeated(ctx, receipt, updated, err)
}

// planUpdate reads a note, and returns what the change makes of it with the actions that store that.
func (s *Store) planUpdate(
	ctx context.Context, by domain.Caller, keys noteKeys, change domain.NoteChange, permit Permit,
) (domain.Note, []table.Action, error) {
	rows, err := s.readNote(ctx, keys, contentSort, afterGrants)
	if err != nil {
		return domain.Note{}, nil, err
	}
	note, exists := rows.note(by.Org)
	if !exists {
		return domain.Note{}, nil, domain.ErrNoteNotFound
	}
	permission, err := permit.check(ctx, rows)
	if err != nil {
		return domain.Note{}, nil, err
	}
	if err := change.Precondition.Check(note.Version()); err != nil {
		return domain.Note{}, nil, err
	}
	if change.IsEmpty() {
		return note, nil, nil
	}
	text, err := change.Apply(domain.Text{Title: note.Title, Body: note.Body})
	if err != nil {
		return domain.Note{}, nil, err
	}
	note, actions := s.rewrite(by, rows, text)
	return note, append(actions, permission...), nil
}

// rewrite gives a note that was read a new version, and saves the one that it replaces.
// The actions hold only while the text is as it was read.
func (s *Store) rewrite(by domain.Caller, rows *noteRows, text domain.Text) (domain.Note, []table.Action) {
	note, _ := rows.note(by.Org)
	note.Title = text.Title
	note.Body = text.Body
	note.UpdatedAt = toTime(s.stampAfter(rows.content.Version))

	content := contentRow(rows.keys, note, by.Actor)
	content.Attrs = append(content.Attrs, numberAttr("replaces", rows.content.Version))
	actions := []table.Action{table.Put(*content).If(table.Unchanged(rows.content))}
	actions = append(actions, replaceListing(rows.keys, rows.content, content)...)
	actions = append(actions, s.saveVersion(rows.keys, rows.content)...)
	return note, actions
}
