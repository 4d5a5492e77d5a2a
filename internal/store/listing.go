package store

import (
	"notegate/internal/domain"
	"notegate/internal/table"
)

// listingRows are derived from a note's content row. With them a listing orders,
// weighs and describes the note without reading its body.
func listingRows(keys noteKeys, content *table.Row) []table.Row {
	created := numberOf(content, "created_at")
	sized := numberAttr("bytes", int64(textBytes(content)))
	described := append(revisionAttrs(content), numberAttr("created_at", created))
	return []table.Row{
		{Key: keys.row(summarySort), Version: content.Version, Attrs: described},
		{Key: keys.indexEntry(domain.ByUpdate, content.Version), Attrs: table.Attrs{sized}},
		{Key: keys.indexEntry(domain.ByCreation, created), Attrs: table.Attrs{sized}},
	}
}

// putListing lists a note that was not listed.
func putListing(keys noteKeys, content *table.Row) []table.Action {
	var actions []table.Action
	for _, row := range listingRows(keys, content) {
		actions = append(actions, table.Put(row))
	}
	return actions
}

// replaceListing follows a change of a note's content.
func replaceListing(keys noteKeys, old, content *table.Row) []table.Action {
	return append(putListing(keys, content), table.Delete(keys.indexEntry(domain.ByUpdate, old.Version)))
}

// deleteListing stops the write unless the note is still as the summary describes it.
func deleteListing(keys noteKeys, summary *table.Row, _ int64) []table.Action {
	return []table.Action{
		table.Delete(summary.Key).If(table.Unchanged(summary)),
		table.Delete(keys.indexEntry(domain.ByUpdate, summary.Version)),
		table.Delete(keys.indexEntry(domain.ByCreation, numberOf(summary, "created_at"))),
	}
}

type keptIndexes struct{}
