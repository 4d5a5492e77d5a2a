package store

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

var errAlreadyBegun = errors.New("the deletion has already begun")

// Deletion says on what terms a note is deleted.
type Deletion struct {
	Permit       Permit
	Precondition domain.Precondition
	// Final erases the history too. Otherwise the note can be restored for as long as history is kept.
	Final bool
	// MayFinish decides, given who began it, whether the caller may finish a deletion that was cut off.
	MayFinish func(deleter domain.Actor) error
}

// DeleteNote takes the text away and ends all access in one write, and then purges what is left.
func (s *Store) DeleteNote(ctx context.Context, by domain.Caller, noteID string, deletion Deletion) error {
	keys := inOrg(by.Org).note(noteID)
	restorable := !deletion.Final && s.retention > 0
	from := gateSort
	if restorable {
		from = contentSort
	}

	var tombstone *table.Row
	err := s.writeAccess(ctx, keys, by.Actor, domain.ErrNoteNotFound, func(w *accessWrite) error {
		rows, err := s.readNote(ctx, keys, from, tombstoneSort)
		if err != nil {
			return err
		}
		if rows.tombstone != nil {
			tombstone = rows.tombstone
			return cmp.Or(deletion.MayFinish(actorOf(tombstone)), errAlreadyBegun)
		}
		if rows.gate == nil || rows.summary == nil || restorable && rows.content == nil {
			return domain.ErrNoteNotFound
		}
		permission, err := deletion.Permit.check(ctx, rows)
		if err != nil {
			return err
		}
		if err := deletion.Precondition.Check(versionAt(rows.summary.Version)); err != nil {
			return err
		}
		w.add(permission...)
		tombstone = s.bury(w, rows, restorable)
		return nil
	})
	if err != nil && !errors.Is(err, errAlreadyBegun) {
		return err
	}
	return s.finishDeletion(ctx, keys, tombstone)
}

// bury adds the first write of a deletion, and returns its tombstone.
func (s *Store) bury(w *accessWrite, rows *noteRows, restorable bool) *table.Row {
	keys, deleter := rows.keys, w.journal.actor
	w.deletesNote = true
	deletedAt := w.log(domain.NoteDeleted, domain.Grant{})
	tombstone := table.Row{Key: keys.row(tombstoneSort), Version: deletedAt, Attrs: withActor(nil, deleter)}
	deleteContent := table.Delete(keys.row(contentSort))
	if restorable {
		tombstone.Attrs = append(tombstone.Attrs, [2]string{"history", "kept"})
		deleteContent = deleteContent.If(table.Unchanged(rows.content))
		w.add(s.saveVersion(keys, rows.content)...)
		w.add(s.saveDeletion(keys, rows.content, deleter, deletedAt)...)
	}
	// By its key, because the purge's query would miss it if its update were still being committed.
	if previous := numberOf(rows.summary, "replaces"); previous != 0 && !restorable {
		w.add(dropVersion(keys, previous)...)
	}
	w.add(deleteContent, table.Put(tombstone))
	w.add(deleteListing(keys, rows.summary, w.now)...)
	return &tombstone
}

// finishDeletion purges what the tombstone's writer meant to go, and then the tombstone.
func (s *Store) finishDeletion(ctx context.Context, keys noteKeys, tombstone *table.Row) error {
	// The first release left the version at 0, and what it deleted never comes back.
	deletedAt := cmp.Or(tombstone.Version, endOfTime)
	if err := s.purgeGrants(ctx, keys, deletedAt); err != nil {
		return err
	}
	var others []table.Action
	if tombstone.Attrs.Get("history") != "kept" {
		if err := s.purgeVersions(ctx, keys, endOfTime); err != nil {
			return err
		}
		others = append(others, table.Delete(keys.history().erasure()))
	}
	return s.removeMarker(ctx, tombstone, others...)
}

// purgeGrants removes the grants from before a deletion. It spares later ones,
// since the note may have been restored and granted anew while it runs.
func (s *Store) purgeGrants(ctx context.Context, keys noteKeys, deletedAt int64) error {
	const actionsPerGrant = 2
	remove := func(ctx context.Context, grants []*table.Row) error {
		grants = slices.Clone(grants)
		for len(grants) > 0 {
			var actions []table.Action
			for _, grant := range grants {
				actions = append(actions,
					table.Delete(grant.Key).If(table.VersionBelow(deletedAt)),
					table.Delete(keys.holding(strings.TrimPrefix(grant.Sort, grantPrefix))),
				)
			}
			err := s.table.Write(ctx, actions...)
			failed := failedActions(err)
			if len(failed) == 0 {
				return err
			}
			// Those are newer, or another call has purged them.
			for _, position := range slices.Backward(failed) {
				at := position / actionsPerGrant
				grants = slices.Delete(grants, at, at+1)
			}
		}
		return nil
	}
	return s.purge(ctx, keys.span(grantPrefix, afterGrants), table.MaxActions/actionsPerGrant, remove)
}

// removeMarker ends the work that a row stood for, unless the row is gone or now stands for later work.
func (s *Store) removeMarker(ctx context.Context, marker *table.Row, others ...table.Action) error {
	actions := append([]table.Action{table.Delete(marker.Key).If(table.Unchanged(marker))}, others...)
	return s.settle(ctx, marker.Key, func() error {
		err := s.table.Write(ctx, actions...)
		if len(failedActions(err)) > 0 {
			return nil
		}
		return err
	})
}
