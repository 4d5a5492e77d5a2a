package store

import (
	"context"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// RestoreNote writes an earlier title and body as a new version. A deleted note comes back with no grants.
func (s *Store) RestoreNote(
	ctx context.Context, by domain.Caller, noteID string, version domain.Version, precondition domain.Precondition,
) (domain.Note, error) {
	var restored domain.Note
	// Not settle, because an attempt may have to purge grants, which settles on its own.
	err := untilWon(ctx, func() (err error) {
		restored, err = s.tryRestore(ctx, by, inOrg(by.Org).note(noteID), version, precondition)
		return err
	})
	return restored, err
}

func (s *Store) tryRestore(
	ctx context.Context, by domain.Caller, keys noteKeys, version domain.Version, precondition domain.Precondition,
) (domain.Note, error) {
	line, err := s.findLineage(ctx, keys)
	if err != nil {
		return domain.Note{}, err
	}
	revision, err := s.readVersion(ctx, line, version)
	if err != nil {
		return domain.Note{}, err
	}
	if err := precondition.Check(versionAt(line.latest())); err != nil {
		return domain.Note{}, err
	}
	if line.isLive() {
		return s.revert(ctx, by, line, revision)
	}
	return s.undelete(ctx, by, line, revision)
}

// notErased keeps a slow restore from bringing back a text whose erasure has been answered.
func (l lineage) notErased(revision domain.Revision) []table.Action {
	stamp := toMicros(revision.WrittenAt)
	if l.isLive() && stamp == l.latest() {
		return nil
	}
	return []table.Action{table.Check(l.keys.history().version(stamp), table.Exists())}
}

func (s *Store) revert(ctx context.Context, by domain.Caller, line lineage, to domain.Revision) (domain.Note, error) {
	rows, err := s.readNote(ctx, line.keys, contentSort, afterGrants)
	if err != nil {
		return domain.Note{}, err
	}
	if rows.gate == nil || !table.VersionIs(line.latest()).Holds(rows.content) {
		return domain.Note{}, table.ErrContended
	}
	note, actions := s.rewrite(by, rows, to.Text)
	return note, s.table.Write(ctx, append(actions, line.notErased(to)...)...)
}

func (s *Store) undelete(ctx context.Context, by domain.Caller, line lineage, to domain.Revision) (domain.Note, error) {
	keys, deletedAt := line.keys, line.deletion.Version
	// The deletion may be cut off or still running, and the gate would bring its grants back to life.
	if err := s.purgeGrants(ctx, keys, deletedAt); err != nil {
		return domain.Note{}, err
	}

	w := s.newAccessWrite(keys, s.newJournal(keys.org, by.Actor), max(deletedAt, line.latest()))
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
	return note, w.journal.commit(ctx, w.transaction()...)
}
