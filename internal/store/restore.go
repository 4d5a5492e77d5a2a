package store

import (
	"context"

	"notegate/internal/domain"
	"notegate/internal/store/kv"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

var errRestoreMoves = domain.Invalidf("space_id is only for a deleted note: this one is live, so move it instead.")

// RestoreNote writes an earlier title and body as a new version. A deleted note comes back with no grants.
func (s *Store) RestoreNote(
	ctx context.Context, by domain.Caller, noteID string, wanted domain.Restoration,
) (domain.Note, error) {
	receipt := restoreReceipt(by, noteID, wanted)
	var restored domain.Note
	// Not RetryWrite, because an attempt may have to purge grants, which queues on its own.
	err := kv.Retry(ctx, func() error {
		events := s.NewJournal(schema.InOrg(by.Org), by.Actor)
		note, actions, err := s.planRestore(ctx, by, events, noteID, wanted)
		if err != nil {
			return err
		}
		restored = note
		err = receipt.commit(ctx, events, noteID, actions)
		for _, position := range kv.FailedActions(err) {
			if schema.AddressOf(&actions[position].Row).Kind == schema.ArrivalRow {
				return domain.ErrSpaceNotFound
			}
		}
		return err
	})
	return s.unlessRepeated(ctx, receipt, nil, restored, err)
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
	switch {
	case !state.isLive():
		return s.undelete(ctx, events, state, revision, wanted.SpaceID)
	case wanted.SpaceID != "":
		return domain.Note{}, nil, errRestoreMoves
	default:
		return s.revert(ctx, by, state, revision)
	}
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
	rows, err := s.ReadNote(ctx, state.note.Resource, schema.ContentSort, schema.AfterGrants)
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
	ctx context.Context, events *Journal, state historyState, to domain.Revision, spaceID string,
) (domain.Note, []table.Action, error) {
	keys, deletedAt := state.note, state.deletion.DeletedAt
	// The deletion may be cut off or still running, and the gate would bring its grants back to life.
	if err := s.purgeGrants(ctx, keys.Resource, deletedAt); err != nil {
		return domain.Note{}, nil, err
	}

	gate := schema.Gate{On: keys.Resource, LoggedAt: max(deletedAt, state.latest()), SpaceID: spaceID}
	w := s.newAccessWrite(gate, events)
	w.creates = true
	content := &schema.Content{
		Note:      keys,
		Text:      to.Text,
		CreatedBy: state.deletion.CreatedBy,
		CreatedAt: state.deletion.CreatedAt,
		Writer:    events.actor,
		Version:   w.log(domain.Event{Action: domain.NoteRestored, SpaceID: spaceID}),
		Placement: schema.Placement{SpaceID: spaceID},
	}
	w.add(table.Put(content.Row()), table.Delete(keys.Tombstone()))
	w.add(putListing(content)...)
	w.add(DropDeletion(keys, state.deletion)...)
	w.add(state.notErased(to)...)
	if spaceID != "" {
		w.add(arrive(content))
	}
	return content.WithRules(nil), w.transaction(), nil
}
