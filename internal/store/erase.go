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
func (s *Store) EraseHistory(ctx context.Context, by domain.Caller, noteID string) error {
	keys := inOrg(by.Org).note(noteID)
	var marker *table.Row
	err := s.settle(ctx, keys.history().erasure(), func() (err error) {
		marker, err = s.beginErasure(ctx, by.Actor, keys)
		return err
	})
	if err != nil || marker == nil {
		return err
	}
	return s.finishErasure(ctx, keys, marker)
}

// beginErasure returns the marker of the work to do, or nil if a live note has no history.
func (s *Store) beginErasure(ctx context.Context, actor domain.Actor, keys noteKeys) (*table.Row, error) {
	line, err := s.readLineage(ctx, keys)
	if err != nil {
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
	switch needed, err := s.hasRemains(ctx, line); {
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
func (s *Store) hasRemains(ctx context.Context, line lineage) (bool, error) {
	if line.deletion != nil || line.erasure != nil {
		return true, nil
	}
	spans := line.keys.history().allBelow(endOfTime)
	if !line.isLive() {
		spans = append(spans, line.keys.span(tombstoneSort, afterNoteRows))
	}
	for _, span := range spans {
		if row, err := s.first(ctx, span); err != nil || row != nil {
			return row != nil, err
		}
	}
	return false, nil
}

func (s *Store) finishErasure(ctx context.Context, keys noteKeys, marker *table.Row) error {
	if err := s.purgeVersions(ctx, keys, marker.Version); err != nil {
		return err
	}
	if marker.Version == endOfTime {
		if err := s.purgeLeftovers(ctx, keys); err != nil {
			return err
		}
	}
	return s.removeMarker(ctx, marker)
}

// purgeLeftovers empties the partition of a note that can never come back.
func (s *Store) purgeLeftovers(ctx context.Context, keys noteKeys) error {
	if err := s.purgeGrants(ctx, keys, endOfTime); err != nil {
		return err
	}
	for row, err := range s.scan(ctx, keys.span(tombstoneSort, afterNoteRows)) {
		if err != nil {
			return err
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
			batch = append(batch, table.Delete(history.version(row.Version)), table.Delete(history.text(row.Version)))
			batchBytes += bytes
		}
		if err := flush(); err != nil {
			return err
		}
	}
	return nil
}
