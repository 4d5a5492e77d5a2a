package fsck

import (
	"context"
	"time"

	"notegate/internal/domain"
	"notegate/internal/store"
	"notegate/internal/store/kv"
	"notegate/internal/store/schema"
	"notegate/internal/table"
	"notegate/internal/table/backoff"
)

// Recopy reads anew, into a copy of the store's table that was begun at a time, each note, space and identity
// that changed while it was being copied. A rule could otherwise open a text that it never guarded.
// It reports whether the copy may have a fault of any kind.
func Recopy(
	ctx context.Context, s *store.Store, rows table.Bulk, began time.Time, seen func(*table.Row),
) (hadFaults bool, err error) {
	c, local := checkerOf(s), checkerOf(store.New(rows, s.Now))
	copied := local.db
	var last subject
	err = local.findSuspects(ctx, rows, seen, func(found suspect) error {
		hadFaults = true
		if found.subject == (subject{}) || found.subject == last {
			return nil
		}
		last = found.subject
		if last.identityID != "" {
			return c.copyIdentities(ctx, copied, last.org, last.identityID)
		}
		return c.copyResource(ctx, copied, last.org.Resource(last.resource))
	})
	if err != nil {
		return false, err
	}
	spaces := spaceCopier{
		checker:     c,
		rows:        rows,
		copied:      copied,
		committedBy: began.Add(-domain.MaxCommitLag).UnixMicro(),
	}
	recopied, err := spaces.recopy(ctx)
	return hadFaults || recopied, err
}

func (c checker) copyResource(ctx context.Context, copied *kv.DB, on schema.Resource) error {
	partitions := []string{on.Gate().Partition, on.Log().Partition}
	if !on.IsSpace {
		note := on.Org.Note(on.ID)
		if err := c.copyNote(ctx, copied, note); err != nil {
			return err
		}
		partitions[0] = note.Deletion().Partition
	}
	for _, partition := range partitions {
		if err := c.copyPartition(ctx, copied, partition); err != nil {
			return err
		}
	}
	return nil
}

// copyNote tries until the text is the same before and after the rules are read.
func (c checker) copyNote(ctx context.Context, copied *kv.DB, note schema.NoteKeys) error {
	for waits := 0; ; waits++ {
		if err := c.copyPartition(ctx, copied, note.Gate().Partition); err != nil {
			return err
		}
		rows, err := copied.Get(ctx, note.Content(), note.Summary())
		if err != nil {
			return err
		}
		// The summary is read after the rules, and has the content's version.
		unchanged := table.Unchanged(rows[0])
		if unchanged.Holds(rows[1]) {
			return nil
		}
		content, err := c.db.GetOne(ctx, note.Content())
		if err != nil || unchanged.Holds(content) {
			return err // With no error, the fault is the table's own.
		}
		if err := backoff.Wait(ctx, waits); err != nil {
			return err
		}
	}
}

func (c checker) copyPartition(ctx context.Context, copied *kv.DB, partition string) error {
	whole := table.Range{Partition: partition, From: "!", To: "~"}
	for row, err := range copied.Scan(ctx, whole) {
		if err == nil {
			err = copied.Write(ctx, table.Delete(row.Key))
		}
		if err != nil {
			return err
		}
	}
	for row, err := range c.db.Scan(ctx, whole) {
		if err == nil {
			err = copied.Write(ctx, table.Put(*row))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
