package store

import (
	"strconv"
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// This file is the part of the key layout that only search reads.

const (
	// wordsSort is the row, in a note's partition, for words that do not fit in its index entry.
	wordsSort = "words"
	// departurePrefix sorts after the index entries, where the first release does not read.
	departurePrefix = "gone#"
)

// indexSince selects the index entries of the notes that were written at or after a stamp, oldest first.
func (o orgKeys) indexSince(stamp int64) table.Range {
	index := o.noteIndex(domain.ByUpdate)
	index.From, index.Descending = stampText(max(stamp, 0)), false
	return index
}

// departuresSince selects the rows that tell of deletions at or after a stamp.
func (o orgKeys) departuresSince(stamp int64) table.Range {
	departures := table.Prefix(o.noteIndex(domain.ByUpdate).Partition, departurePrefix)
	departures.From += stampText(max(stamp, 0))
	return departures
}

// departure tells the processes that keep the index that a note has left it. The start of the id keeps two apart.
func (n noteKeys) departure(stamp int64) table.Key {
	start, _, _ := strings.Cut(n.id, "-")
	partition := n.org.noteIndex(domain.ByUpdate).Partition
	return table.Key{Partition: partition, Sort: departurePrefix + stampedSort(stamp, start)}
}

// stampBeforeID returns the stamp that a stampedSort begins with.
func stampBeforeID(sort string) int64 {
	text, _, _ := strings.Cut(sort, "#")
	stamp, _ := strconv.ParseInt(text, 10, 64)
	return stamp
}
