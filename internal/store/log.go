package store

import (
	"context"
	"time"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// Log returns up to limit entries of a note's access log, newest first, from
// before the given time if it is not zero. It also says whether more follow.
func (s *Store) Log(
	ctx context.Context,
	org, noteID string,
	before time.Time,
	limit int,
) (entries []domain.LogEntry, more bool, err error) {
	note := inOrg(org).note(noteID)
	span := note.log()
	span.Limit = limit + 1
	if !before.IsZero() {
		span.To = stampText(before.UnixMicro() - 1)
	}
	rows, err := collect(s.scan(ctx, span), domain.Window{Limit: limit + 1}, &replyBudget{})
	if err != nil {
		return nil, false, err
	}
	if len(rows) == 0 {
		// A deleted note has at least one entry, so this one is ungranted or never was.
		return nil, false, s.noteWasCreated(ctx, note)
	}
	for _, row := range rows[:min(limit, len(rows))] {
		entries = append(entries, logEntryOf(noteID, row))
	}
	return entries, len(rows) > limit, nil
}

func (s *Store) noteWasCreated(ctx context.Context, note noteKeys) error {
	gate, err := s.get(ctx, note.row(gateSort))
	if err != nil || gate != nil {
		return err
	}
	// It may have been deleted since the log was read.
	span := note.log()
	span.Limit = 1
	for _, err := range s.scan(ctx, span) {
		return err
	}
	return domain.ErrNoteNotFound
}

func logRow(note noteKeys, entry domain.LogEntry) table.Row {
	attrs := table.Attrs{{"id", entry.ID}, {"action", string(entry.Action)}, {"identity", entry.IdentityID}}
	attrs = withTime(withRole(withActor(attrs, entry.Actor), entry.Terms), "expires_at", entry.ExpiresAt)
	return table.Row{Key: note.logEntry(toMicros(entry.At)), Version: toMicros(entry.At), Attrs: attrs}
}

func logEntryOf(noteID string, row *table.Row) domain.LogEntry {
	return domain.LogEntry{
		ID:     row.Attrs.Get("id"),
		NoteID: noteID,
		Action: domain.LogAction(row.Attrs.Get("action")),
		Grant: domain.Grant{
			IdentityID: row.Attrs.Get("identity"),
			Terms:      domain.Terms{ReadOnly: isReadOnly(row), ExpiresAt: timeOf(row, "expires_at")},
		},
		Actor: actorOf(row),
		At:    toTime(row.Version),
	}
}
