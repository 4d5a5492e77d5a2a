package store

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/google/uuid"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// journal collects the events of one transaction. They share a row of the audit
// log, because a row for each would not fit. The row is new and has no
// condition, so it makes no transaction wait for another.
type journal struct {
	store  *Store
	org    orgKeys
	actor  domain.Actor
	events []domain.Event
	// last is the latest stamp given out, and reserved the end of those set aside.
	last, reserved int64
}

func (s *Store) newJournal(org orgKeys, actor domain.Actor) *journal {
	return &journal{store: s, org: org, actor: actor}
}

// reserve keeps other transactions' stamps from falling between those of the next n events.
func (j *journal) reserve(n int) {
	j.last = j.store.reserveStamps(int64(n)) - 1
	j.reserved = j.last + int64(n)
}

// stamp returns a stamp above floor and above all earlier ones of the transaction.
func (j *journal) stamp(floor int64) int64 {
	floor = max(floor, j.last)
	if floor < j.reserved {
		j.last = floor + 1
	} else {
		j.last = j.store.stampAfter(floor)
	}
	return j.last
}

// record gives an event its id, its actor and a time after floor.
func (j *journal) record(event domain.Event, floor int64) domain.Event {
	event.ID = uuid.NewString()
	event.Actor = j.actor
	event.At = toTime(j.stamp(floor))
	j.events = append(j.events, event)
	return event
}

// commit writes the actions together with the events.
func (j *journal) commit(ctx context.Context, actions ...table.Action) error {
	if len(j.events) == 0 {
		return j.store.table.Write(ctx, actions...)
	}
	row, err := auditRow(j.org, j.events)
	if err != nil {
		return err
	}
	return j.store.table.Write(ctx, append(actions, table.Put(row))...)
}

// AuditLog returns up to limit of an organization's events, newest first, and the place that follows them.
func (s *Store) AuditLog(
	ctx context.Context, org string, after domain.Place, limit int,
) ([]domain.Event, domain.Place, error) {
	span := inOrg(org).auditLog()
	span.Limit = limit + 2 // The cursor's own row may have nothing left.
	if after.Stamp != 0 {
		span.To = stampedSort(after.Stamp, after.ID)
	}

	var page []domain.Event
	var last domain.Place
	for row, err := range s.scan(ctx, span) {
		if err != nil {
			return nil, domain.Place{}, err
		}
		events, err := eventsOf(row)
		if err != nil {
			return nil, domain.Place{}, err
		}
		place := domain.Place{Stamp: row.Version, ID: idAfterStamp(row.Sort)}
		for _, event := range slices.Backward(events) {
			place.Skip++
			if row.Sort == span.To && place.Skip <= after.Skip {
				continue
			}
			if len(page) == limit {
				return page, last, nil
			}
			page = append(page, event)
			last = place
		}
	}
	return page, domain.Place{}, nil
}

// storedEvent is an element of the JSON array in an audit row.
type storedEvent struct {
	ID         string        `json:"id"`
	Action     domain.Action `json:"action"`
	At         int64         `json:"at"`
	NoteID     string        `json:"note,omitempty"`
	IdentityID string        `json:"identity,omitempty"`
	KeyID      string        `json:"key,omitempty"`
	Handle     string        `json:"handle,omitempty"`
	ReadOnly   bool          `json:"reader,omitempty"`
	ExpiresAt  int64         `json:"expires_at,omitempty"`
}

func auditRow(org orgKeys, events []domain.Event) (table.Row, error) {
	stored := make([]storedEvent, len(events))
	for i, event := range events {
		stored[i] = storedEvent{
			ID:         event.ID,
			Action:     event.Action,
			At:         toMicros(event.At),
			NoteID:     event.NoteID,
			IdentityID: event.IdentityID,
			KeyID:      event.KeyID,
			Handle:     event.Handle,
			ReadOnly:   event.ReadOnly,
			ExpiresAt:  toMicros(event.ExpiresAt),
		}
	}
	encoded, err := json.Marshal(stored)
	newest := events[len(events)-1]
	return table.Row{
		Key:     org.auditEntry(toMicros(newest.At), newest.ID),
		Version: toMicros(newest.At),
		Attrs:   withActor(table.Attrs{{"events", string(encoded)}}, newest.Actor),
	}, err
}

// eventsOf returns an audit row's events, oldest first.
func eventsOf(row *table.Row) ([]domain.Event, error) {
	var stored []storedEvent
	if err := json.Unmarshal([]byte(row.Attrs.Get("events")), &stored); err != nil {
		return nil, fmt.Errorf("the audit row %s is damaged: %w", row.Sort, err)
	}
	events := make([]domain.Event, len(stored))
	for i, event := range stored {
		terms := domain.Terms{ReadOnly: event.ReadOnly, ExpiresAt: toTime(event.ExpiresAt)}
		events[i] = domain.Event{
			ID:     event.ID,
			Action: event.Action,
			Actor:  actorOf(row),
			At:     toTime(event.At),
			NoteID: event.NoteID,
			KeyID:  event.KeyID,
			Handle: event.Handle,
			Grant:  domain.Grant{IdentityID: event.IdentityID, Terms: terms},
		}
	}
	return events, nil
}
