package fsck

import (
	"context"

	"notegate/internal/store"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

func (n note) checkErasure(in *inspection) *finding {
	erasure := schema.ErasureOf(in.get(n.Erasure()))
	if erasure == nil {
		return nil
	}
	finish := func(ctx context.Context) error { return in.store.FinishErasure(ctx, erasure) }
	return n.mismatch("has a history that is not fully erased").finishedBy(erasure.BegunAt, finish)
}

func (n note) checkDeletionRecord(in *inspection) *finding {
	deletion := schema.DeletionOf(in.getLive(n.Deletion()))
	if deletion == nil {
		return nil
	}
	drop := store.DropDeletion(n.NoteKeys, deletion)
	if in.anyOf(n.Content()) {
		return n.mismatch("is live and also among the deleted notes").repairedBy(drop...)
	}
	if !in.anyOf(n.SavedVersion(deletion.Latest)) {
		found := n.mismatch("is among the deleted notes without its last version")
		if newest := n.newestVersion(in); newest != nil {
			return found.repairedBy(restorableAs(newest, deletion)...)
		}
		return found.repairedBy(drop...)
	}
	if entry := deletion.EntryRow(); !matches(in.get(entry.Key), entry) {
		return faultIn(n.Org, "the index of deleted notes lacks note %s", n.ID).repairedBy(table.Put(entry))
	}
	return nil
}

// restorableAs lets a deleted note be restored for as long as one of its versions is kept.
func restorableAs(version *schema.SavedVersion, deletion *schema.Deletion) []table.Action {
	deletion.Title, deletion.Latest, deletion.Retention = version.Title, version.Version, version.Retention
	return store.SaveDeletion(deletion)
}

func (n note) newestVersion(in *inspection) *schema.SavedVersion {
	for row := range in.rows(n.VersionsBelow(schema.EndOfTime)) {
		if row.Live(in.now()) {
			return schema.SavedVersionOf(in.get(row.Key))
		}
	}
	return nil
}

// checkHistoryIsOwned finds the versions of a note that is gone for good.
func (n note) checkHistoryIsOwned(in *inspection) *finding {
	if in.anyOf(n.Summary(), n.Gate(), n.Content(), n.Tombstone(), n.Erasure()) {
		return nil
	}
	if in.getLive(n.Deletion()) != nil || n.newestVersion(in) == nil {
		return nil
	}
	found := n.mismatch("has a history, but is neither live nor among the deleted notes")
	found.finish = func(ctx context.Context) error { return in.store.PurgeVersions(ctx, n.NoteKeys, schema.EndOfTime) }
	return found
}

func checkVersionIsWhole(in *inspection, at schema.Address, half *table.Row) *finding {
	note := at.Org.Note(at.ID)
	version, text := note.SavedVersion(half.Version), note.SavedText(half.Version)
	if in.anyOf(version) && in.anyOf(text) {
		return nil
	}
	return resource{note.Resource}.mismatch(
		"has only half of its version %s",
		schema.VersionAt(half.Version),
	).repairedBy(table.Delete(half.Key))
}

func checkDeletedEntry(in *inspection, at schema.Address, entry *table.Row) *finding {
	note := at.Org.Note(schema.PositionOf(entry).ID)
	if record := in.get(note.Deletion()); record != nil && entry.Key == note.DeletedEntry(record.Version) {
		return nil
	}
	const text = "the index of deleted notes has a stray entry for note %s"
	return faultIn(at.Org, text, note.ID).repairedBy(table.Delete(entry.Key))
}
