package store

import (
	"context"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// Log returns up to limit entries of a note's access log, newest first, and the place that follows them.
func (s *Store) Log(
	ctx context.Context, org, noteID string, after domain.Place, limit int,
) ([]domain.Event, domain.Place, error) {
	note := inOrg(org).note(noteID)
	span := note.log()
	span.Limit = limit + 1
	if after.Stamp != 0 {
		span.To = stampText(after.Stamp - 1)
	}
	rows, err := collect(s.scan(ctx, span), domain.Window{Limit: limit + 1}, &replyBudget{})
	if err != nil {
		return nil, domain.Place{}, err
	}
	if len(rows) == 0 {
		// A deleted note has at least one entry, so this one is ungranted or never was.
		return nil, domain.Place{}, s.noteWasCreated(ctx, note)
	}
	rows, next := domain.CutPage(rows, limit, func(last *table.Row) domain.Place {
		return domain.Place{Stamp: last.Version}
	})
	entries := make([]domain.Event, len(rows))
	for i, row := range rows {
		entries[i] = logEntryOf(noteID, row)
	}
	return entries, next, nil
}

func (s *Store) noteWasCreated(ctx context.Context, note noteKeys) error {
	gate, err := s.get(ctx, note.row(gateSort))
	if err != nil || gate != nil {
		return err
	}
	// It may have been deleted since the log was read.
	entry, err := s.first(ctx, note.log())
	if err != nil || entry != nil {
		return err
	}
	return domain.ErrNoteNotFound
}

func logRow(note noteKeys, entry domain.Event) table.Row {
	attrs := table.Attrs{{"id", entry.ID}, {"action", string(entry.Action)}, {"identity", entry.IdentityID}}
	attrs = withActor(attrs, entry.Actor)
	attrs = withRole(attrs, entry.Terms)
	attrs = withTime(attrs, "expires_at", entry.ExpiresAt)
	return table.Row{Key: note.logEntry(toMicros(entry.At)), Version: toMicros(entry.At), Attrs: attrs}
}

func logEntryOf(noteID string, row *table.Row) domain.Event {
	return domain.Event{
		ID:     row.Attrs.Get("id"),
		NoteID: noteID,
		Action: domain.Action(row.Attrs.Get("action")),
		Grant: domain.Grant{
			IdentityID: row.Attrs.Get("identity"),
			Terms:      domain.Terms{ReadOnly: isReadOnly(row), ExpiresAt: timeOf(row, "expires_at")},
		},
		Actor: actorOf(row),
		At:    toTime(row.Version),
	}
}
