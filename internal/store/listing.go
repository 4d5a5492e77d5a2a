package store

import (
	"slices"

	"notegate/internal/domain"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// putListing lists a note that was not listed.
func putListing(content *schema.Content) []table.Action {
	var actions []table.Action
	for _, row := range content.DerivedRows() {
		actions = append(actions, table.Put(row))
	}
	return actions
}

// replaceListing follows a change of a note's content.
func replaceListing(old, content *schema.Content) []table.Action {
	note, actions := content.Note, putListing(content)
	putsWords := slices.ContainsFunc(actions, func(put table.Action) bool { return put.Row.Key == note.Words() })
	// Deleting a row that is not there costs as much as writing one.
	if !putsWords && old.MayHaveWordsRow() {
		actions = append(actions, table.Delete(note.Words()))
	}
	return append(actions, table.Delete(note.IndexEntry(domain.ByUpdate, old.Version)))
}

// deleteListing stops the write unless the note is still as the summary describes it.
func deleteListing(summary *schema.Summary, now int64) []table.Action {
	note := summary.Note
	notice := schema.Notice{Note: note, At: now, Version: summary.Version}
	return []table.Action{
		table.Delete(note.Summary()).If(table.VersionIs(summary.Version)),
		table.Delete(note.IndexEntry(domain.ByUpdate, summary.Version)),
		table.Delete(note.IndexEntry(domain.ByCreation, summary.CreatedAt)),
		table.Delete(note.Words()),
		table.Put(notice.Row()),
	}
}
