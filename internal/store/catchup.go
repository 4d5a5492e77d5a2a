package store

import (
	"context"

	"notegate/internal/table"
	"notegate/internal/table/backoff"
)

// CatchUp reads anew, into a copy of the store's table, each note and identity
// that changed while it was being copied. A rule could otherwise open a text that
// it never guarded. It reports whether the copy had a fault of any kind.
func (s *Store) CatchUp(ctx context.Context, copied table.Bulk, seen func(*table.Row)) (hadFaults bool, err error) {
	var last tear
	err = New(copied, s.now).findSuspects(ctx, copied, seen, func(found suspect) error {
		hadFaults = true
		if found.torn == (tear{}) || found.torn == last {
			return nil
		}
		last = found.torn
		if last.identityID != "" {
			return s.copyIdentities(ctx, copied, last.org, last.identityID)
		}
		note := last.org.note(last.noteID)
		if err := s.copyNote(ctx, copied, note); err != nil {
			return err
		}
		if err := s.copyPartition(ctx, copied, string(note.history())); err != nil {
			return err
		}
		return s.copyPartition(ctx, copied, note.log().Partition)
	})
	return hadFaults, err
}

// copyNote tries until the text is the same before and after the rules are read.
func (s *Store) copyNote(ctx context.Context, copied table.Bulk, note noteKeys) error {
	for waits := 0; ; waits++ {
		if err := s.copyPartition(ctx, copied, note.partition); err != nil {
			return err
		}
		rows, err := copied.Get(ctx, note.row(contentSort), note.row(summarySort))
		if err != nil {
			return err
		}
		// The summary is read after the rules, and has the content's version.
		unchanged := table.Unchanged(rows[0])
		if unchanged.Holds(rows[1]) {
			return nil
		}
		content, err := s.get(ctx, note.row(contentSort))
		if err != nil || unchanged.Holds(content) {
			return err // With no error, the fault is the table's own.
		}
		if err := backoff.Wait(ctx, waits); err != nil {
			return err
		}
	}
}

func (s *Store) copyPartition(ctx context.Context, copied table.Bulk, partition string) error {
	whole := table.Range{Partition: partition, From: "!", To: "~"}
	for row, err := range New(copied, s.now).scan(ctx, whole) {
		if err == nil {
			err = copied.Write(ctx, table.Delete(row.Key))
		}
		if err != nil {
			return err
		}
	}
	for row, err := range s.scan(ctx, whole) {
		if err == nil {
			err = copied.Write(ctx, table.Put(*row))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
