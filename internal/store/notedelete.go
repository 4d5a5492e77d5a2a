package store

import (
	"context"
	"errors"
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

var errAlreadyBegun = errors.New("the deletion has already begun")

// DeleteNote removes the text and ends all access in one write, then removes
// the grants. If that is cut off a tombstone remains, and a call that mayFinish
// allows, given who began the deletion, does the rest.
func (s *Store) DeleteNote(
	ctx context.Context,
	by domain.Caller,
	noteID string,
	permit Permit,
	mayFinish func(deleter domain.Actor) error,
) error {
	keys := inOrg(by.Org).note(noteID)
	err := s.writeAccess(ctx, keys, by.Actor, domain.ErrNoteNotFound, func(w *accessWrite) error {
		rows, err := s.readNote(ctx, keys, gateSort, tombstoneSort)
		if err != nil {
			return err
		}
		if rows.tombstone != nil {
			if err := mayFinish(actorOf(rows.tombstone)); err != nil {
				return err
			}
			return errAlreadyBegun
		}
		if rows.gate == nil || rows.summary == nil {
			return domain.ErrNoteNotFound
		}
		permission, err := permit.check(rows)
		if err != nil {
			return err
		}
		w.deletesNote = true
		w.log(domain.NoteDeleted, domain.Grant{})
		w.add(permission...)
		w.add(deleteListing(keys, rows.summary)...)
		w.add(
			table.Delete(keys.row(contentSort)),
			table.Put(table.Row{Key: keys.row(tombstoneSort), Attrs: withActor(nil, by.Actor)}),
		)
		return nil
	})
	if err != nil && !errors.Is(err, errAlreadyBegun) {
		return err
	}
	return s.purgeNote(ctx, keys)
}

// purgeNote needs no conditions: with the gate gone, no grant can be written.
func (s *Store) purgeNote(ctx context.Context, keys noteKeys) error {
	const actionsPerGrant = 2
	err := s.purge(
		ctx,
		keys.span(grantPrefix, afterGrants),
		table.MaxActions/actionsPerGrant,
		func(ctx context.Context, grants []*table.Row) error {
			var actions []table.Action
			for _, grant := range grants {
				actions = append(
					actions,
					table.Delete(grant.Key),
					table.Delete(keys.holding(strings.TrimPrefix(grant.Sort, grantPrefix))),
				)
			}
			return s.table.Write(ctx, actions...)
		},
	)
	if err != nil {
		return err
	}
	tombstone := keys.row(tombstoneSort)
	return s.settle(ctx, tombstone, func() error { return s.table.Write(ctx, table.Delete(tombstone)) })
}
