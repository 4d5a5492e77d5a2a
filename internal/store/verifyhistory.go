package store

import (
	"context"
	"slices"

	"notegate/internal/table"
)

func (n noteKeys) checkErasure(in *inspection) *finding {
	marker := in.get(n.history().erasure())
	if marker == nil {
		return nil
	}
	finish := func(ctx context.Context) error { return in.store.finishErasure(ctx, n, marker) }
	return tearIn(n, "has a history that is not fully erased").finishedBy(timeOf(marker, "begun_at"), finish)
}

func (n noteKeys) checkDeletionRecord(in *inspection) *finding {
	record := in.getLive(n.history().deletion())
	if record == nil {
		return nil
	}
	drop := dropDeletion(lineage{keys: n, deletion: record})
	if in.anyOf(n.row(contentSort)) {
		return tearIn(n, "is live and also among the deleted notes").mendedBy(drop...)
	}
	if !in.anyOf(n.history().version(numberOf(record, "latest"))) {
		found := tearIn(n, "is among the deleted notes without its last version")
		if newest := n.newestVersion(in); newest != nil {
			return found.mendedBy(n.deletionRecord(in, newest, record.Attrs, record)...)
		}
		return found.mendedBy(drop...)
	}
	if entry := deletedEntryRow(n, record); !matches(in.get(entry.Key), entry) {
		return faultIn(n.org, "the index of deleted notes lacks note %s", n.id).mendedBy(table.Put(entry))
	}
	return nil
}

// deletionRecord lets a note be restored for as long as one of its versions is kept.
// creation has created_by and created_at, and deletion the actor and the stamp.
func (n noteKeys) deletionRecord(
	in *inspection, version *table.Row, creation table.Attrs, deletion *table.Row,
) []table.Action {
	isTitle := func(attr [2]string) bool { return attr[0] == "title" }
	attrs := withText(slices.DeleteFunc(slices.Clone(creation), isTitle), "title", textOf(version, "title"))
	content := &table.Row{Version: version.Version, Attrs: attrs}
	puts := in.store.saveDeletion(n, content, actorOf(deletion), deletion.Version)
	for i := range puts {
		puts[i].Row.Expires = version.Expires
	}
	return puts
}

func (n noteKeys) newestVersion(in *inspection) *table.Row {
	for version := range in.rows(n.history().versionsBelow(endOfTime)) {
		if version.Live(in.now()) {
			return in.get(version.Key)
		}
	}
	return nil
}

// checkHistoryIsOwned finds what the first release leaves when it deletes a note.
func (n noteKeys) checkHistoryIsOwned(in *inspection) *finding {
	history := n.history()
	if in.anyOf(n.row(summarySort), n.row(gateSort), n.row(contentSort), n.row(tombstoneSort), history.erasure()) {
		return nil
	}
	if in.getLive(history.deletion()) != nil || n.newestVersion(in) == nil {
		return nil
	}
	found := tearIn(n, "has a history, but is neither live nor among the deleted notes")
	found.finish = func(ctx context.Context) error { return in.store.purgeVersions(ctx, n, endOfTime) }
	return found
}

func checkVersionIsWhole(in *inspection, at address, half *table.Row) *finding {
	note := at.org.note(at.id)
	version, text := note.history().version(half.Version), note.history().text(half.Version)
	if in.anyOf(version) && in.anyOf(text) {
		return nil
	}
	return tearIn(note, "has only half of its version %s", versionAt(half.Version)).mendedBy(table.Delete(half.Key))
}

func checkDeletedEntry(in *inspection, at address, entry *table.Row) *finding {
	note := at.org.note(idAfterStamp(entry.Sort))
	if record := in.get(note.history().deletion()); record != nil && entry.Key == note.deletedEntry(record.Version) {
		return nil
	}
	const text = "the index of deleted notes has a stray entry for note %s"
	return faultIn(at.org, text, note.id).mendedBy(table.Delete(entry.Key))
}
