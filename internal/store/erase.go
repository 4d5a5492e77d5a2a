package store

import (
	"context"

	"notegate/internal/domain"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// eraseBatchBytes keeps a transaction within what a partition can write in a second: a delete costs the item's size.
const eraseBatchBytes = 400 << 10

// EraseHistory removes every earlier version of a note, and all that is left of a deleted one.
// Its first write hides them behind a marker, so that repeating a call that was cut off finishes it.
func (s *Store) EraseHistory(
	ctx context.Context, by domain.Caller, noteID string, precondition domain.Precondition,
) error {
	note := schema.InOrg(by.Org).Note(noteID)
	if err := s.awaitLastVersion(ctx, note); err != nil {
		return err
	}
	var erasure *schema.Erasure
	err := s.db.RetryWrite(ctx, note.Erasure(), func() (err error) {
		erasure, err = s.beginErasure(ctx, by.Actor, note, precondition)
		return err
	})
	if err != nil || erasure == nil {
		return err
	}
	return s.FinishErasure(ctx, erasure)
}

// awaitLastVersion makes sure that the history shows the text which the caller has seen replaced.
func (s *Store) awaitLastVersion(ctx context.Context, note schema.NoteKeys) error {
	state, err := s.readHistoryState(ctx, note)
	if err != nil || state.lastSaved() == 0 {
		return err
	}
	return s.db.AwaitCommits(ctx, note.SavedVersion(state.lastSaved()), note.SavedText(state.lastSaved()))
}

// beginErasure returns the work to do, or nil if a live note has no history.
func (s *Store) beginErasure(
	ctx context.Context, actor domain.Actor, note schema.NoteKeys, precondition domain.Precondition,
) (*schema.Erasure, error) {
	state, err := s.readHistoryState(ctx, note)
	if err != nil {
		return nil, err
	}
	// A write that lands after this check keeps the version that it replaces, since the erasure stops below it.
	if err := state.check(precondition); err != nil {
		return nil, err
	}
	erasure := &schema.Erasure{Note: note, Below: schema.EndOfTime, BegunAt: s.db.NowMicros()}
	if state.isLive() {
		erasure.Below = state.latest()
	}
	noOther := table.Absent()
	if state.erasure != nil {
		if state.erasure.Below >= erasure.Below {
			return state.erasure, nil
		}
		noOther = table.VersionIs(state.erasure.Below)
	}
	needed, err := s.hasRemains(ctx, state, erasure.Below)
	switch {
	case err != nil:
		return nil, err
	case !needed && state.isLive():
		return nil, nil
	case !needed:
		return nil, domain.ErrNoteNotFound
	}

	actions := []table.Action{table.Put(erasure.Row()).If(noOther)}
	if !state.isLive() {
		actions = append(actions, table.Check(note.Summary(), table.Absent()))
		actions = append(actions, DropDeletion(note, state.deletion)...)
	}
	events := s.NewJournal(note.Org, actor)
	events.Record(domain.Event{Action: domain.HistoryErased, NoteID: note.ID}, 0)
	return erasure, events.Commit(ctx, actions...)
}

// hasRemains also counts rows that are past their time, since those still hold text.
func (s *Store) hasRemains(ctx context.Context, state historyState, below int64) (bool, error) {
	if state.deletion != nil || state.erasure != nil {
		return true, nil
	}
	for _, span := range append(state.note.HistoryBelow(below), state.note.Leftovers()) {
		row, err := s.db.First(ctx, span)
		if err != nil {
			return false, err
		}
		if row != nil && row.Version < below {
			return true, nil
		}
	}
	return false, nil
}

// FinishErasure purges what the marker hides, and then the marker.
func (s *Store) FinishErasure(ctx context.Context, erasure *schema.Erasure) error {
	if err := s.PurgeVersions(ctx, erasure.Note, erasure.Below); err != nil {
		return err
	}
	if isDeleted := erasure.Below == schema.EndOfTime; isDeleted {
		if err := s.purgeGrants(ctx, erasure.Note.Resource, schema.EndOfTime); err != nil {
			return err
		}
	}
	if err := s.purgeLeftovers(ctx, erasure.Note, erasure.Below); err != nil {
		return err
	}
	return s.db.RemoveMarker(ctx, erasure.Row())
}

// purgeLeftovers removes the tombstone of a deletion that was cut off, and any words of an earlier text.
func (s *Store) purgeLeftovers(ctx context.Context, note schema.NoteKeys, below int64) error {
	for row, err := range s.db.Scan(ctx, note.Leftovers()) {
		if err == nil && row.Version < below {
			err = s.db.RemoveMarker(ctx, *row)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// PurgeVersions removes both rows of each version below a stamp.
func (s *Store) PurgeVersions(ctx context.Context, note schema.NoteKeys, below int64) error {
	var batch []table.Action
	batchBytes := 0
	flush := func() error {
		actions := batch
		batch, batchBytes = nil, 0
		if len(actions) == 0 {
			return nil
		}
		return s.db.RetryWrite(ctx, note.Erasure(), func() error { return s.db.Write(ctx, actions...) })
	}

	for _, span := range note.HistoryBelow(below) {
		for row, err := range s.db.Scan(ctx, span) {
			if err != nil {
				return err
			}
			// The row is either of a version's two.
			bytes := max(schema.SavedVersionOf(row).Bytes, len(schema.SavedTextOf(row).Body))
			if len(batch) == table.MaxActions || batchBytes+bytes > eraseBatchBytes {
				if err := flush(); err != nil {
					return err
				}
			}
			batch = append(batch, dropVersion(note, row.Version)...)
			batchBytes += bytes
		}
		if err := flush(); err != nil {
			return err
		}
	}
	return nil
}
