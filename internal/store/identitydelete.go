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
		if err != nil {
			return err
		}
		if current == nil {
			return domain.ErrIdentityNotFound
		}
		if tombstone = current; isBeingDeleted(current) {
			return nil
		}
		identityID := current.Attrs.Get("id")
		actions, err := s.revokeKeyring(ctx, org.keyring(identityID))
		if err != nil {
			return err
		}
		bury := s.replace(
			current,
			current.Key,
			withActor(table.Attrs{{"id", identityID}, {"state", "deleting"}}, by.Actor),
		)
		tombstone = &bury.Row
		return s.table.Write(ctx, append(actions, bury, table.Delete(org.identity(identityID).marker()))...)
	})
	if err != nil {
		return err
	}
	return s.purgeIdentity(ctx, org, tombstone)
}

func isBeingDeleted(handleRow *table.Row) bool {
	return handleRow.Attrs.Get("state") == "deleting"
}

// purgeIdentity sees every grant: with the marker gone, no new one can be written.
func (s *Store) purgeIdentity(ctx context.Context, org orgKeys, tombstone *table.Row) error {
	const actionsPerGrant = 4
	identityID := tombstone.Attrs.Get("id")
	err := s.purge(
		ctx,
		org.identity(identityID).holdings(),
		table.MaxActions/actionsPerGrant,
		func(ctx context.Context, holdings []*table.Row) error {
			return s.revokeHoldings(ctx, org, identityID, actorOf(tombstone), holdings)
		},
	)
	if err != nil {
		return err
	}
	return s.settle(ctx, org.identityCount(), func() error {
		rows, err := s.table.Get(ctx, tombstone.Key, org.identityCount())
		if err != nil || !table.Unchanged(tombstone).Holds(rows[0]) {
			return err // With no error, another call has finished the deletion.
		}
		return s.table.Write(
			ctx,
			table.Delete(tombstone.Key).If(table.Unchanged(tombstone)),
			s.recount(org, rows[1], -1),
		)
	})
}

// revokeHoldings removes grants, and logs those that were still in force.
func (s *Store) revokeHoldings(
	ctx context.Context,
	org orgKeys,
	identityID string,
	actor domain.Actor,
	holdings []*table.Row,
) error {
	var notes []noteKeys
	var keys []table.Key
	for _, holding := range holdings {
		note := org.note(strings.TrimPrefix(holding.Sort, holdingPrefix))
		notes, keys = append(notes, note), append(keys, note.row(gateSort), note.grant(identityID))
	}
	rows, err := s.table.Get(ctx, keys...)
	if err != nil {
		return err
	}
	var actions []table.Action
	for i, note := range notes {
		gate, grant := rows[2*i], rows[2*i+1]
		if gate == nil || !grant.Live(s.now().UnixMicro()) {
			actions = append(actions, table.Delete(note.grant(identityID)), table.Delete(note.holding(identityID)))
			continue
		}
		w := s.newAccessWrite(note, actor, gate.Version)
		w.add(w.dropRule(identityID).If(table.Unchanged(grant)))
		actions = append(actions, w.transaction()...)
	}
	return s.table.Write(ctx, actions...)
}
