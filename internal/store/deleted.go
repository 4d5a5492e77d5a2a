package store

import (
	"context"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// saveDeletion records what a restore needs besides the text, and lists the note among the deleted.
// The index entry has no title, so that erasing need not find it once TTL has taken the record.
func (s *Store) saveDeletion(keys noteKeys, content *table.Row, deleter domain.Actor, deletedAt int64) []table.Action {
	attrs := table.Attrs{numberAttr("latest", content.Version), {"created_by", content.Attrs.Get("created_by")}}
	attrs = withTime(attrs, "created_at", timeOf(content, "created_at"))
	attrs = withText(attrs, "title", textOf(content, "title"))
	attrs = withActor(attrs, deleter)
	record := s.retained(table.Row{Key: keys.history().deletion(), Version: deletedAt, Attrs: attrs})
	return []table.Action{table.Put(record), table.Put(deletedEntryRow(keys, &record))}
}

func deletedEntryRow(keys noteKeys, record *table.Row) table.Row {
	return table.Row{Key: keys.deletedEntry(record.Version), Version: record.Version, Expires: record.Expires}
}

// dropDeletion is saveDeletion's opposite. Of a restore and an erasure that race, it lets one through.
func dropDeletion(line lineage) []table.Action {
	actions := []table.Action{table.Delete(line.keys.history().deletion()).If(table.Unchanged(line.deletion))}
	if line.deletion != nil {
		actions = append(actions, table.Delete(line.keys.deletedEntry(line.deletion.Version)))
	}
	return actions
}

// DeletedNotes returns up to limit notes that can be restored, last deleted first, and the place that follows them.
func (s *Store) DeletedNotes(
	ctx context.Context, orgID string, after domain.Place, limit int,
) ([]domain.DeletedNote, domain.Place, error) {
	org := inOrg(orgID)
	span := org.deletedIndex()
	span.From = stampText(max(s.now().Add(-s.retention).UnixMicro(), 0))
	span.Limit = limit + 1
	if after.Stamp != 0 {
		span.After = stampedSort(after.Stamp, after.ID)
		if span.After < span.From {
			return nil, domain.Place{}, nil
		}
	}

	var notes []domain.DeletedNote
	for len(notes) <= limit {
		pages, err := s.table.Query(ctx, span)
		if err != nil {
			return nil, domain.Place{}, err
		}
		found, err := s.readDeleted(ctx, org, pages[0].Rows)
		if err != nil {
			return nil, domain.Place{}, err
		}
		notes = append(notes, found...)
		if pages[0].Next == "" {
			break
		}
		span.After = pages[0].Next
	}
	notes, next := domain.CutPage(notes, limit, func(last domain.DeletedNote) domain.Place {
		return domain.Place{Stamp: toMicros(last.DeletedAt), ID: last.ID}
	})
	return notes, next, nil
}

// readDeleted returns the notes of those index entries whose records are still kept.
func (s *Store) readDeleted(ctx context.Context, org orgKeys, entries []table.Row) ([]domain.DeletedNote, error) {
	keys := make([]table.Key, len(entries))
	for i, entry := range entries {
		keys[i] = org.note(idAfterStamp(entry.Sort)).history().deletion()
	}
	records, err := s.table.Get(ctx, keys...)
	if err != nil {
		return nil, err
	}
	var notes []domain.DeletedNote
	for i, record := range records {
		if !s.isKept(record) || record.Version != entries[i].Version {
			continue
		}
		notes = append(notes, domain.DeletedNote{
			ID:        idAfterStamp(entries[i].Sort),
			Title:     textOf(record, "title"),
			Version:   versionAt(numberOf(record, "latest")),
			Deleter:   actorOf(record),
			DeletedAt: toTime(record.Version),
		})
	}
	return notes, nil
}
