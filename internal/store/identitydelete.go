package store

import (
	"context"
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// DeleteIdentity revokes all of an identity's keys in one write, then removes
// its grants. Until that is done a tombstone holds the handle, so that
// repeating a call that was cut off finishes it.
func (s *Store) DeleteIdentity(ctx context.Context, by domain.Caller, handle string) error {
	org := inOrg(by.Org)
	var tombstone *table.Row
	err := s.settle(ctx, org.handle(handle), func() error {
		current, err := s.get(ctx, org.handle(handle))
		switch {
		case err != nil:
			return err
		case current == nil:
			return domain.ErrIdentityNotFound
		case isBeingDeleted(current):
			tombstone = current
		default:
			tombstone, err = s.buryIdentity(ctx, by, current)
		}
		return err
	})
	if err != nil {
		return err
	}
	return s.purgeIdentity(ctx, org, tombstone)
}

// buryIdentity makes the first write of a deletion, and returns its tombstone.
func (s *Store) buryIdentity(ctx context.Context, by domain.Caller, current *table.Row) (*table.Row, error) {
	org, identity := inOrg(by.Org), identityOf(by.Org, current)
	ring, err := s.get(ctx, org.keyring(identity.ID))
	if err != nil {
		return nil, err
	}
	keys, err := s.keysOn(ctx, ring)
	if err != nil {
		return nil, err
	}

	events := s.newJournal(org, by.Actor)
	events.reserve(len(keys) + 1)
	actions := revocations(events, keys...)
	events.record(identityEvent(domain.IdentityDeleted, identity), current.Version)
	bury := s.replace(current, current.Key, tombstoneAttrs(identity.ID, by.Actor))
	actions = append(actions,
		bury,
		table.Delete(org.keyring(identity.ID)).If(table.Unchanged(ring)),
		table.Delete(org.identity(identity.ID).marker()),
	)
	return &bury.Row, events.commit(ctx, actions...)
}

func tombstoneAttrs(identityID string, by domain.Actor) table.Attrs {
	return withActor(table.Attrs{{"id", identityID}, {"state", "deleting"}}, by)
}

func isBeingDeleted(handleRow *table.Row) bool {
	return handleRow.Attrs.Get("state") == "deleting"
}

// purgeIdentity sees every grant: with the marker gone, no new one can be written.
func (s *Store) purgeIdentity(ctx context.Context, org orgKeys, tombstone *table.Row) error {
	// A grant takes four actions, and the audit log one for them all.
	const grantsPerWrite = (table.MaxActions - 1) / 4
	identityID := tombstone.Attrs.Get("id")
	revoke := func(ctx context.Context, holdings []*table.Row) error {
		return s.revokeHoldings(ctx, s.newJournal(org, actorOf(tombstone)), identityID, holdings)
	}
	if err := s.purge(ctx, org.identity(identityID).holdings(), grantsPerWrite, revoke); err != nil {
		return err
	}
	return s.settle(ctx, org.identityCount(), func() error {
		rows, err := s.table.Get(ctx, tombstone.Key, org.identityCount())
		if err != nil || !table.Unchanged(tombstone).Holds(rows[0]) {
			return err // With no error, another call has finished the deletion.
		}
		freeHandle := table.Delete(tombstone.Key).If(table.Unchanged(tombstone))
		return s.table.Write(ctx, freeHandle, s.recount(org, rows[1], -1))
	})
}

// revokeHoldings removes grants, and logs those that were still in force.
func (s *Store) revokeHoldings(ctx context.Context, events *journal, identityID string, holdings []*table.Row) error {
	var notes []noteKeys
	var keys []table.Key
	for _, holding := range holdings {
		note := events.org.note(strings.TrimPrefix(holding.Sort, holdingPrefix))
		notes = append(notes, note)
		keys = append(keys, note.row(gateSort), note.grant(identityID))
	}
	rows, err := s.table.Get(ctx, keys...)
	if err != nil {
		return err
	}
	events.reserve(len(notes))
	var actions []table.Action
	for i, note := range notes {
		gate, grant := rows[2*i], rows[2*i+1]
		if gate == nil || !grant.Live(s.now().UnixMicro()) {
			actions = append(actions, table.Delete(note.grant(identityID)), table.Delete(note.holding(identityID)))
			continue
		}
		w := s.newAccessWrite(note, events, gate.Version)
		w.add(w.dropRule(identityID).If(table.Unchanged(grant)))
		actions = append(actions, w.transaction()...)
	}
	return events.commit(ctx, actions...)
}
