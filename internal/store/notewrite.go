package store

import (
	"context"

	"github.com/google/uuid"

	"notegate/internal/admission"
	"notegate/internal/domain"
	"notegate/internal/store/reader"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// Permit decides from a note's rules whether a write may go ahead. If it
// returns a rule, the write lands only while that rule is unchanged.
type Permit func(rules []domain.Rule) (*domain.Rule, error)

// check returns the action, if any, that ties a write to its permission.
func (permit Permit) check(ctx context.Context, rows *reader.NoteRows) ([]table.Action, error) {
	rule, err := permit(rows.Rules)
	if err != nil {
		return nil, err
	}
	// Only now, or a wait would tell that a hidden note exists.
	err = admission.Need(ctx, rows.Content.Bytes()+reader.MinItemBytes*len(rows.Rules))
	if err != nil || rule == nil {
		return nil, err
	}
	unchanged := table.VersionIs(schema.Stamp(rule.ChangedAt))
	return []table.Action{table.Check(rows.Keys.Grant(rule.IdentityID), unchanged)}, nil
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
	keys := schema.InOrg(by.Org).Note(uuid.NewString())
	var note domain.Note
	receipt := creationReceipt(by, wanted)

	err := s.writeAccess(ctx, keys, by.Actor, domain.ErrNoteNotFound, func(w *accessWrite) error {
		w.createsNote = true
		w.last = w.journal.stamp(0)
		content := &schema.Content{
			Note:      keys,
			Text:      wanted.Text,
			CreatedBy: by.ID,
			CreatedAt: w.last,
			Writer:    by.Actor,
			Version:   w.last,
		}
		note = content.WithRules(nil)
		w.add(table.Put(content.Row()))
		w.add(putListing(content)...)
		if wanted.Grantee != "" {
			// The grantee is the caller, so if it is gone, so is its key.
			w.requireIdentity(wanted.Grantee, domain.ErrUnauthenticated)
			rule, put := w.setRule(nil, domain.Grant{IdentityID: wanted.Grantee})
			w.add(put)
			note.Rules = []domain.Rule{rule}
		}
		if receipt != nil {
			w.require(receipt.issue(note.ID, s.db.Now()), errKeyUsed)
		}
		return nil
	})
	return s.unlessRepeated(ctx, receipt, note, err)
}

// UpdateNote applies a change on top of the latest state of a note. A repeat returns the note as it now is.
func (s *Store) UpdateNote(
	ctx context.Context, by domain.Caller, noteID string, change domain.NoteChange, permit Permit,
) (domain.Note, error) {
	keys := schema.InOrg(by.Org).Note(noteID)
	receipt := updateReceipt(by, noteID, change)

	var updated domain.Note
	err := s.db.RetryWrite(ctx, keys.Content(), func() error {
		note, actions, err := s.planUpdate(ctx, by, keys, change, permit)
		if err != nil {
			return err
		}
		updated = note
		return receipt.commit(ctx, s.NewJournal(keys.Org, by.Actor), noteID, actions)
	})
	return s.unlessRepeated(ctx, receipt, updated, err)
}

// planUpdate reads a note, and returns what the change makes of it with the actions that store that.
func (s *Store) planUpdate(
	ctx context.Context, by domain.Caller, keys schema.NoteKeys, change domain.NoteChange, permit Permit,
) (domain.Note, []table.Action, error) {
	rows, err := s.ReadNote(ctx, keys, schema.ContentSort, schema.AfterGrants)
	if err != nil {
		return domain.Note{}, nil, err
	}
	if !rows.IsLive() {
		return domain.Note{}, nil, domain.ErrNoteNotFound
	}
	permission, err := permit.check(ctx, rows)
	if err != nil {
		return domain.Note{}, nil, err
	}
	note := rows.Note()
	if err := change.Precondition.Check(note.Version()); err != nil {
		return domain.Note{}, nil, err
	}
	if change.IsEmpty() {
		return note, nil, nil
	}
	text, err := change.Apply(rows.Content.Text)
	if err != nil {
		return domain.Note{}, nil, err
	}
	note, actions := s.rewrite(by, rows, text)
	return note, append(actions, permission...), nil
}

// rewrite gives a note that was read a new version, and saves the one that it replaces.
// The actions hold only while the text is as it was read.
func (s *Store) rewrite(by domain.Caller, rows *reader.NoteRows, text domain.Text) (domain.Note, []table.Action) {
	old, content := rows.Content, *rows.Content
	content.Text, content.Writer = text, by.Actor
	content.Version, content.Replaces = s.db.StampAfter(old.Version), old.Version

	actions := []table.Action{table.Put(content.Row()).If(table.VersionIs(old.Version))}
	actions = append(actions, replaceListing(old, &content)...)
	actions = append(actions, s.saveVersion(old)...)
	return content.WithRules(rows.Rules), actions
}
