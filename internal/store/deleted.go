package store

import (
	"context"

	"notegate/internal/domain"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// SaveDeletion records what a restore needs besides the text, and lists the note among the deleted.
func SaveDeletion(deletion *schema.Deletion) []table.Action {
	return []table.Action{table.Put(deletion.Row()), table.Put(deletion.EntryRow())}
}

// DropDeletion is its opposite, and takes nil for none. Of a restore and an erasure that race, it lets one through.
func DropDeletion(note schema.NoteKeys, deletion *schema.Deletion) []table.Action {
	if deletion == nil {
		return []table.Action{table.Check(note.Deletion(), table.Absent())}
	}
	return []table.Action{
		table.Delete(note.Deletion()).If(table.VersionIs(deletion.DeletedAt)),
		table.Delete(note.DeletedEntry(deletion.DeletedAt)),
	}
}

// DeletedNotes returns up to limit notes that can be restored, last deleted first, and the position that follows them.
func (s *Store) DeletedNotes(
	ctx context.Context, orgID string, after domain.Position, limit int,
) ([]domain.DeletedNote, domain.Position, error) {
	org := schema.InOrg(orgID)
	span := org.DeletedIndex()
	span.From = schema.StampSort(max(s.db.NowMicros()-s.retention.Microseconds(), 0))
	span.Limit = limit + 1
	if after.Stamp != 0 {
		span.After = schema.StampAndID(after.Stamp, after.ID)
		if span.After < span.From {
			return nil, domain.Position{}, nil
		}
	}

	var notes []domain.DeletedNote
	for len(notes) <= limit {
		pages, err := s.db.Query(ctx, span)
		if err != nil {
			return nil, domain.Position{}, err
		}
		found, err := s.readDeleted(ctx, org, pages[0].Rows)
		if err != nil {
			return nil, domain.Position{}, err
		}
		notes = append(notes, found...)
		if pages[0].Next == "" {
			break
		}
		span.After = pages[0].Next
	}
	notes, next := domain.CutPage(notes, limit, func(last domain.DeletedNote) domain.Position {
		return domain.Position{Stamp: schema.Stamp(last.DeletedAt), ID: last.ID}
	})
	return notes, next, nil
}

// readDeleted returns the notes of those index entries that can still be restored.
func (s *Store) readDeleted(
	ctx context.Context,
	org schema.OrgKeys,
	entries []table.Row,
) ([]domain.DeletedNote, error) {
	keys := make([]table.Key, len(entries))
	for i := range entries {
		keys[i] = org.Note(schema.PositionOf(&entries[i]).ID).Deletion()
	}
	rows, err := s.db.Get(ctx, keys...)
	var notes []domain.DeletedNote
	for i, row := range rows {
		deletion := schema.DeletionOf(row)
		if !s.isRestorable(deletion) || deletion.DeletedAt != entries[i].Version {
			continue
		}
		notes = append(notes, domain.DeletedNote{
			ID:        deletion.Note.ID,
			Title:     deletion.Title,
			Version:   schema.VersionAt(deletion.Latest),
			SpaceID:   deletion.SpaceID,
			Deleter:   deletion.Deleter,
			DeletedAt: schema.Time(deletion.DeletedAt),
		})
	}
	return notes, err
}
