package store

import (
	"maps"
	"slices"
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// A repair never changes or removes a log's entry. Where a log does not lead
// to the rules that there are, it adds the entry that does, in its own name.

// maxCorrections fit a transaction: each is an entry and a check of the rule.
const maxCorrections = 45

func (n noteKeys) checkLog(in *inspection) *finding {
	gate := in.get(n.row(gateSort))
	if gate == nil || !in.anyOf(n.row(contentSort)) {
		return nil
	}
	// What is later than the gate was written during this check, and is left out of it.
	inForce := map[string]*domain.Terms{}
	changing := map[string]bool{}
	for row := range in.rows(n.span(grantPrefix, afterGrants)) {
		rule := ruleOf(n.id, row)
		inForce[rule.IdentityID] = &rule.Terms
		changing[rule.IdentityID] = row.Version > gate.Version
	}
	logged, deleted := n.replayLog(in, gate.Version, changing)
	if deleted {
		restored := domain.Event{Action: domain.NoteRestored}
		return n.correctLog(in, gate, "is live, but its log ends in its deletion", restored)
	}

	var corrections []domain.Event
	now := in.now()
	for _, identityID := range slices.Sorted(maps.Keys(changing)) {
		event := correction(unlessExpired(logged[identityID], now), unlessExpired(inForce[identityID], now))
		if event.Action != "" && !changing[identityID] && len(corrections) < maxCorrections {
			in.get(n.grant(identityID))
			event.IdentityID = identityID
			corrections = append(corrections, event)
		}
	}
	if len(corrections) == 0 {
		return nil
	}
	fault := "has a log that disagrees with its rule for " + corrections[0].IdentityID
	return n.correctLog(in, gate, fault, corrections...)
}

// replayLog returns the terms that the log leaves each identity with, or that it leaves the note deleted.
// It adds to changing every identity that it meets: true if that is after the stamp.
func (n noteKeys) replayLog(in *inspection, until int64, changing map[string]bool) (map[string]*domain.Terms, bool) {
	logged := map[string]*domain.Terms{}
	for row := range in.rows(n.log()) {
		entry := logEntryOf(n.id, row)
		if entry.Action == domain.NoteDeleted || entry.Action == domain.NoteRestored {
			return logged, entry.Action == domain.NoteDeleted && len(logged) == 0
		}
		if _, superseded := logged[entry.IdentityID]; superseded {
			continue
		}
		changing[entry.IdentityID] = changing[entry.IdentityID] || row.Version > until
		logged[entry.IdentityID] = &entry.Terms
		if entry.Action == domain.Revoked {
			logged[entry.IdentityID] = nil
		}
	}
	return logged, false
}

func unlessExpired(terms *domain.Terms, now int64) *domain.Terms {
	if terms == nil || !terms.ExpiresAt.IsZero() && toMicros(terms.ExpiresAt) <= now {
		return nil
	}
	return terms
}

// correction returns the event that leads from some terms to others, which has no action if none is needed.
func correction(from, to *domain.Terms) domain.Event {
	switch {
	case from == nil && to != nil:
		return domain.Event{Action: domain.Granted, Grant: domain.Grant{Terms: *to}}
	case from != nil && to == nil:
		return domain.Event{Action: domain.Revoked}
	case from != nil && !from.Equal(*to):
		return domain.Event{Action: domain.Changed, Grant: domain.Grant{Terms: *to}}
	default:
		return domain.Event{}
	}
}

func (n noteKeys) correctLog(in *inspection, gate *table.Row, fault string, corrections ...domain.Event) *finding {
	found := tearIn(n, "%s", fault)
	found.events = in.store.newJournal(n.org, repairer)
	w := in.store.newAccessWrite(n, found.events, gate.Version)
	for _, event := range corrections {
		w.log(event.Action, event.Grant)
	}
	return found.mendedBy(w.transaction()...)
}

func (n noteKeys) checkLogOfDeleted(in *inspection) *finding {
	if in.anyOf(n.row(gateSort), n.row(summarySort), n.row(contentSort)) {
		return nil
	}
	found := tearIn(n, "is gone, but its log does not say so")
	n.logDeletion(in, found)
	if !found.canBeMended() {
		return nil
	}
	return found
}

// logDeletion makes a mend end the note's log in a deletion, unless it does, and returns the stamp of that.
func (n noteKeys) logDeletion(in *inspection, found *finding) int64 {
	var floor int64
	if newest := in.first(n.log()); newest != nil {
		if logEntryOf(n.id, newest).Action == domain.NoteDeleted {
			return newest.Version
		}
		floor = newest.Version
	}
	found.events = in.store.newJournal(n.org, repairer)
	event := found.events.record(domain.Event{Action: domain.NoteDeleted, NoteID: n.id}, floor)
	found.mendedBy(table.Put(logRow(n, event)))
	return toMicros(event.At)
}

// checkAuditedAccess goes one way only, because the first release wrote no audit rows.
func checkAuditedAccess(in *inspection, at address, row *table.Row) *finding {
	events, err := eventsOf(row)
	if err != nil {
		return faultIn(at.org, "the audit row %q cannot be read", row.Sort)
	}
	var found *finding
	for _, event := range events {
		note := at.org.note(event.NoteID)
		if event.NoteID == "" || event.Action == domain.HistoryErased || in.anyOf(note.logEntry(toMicros(event.At))) {
			continue
		}
		if found == nil {
			found = tearIn(note, "has a log that lacks the audit log's event %s", event.ID)
		}
		found.mendedBy(table.Put(logRow(note, event)))
	}
	return found
}

// eventsWith returns an audit row's events of one action.
func eventsWith(action domain.Action, row *table.Row) []domain.Event {
	if !strings.Contains(row.Attrs.Get("events"), string(action)) {
		return nil // Most rows need not be decoded a second time.
	}
	events, _ := eventsOf(row) // checkAuditedAccess reports a row that cannot be read.
	return slices.DeleteFunc(events, func(event domain.Event) bool { return event.Action != action })
}
