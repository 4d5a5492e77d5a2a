package store

import (
	"slices"

	"notegate/internal/domain"
	"notegate/internal/search"
	"notegate/internal/table"
)

const (
	// maxEntryBytes keeps an index entry's keys and words inside one write unit, with room for its other attributes.
	maxEntryBytes = 1024 - 64
	// maxWordsBytes is about 8,000 distinct words. A note with more has them worked out from its text.
	maxWordsBytes = 32 << 10
	// departureLife is longer than any process goes without loading the whole index again.
	departureLife = 3 * reloadInterval
)

// listingRows are derived from a note's content row. With them a listing orders,
// weighs and describes the note without reading its body, and a search ranks it.
func listingRows(keys noteKeys, content *table.Row) []table.Row {
	created := numberOf(content, "created_at")
	sized := numberAttr("bytes", int64(textBytes(content)))
	snippet := [2]string{"snippet", search.Opening(content.Attrs.Get("body"))}
	described := append(revisionAttrs(content), numberAttr("created_at", created), snippet)
	rows := []table.Row{
		{Key: keys.row(summarySort), Version: content.Version, Attrs: described},
		{Key: keys.indexEntry(domain.ByCreation, created), Version: content.Version, Attrs: table.Attrs{sized}},
	}

	entryKey := keys.indexEntry(domain.ByUpdate, content.Version)
	entry := table.Row{Key: entryKey, Version: content.Version, Attrs: table.Attrs{sized}}
	words, isStorable := storedWords(content)
	switch {
	case isStorable && fitInEntry(entryKey, words):
		entry.Attrs = append(entry.Attrs, [2]string{"words", words})
	case isStorable:
		attrs := table.Attrs{{"words", words}}
		rows = append(rows, table.Row{Key: keys.row(wordsSort), Version: content.Version, Attrs: attrs})
	}
	return append(rows, entry)
}

func storedWords(content *table.Row) (words string, isStorable bool) {
	return search.WordsOf(content.Attrs.Get("title"), content.Attrs.Get("body")).Encode(maxWordsBytes)
}

func fitInEntry(entry table.Key, words string) bool {
	return len(entry.Partition)+len(entry.Sort)+len(words) <= maxEntryBytes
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
	actions := putListing(keys, content)
	oldEntry := keys.indexEntry(domain.ByUpdate, old.Version)
	putsWords := slices.ContainsFunc(actions, func(put table.Action) bool { return put.Row.Sort == wordsSort })
	// Deleting a row that is not there costs as much as writing one.
	if !putsWords && mayHaveWordsRow(oldEntry, old) {
		actions = append(actions, table.Delete(keys.row(wordsSort)))
	}
	return append(actions, table.Delete(oldEntry))
}

func mayHaveWordsRow(entry table.Key, content *table.Row) bool {
	if textBytes(content) > maxWordsBytes {
		return true // It is not worth working out.
	}
	words, isStorable := storedWords(content)
	return isStorable && !fitInEntry(entry, words)
}

// deleteListing stops the write unless the note is still as the summary describes it.
func deleteListing(keys noteKeys, summary *table.Row, now int64) []table.Action {
	departure := table.Row{
		Key:     keys.departure(now),
		Version: summary.Version,
		Expires: now + departureLife.Microseconds(),
		Attrs:   table.Attrs{{"note", keys.id}},
	}
	return []table.Action{
		table.Delete(summary.Key).If(table.Unchanged(summary)),
		table.Delete(keys.indexEntry(domain.ByUpdate, summary.Version)),
		table.Delete(keys.indexEntry(domain.ByCreation, numberOf(summary, "created_at"))),
		table.Delete(keys.row(wordsSort)),
		table.Put(departure),
	}
}
