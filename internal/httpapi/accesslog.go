package httpapi

import (
	"time"

	"notegate/internal/domain"
)

type logPageJSON struct {
	Items      []logEntryJSON `json:"items"`
	NextCursor *string        `json:"next_cursor"`
}

type logEntryJSON struct {
	ID         string           `json:"id"`
	NoteID     string           `json:"note_id"`
	Action     domain.LogAction `json:"action"`
	IdentityID *string          `json:"identity_id"`
	Actor      actorJSON        `json:"actor"`
	At         string           `json:"at"`
	termsJSON
}

type actorJSON struct {
	Kind domain.CallerKind `json:"type"`
	ID   string            `json:"id"`
}

func showLogEntry(entry domain.LogEntry) logEntryJSON {
	return logEntryJSON{
		entry.ID, entry.NoteID, entry.Action, textOrNull(entry.IdentityID),
		actorJSON(entry.Actor), timestamp(entry.At), showTerms(entry.Terms),
	}
}

func listLog(c *call) (any, error) {
	noteID, limit := c.pathUUID("note_id"), c.number("limit", 1, domain.MaxPageSize, domain.DefaultPageSize)
	var before time.Time
	if cursor, _ := c.param("cursor"); cursor != "" {
		var ok bool
		if before, ok = parseCursor(cursor, c.caller.Org, noteID); !ok {
			c.refuse(domain.Invalidf("cursor is not a next_cursor of this note's log."))
		}
	}
	if err := c.invalid(); err != nil {
		return nil, err
	}
	entries, more, err := c.service.AccessLog(c.ctx, c.caller, noteID, before, limit)
	page := logPageJSON{Items: showAll(entries, showLogEntry)}
	if more {
		page.NextCursor = new(makeCursor(entries[len(entries)-1].At, c.caller.Org, noteID))
	}
	return page, err
}
