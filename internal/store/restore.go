package store

import (
	"context"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// RestoreNote writes an earlier title and body as a new version. A deleted note comes back with no grants.
func (s *Store) RestoreNote(
	ctx context.Context, by domain.Caller, noteID string, wanted domain.Restoration,
) (domain.Note, error) {
	receipt := newReceipt(by, wanted.IdempotencyKey, "restore", noteID, wanted.Version)
	var restored domain.Note
	// Not settle, because an attempt may have to purge grants, which settles on its own.
	err := untilWon(ctx, func() error {
		events := s.newJournal(inOrg(by.Org), by.Actor)
		note, actions, err := s.planRestore(ctx, by, events, noteID, wanted)
		if err != nil {
			return err
		}
		restored = note
		return receipt.commit(ctx, events, noteID, actions)
	})
	return s.unlessRepeated(ctx, receipt, restored, err)
}

func (s *Store) planRestore(
	ctx context.Context, by domain.Caller, events *journal, noteID string, wanted domain.Restoration,
) (domain.Note, []table.Action, error) {
	line, err := s.findLineage(ctx, events.org.note(noteID))
	if err != nil {
		return domain.Note{}, nil, err
	}
	revision, err := s.readVersion(ctx, line, wanted.Version)
	if err != nil {
		return domain.Note{}, nil, err
	}
	if err := wanted.Precondition.CheckState(line.isLive(), versionAt(line.latest())); err != nil {
		return domain.Note{}, nil, err
	}
	if line.isLive() {
		return s.revert(ctx, by, line, revision)
	}
	return s.undelete(ctx, by, events, line, revision)
}

// notErased keeps a slow restore from bringing back a text whose erasure has been answered.
func (l lineage) notErased(revision domain.Revision) []table.Action {
	stamp := toMicros(revision.WrittenAt)
	if l.isLive() && stamp == l.latest() {
		return nil
	}
	return []table.Action{table.Check(l.keys.history().version(stamp), table.Exists())}
}

func (s *Store) revert(
	ctx context.Context, by domain.Caller, line lineage, to domain.Revision,
) (domain.Note, []table.Action, error) {
	rows, err := s.readNote(ctx, line.keys, contentSort, afterGrants)
	if err != nil {
		return domain.Note{}, nil, err
	}
	if rows.gate == nil || !table.VersionIs(line.latest()).Holds(rows.content) {
		return domain.Note{}, nil, table.ErrContended
	}
	note, actions := s.rewrite(by, rows, to.Text)
	return note, append(actions, line.notErased(to)...), nil
}

func (s *Store) undelete(
	ctx context.Context, by domain.Caller, events *journal, line lineage, to domain.Revision,
) (domain.Note, []table.Action, error) {
	keys, deletedAt := line.keys, line.deletion.Version
	// The deletion may be cut off or still running, and the gate would bring its grants back to life.
	if err := s.purgeGrants(ctx, keys, deletedAt); err != nil {
		return domain.Note{}, nil, err
	}

	w := s.newAccessWrite(keys, events, max(deletedAt, line.latest()))
	w.createsNote = true
	note := domain.Note{
		ID:        keys.id,
		Org:       by.Org,
		CreatedBy: line.deletion.Attrs.Get("created_by"),
		Title:     to.Title,
		Body:      to.Body,
		CreatedAt: timeOf(line.deletion, "created_at"),
		UpdatedAt: toTime(w.log(domain.NoteRestored, domain.Grant{})),
	}
	content := contentRow(keys, note, by.Actor)
	w.add(table.Put(*content), table.Delete(keys.row(tombstoneSort)))
	w.add(putListing(keys, content)...)
	w.add(dropDeletion(line)...)
	w.add(line.notErased(to)...)
	return note, w.transaction(), nil
}
