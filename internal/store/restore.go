package store

import (
	"context"

	"notegate/internal/domain"
	"notegate/internal/store/kv"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// RestoreNote writes an earlier title and body as a new version. A deleted note comes back with no grants.
func (s *Store) RestoreNote(
	ctx context.Context, by domain.Caller, noteID string, wanted domain.Restoration,
) (domain.Note, error) {
	receipt := newReceipt(by, wanted.IdempotencyKey, "restore", noteID, wanted.Version)
	var restored domain.Note
	// Not RetryWrite, because an attempt may have to purge grants, which queues on its own.
	err := kv.Retry(ctx, func() error {
		events := s.NewJournal(schema.InOrg(by.Org), by.Actor)
		note, actions, err := s.planRestore(ctx, by, events, noteID, wanted)
		if err != nil {
			return err
		}
		restored = note
		return receipt.commit(ctx, events, noteID, actions)
	})
	return s.unlessRepeated(ctx, receipt, restored, err)
}

func (s *Store) planRestore(
	ctx context.Context, by domain.Caller, events *Journal, noteID string, wanted domain.Restoration,
) (domain.Note, []table.Action, error) {
	state, err := s.findHistory(ctx, events.org.Note(noteID))
	if err != nil {
		return domain.Note{}, nil, err
	}
	revision, err := s.readVersion(ctx, state, wanted.Version)
	if err != nil {
		return domain.Note{}, nil, err
	}
	if err := state.check(wanted.Precondition); err != nil {
		return domain.Note{}, nil, err
	}
	if state.isLive() {
		return s.revert(ctx, by, state, revision)
	}
	return s.undelete(ctx, by, events, state, revision)
}

// notErased keeps a slow restore from bringing back a text whose erasure has been answered.
func (h historyState) notErased(revision domain.Revision) []table.Action {
	stamp := schema.Stamp(revision.WrittenAt)
	if h.isLive() && stamp == h.latest() {
		return nil
	}
	return []table.Action{table.Check(h.note.SavedVersion(stamp), table.Exists())}
}

func (s *Store) revert(
	ctx context.Context, by domain.Caller, state historyState, to domain.Revision,
) (domain.Note, []table.Action, error) {
	rows, err := s.ReadNote(ctx, state.note, schema.ContentSort, schema.AfterGrants)
	if err != nil {
		return domain.Note{}, nil, err
	}
	if !rows.IsLive() || rows.Content.Version != state.latest() {
		return domain.Note{}, nil, table.ErrContended
	}
	note, actions := s.rewrite(by, rows, to.Text)
	return note, append(actions, state.notErased(to)...), nil
}

func (s *Store) undelete(
	ctx context.Context, by domain.Caller, events *Journal, state historyState, to domain.Revision,
) (domain.Note, []table.Action, error) {
	keys, deletedAt := state.note, state.deletion.DeletedAt
	// The deletion may be cut off or still running, and the gate would bring its grants back to life.
	if err := s.purgeGrants(ctx, keys, deletedAt); err != nil {
		return domain.Note{}, nil, err
	}

	w := s.newAccessWrite(keys, events, max(deletedAt, state.latest()))
	w.createsNote = true
	content := &schema.Content{
		Note:      keys,
		Text:      to.Text,
		CreatedBy: state.deletion.CreatedBy,
		CreatedAt: state.deletion.CreatedAt,
		Writer:    by.Actor,
		Version:   w.log(domain.NoteRestored, domain.Grant{}),
	}
	w.add(table.Put(content.Row()), table.Delete(keys.Tombstone()))
	w.add(putListing(content)...)
	w.add(DropDeletion(keys, state.deletion)...)
	w.add(state.notErased(to)...)
	return content.WithRules(nil), w.transaction(), nil
}
