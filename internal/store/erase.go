package store

import (
	"context"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// eraseBatchBytes keeps a transaction within what a partition can write in a second: a delete costs the item's size.
const eraseBatchBytes = 400 << 10

// EraseHistory removes every earlier version of a note, and all that is left of a deleted one.
// Its first write hides them behind a marker, so that repeating a call that was cut off finishes it.
func (s *Store) EraseHistory(
	ctx context.Context, by domain.Caller, noteID string, precondition domain.Precondition,
) error {
	keys := inOrg(by.Org).note(noteID)
	if err := s.awaitLastVersion(ctx, keys); err != nil {
		return err
	}
	var marker *table.Row
	err := s.settle(ctx, keys.history().erasure(), func() (err error) {
		marker, err = s.beginErasure(ctx, by.Actor, keys, precondition)
		return err
	})
	if err != nil || marker == nil {
		return err
	}
	return s.finishErasure(ctx, keys, marker)
}

// awaitLastVersion makes sure that the history shows the text which the caller has seen replaced.
func (s *Store) awaitLastVersion(ctx context.Context, keys noteKeys) error {
	line, err := s.readLineage(ctx, keys)
	if err != nil || line.lastSaved() == 0 {
		return err
	}
	history := keys.history()
	return s.awaitCommits(ctx, history.version(line.lastSaved()), history.text(line.lastSaved()))
}

// beginErasure returns the marker of the work to do, or nil if a live note has no history.
func (s *Store) beginErasure(
	ctx context.Context, actor domain.Actor, keys noteKeys, precondition domain.Precondition,
) (*table.Row, error) {
	line, err := s.readLineage(ctx, keys)
	if err != nil {
		return nil, err
	}
	// A write that lands after this check keeps the version that it replaces, since the marker stops below it.
	if err := precondition.CheckState(line.isLive(), versionAt(line.latest())); err != nil {
		return nil, err
	}
	marker := &table.Row{Key: keys.history().erasure(), Version: endOfTime}
	marker.Attrs = withTime(nil, "begun_at", s.now()) // By it verify tells an erasure that was cut off.
	if line.isLive() {
		marker.Version = line.latest()
	}
	if line.erasure != nil && line.erasure.Version >= marker.Version {
		return line.erasure, nil
	}
	needed, err := s.hasRemains(ctx, line, marker.Version)
	switch {
	case err != nil:
		return nil, err
	case !needed && line.isLive():
		return nil, nil
	case !needed:
		return nil, domain.ErrNoteNotFound
	}

	actions := []table.Action{table.Put(*marker).If(table.Unchanged(line.erasure))}
	if !line.isLive() {
		actions = append(actions, table.Check(keys.row(summarySort), table.Absent()))
		actions = append(actions, dropDeletion(line)...)
	}
	events := s.newJournal(keys.org, actor)
	events.record(domain.Event{Action: domain.HistoryErased, NoteID: keys.id}, 0)
	return marker, events.commit(ctx, actions...)
}

// hasRemains also counts rows that are past their time, since those still hold text.
func (s *Store) hasRemains(ctx context.Context, line lineage, below int64) (bool, error) {
	if line.deletion != nil || line.erasure != nil {
		return true, nil
	}
	for _, span := range append(line.keys.history().allBelow(below), line.keys.leftovers()) {
		row, err := s.first(ctx, span)
		if err != nil {
			return false, err
		}
		if row != nil && row.Version < below {
			return true, nil
		}
	}
	return false, nil
}

func (s *Store) finishErasure(ctx context.Context, keys noteKeys, marker *table.Row) error {
	if err := s.purgeVersions(ctx, keys, marker.Version); err != nil {
		return err
	}
	if isDeleted := marker.Version == endOfTime; isDeleted {
		if err := s.purgeGrants(ctx, keys, endOfTime); err != nil {
			return err
		}
	}
	if err := s.purgeLeftovers(ctx, keys, marker.Version); err != nil {
		return err
	}
	return s.removeMarker(ctx, marker)
}

// purgeLeftovers removes the tombstone of a deletion that was cut off, and the words of a text that the first
// release replaced or deleted.
func (s *Store) purgeLeftovers(ctx context.Context, keys noteKeys, below int64) error {
	for row, err := range s.scan(ctx, keys.leftovers()) {
		if err != nil {
			return err
		}
		if row.Version >= below {
			continue
		}
		if err := s.removeMarker(ctx, row); err != nil {
			return err
		}
	}
	return nil
}

// purgeVersions removes both rows of each version below a stamp.
func (s *Store) purgeVersions(ctx context.Context, keys noteKeys, below int64) error {
	history := keys.history()
	var batch []table.Action
	batchBytes := 0
	flush := func() error {
		actions := batch
		batch, batchBytes = nil, 0
		if len(actions) == 0 {
			return nil
		}
		return s.settle(ctx, history.erasure(), func() error { return s.table.Write(ctx, actions...) })
	}

	for _, span := range history.allBelow(below) {
		for row, err := range s.scan(ctx, span) {
			if err != nil {
				return err
			}
			bytes := max(int(numberOf(row, "bytes")), textBytes(row))
			if len(batch) == table.MaxActions || batchBytes+bytes > eraseBatchBytes {
				if err := flush(); err != nil {
					return err
				}
			}
			batch = append(batch, dropVersion(keys, row.Version)...)
			batchBytes += bytes
		}
		if err := flush(); err != nil {
			return err
		}
	}
	return nil
}
