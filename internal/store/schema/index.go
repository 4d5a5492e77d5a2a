package schema

import (
	"strings"
	"time"

	"notegate/internal/domain"
	"notegate/internal/search/analysis"
	"notegate/internal/table"
)

const (
	// maxEntryBytes keeps an index entry's keys and words inside one write unit, with room for its other attributes.
	maxEntryBytes = 1024 - 64
	// MaxWordsBytes is about 6,000 distinct words. A note with more has them worked out from its text.
	MaxWordsBytes = 32 << 10
	// NoticeLifetime is longer than any process goes without loading a whole index again.
	NoticeLifetime = 15 * time.Minute

	readUnitBytes = 4 << 10
)

// IndexEntry puts a note in one of the two orders. It is derived from the Content.
type IndexEntry struct {
	Note  NoteKeys
	Order domain.NoteOrder
	// Stamp is its position: when the note was written, or created.
	Stamp int64
	// Version is the note's. It may be 0; see dcd3070.go.
	Version int64
	Bytes   int
	// Words are those of a short note, in the order of updates.
	Words string
}

// Row encodes it.
func (e *IndexEntry) Row() table.Row {
	return attrs{}.number("bytes", e.Bytes).nonEmpty("words", e.Words).row(e.Key(), e.Version)
}

// Key is that of its row.
func (e *IndexEntry) Key() table.Key { return e.Note.IndexEntry(e.Order, e.Stamp) }

// IndexEntryOf decodes a row.
func IndexEntryOf(row *table.Row) IndexEntry {
	order, _, _ := strings.Cut(row.Partition, "#")
	return IndexEntry{
		Note:    orgOf(row).Note(idIn(row.Sort)),
		Order:   domain.NoteOrder(order),
		Stamp:   stampIn(row.Sort),
		Version: row.Version,
		Bytes:   int(numberOf(row, "bytes")),
		Words:   row.Attrs.Get("words"),
	}
}

// IndexEntry returns the note's entry in an order, without words.
func (s *Summary) IndexEntry(order domain.NoteOrder) *IndexEntry {
	entry := &IndexEntry{Note: s.Note, Order: order, Stamp: s.Version, Version: s.Version, Bytes: s.Bytes}
	if order == domain.ByCreation {
		entry.Stamp = s.CreatedAt
	}
	if s.IsBare {
		entry.Version = 0
	}
	return entry
}

// Words are those of a note that has too many for its index entry.
type Words struct {
	Note NoteKeys
	// Version is that of the text which they come from.
	Version int64
	Encoded string
}

// Row encodes it.
func (w *Words) Row() table.Row {
	return attrs{}.text("words", w.Encoded).row(w.Note.Words(), w.Version)
}

// WordsOf decodes a row.
func WordsOf(row *table.Row) *Words {
	if row == nil {
		return nil
	}
	return &Words{Note: noteOf(row), Version: row.Version, Encoded: row.Attrs.Get("words")}
}

// DerivedRows are all that follows from a note's content: its summary, its index entries and its words.
func (c *Content) DerivedRows() []table.Row {
	summary := c.Summary()
	rows := []table.Row{summary.Row(), summary.IndexEntry(domain.ByCreation).Row()}
	recent := summary.IndexEntry(domain.ByUpdate)
	words, isStorable := analysis.WordsOf(c.TitleOrEmpty(), c.Body).Encode(MaxWordsBytes)
	switch {
	case isStorable && len(words) <= c.roomInEntry():
		recent.Words = words
	case isStorable && IsWorthAWordsRow(c.Bytes()) && len(words) < c.Bytes() && c.isWordsRowExpected():
		rows = append(rows, (&Words{Note: c.Note, Version: c.Version, Encoded: words}).Row())
	}
	return append(rows, recent.Row())
}

// IsWorthAWordsRow is false for a text that costs no more to read than its words would.
func IsWorthAWordsRow(textBytes int) bool { return textBytes > readUnitBytes }

// roomInEntry is the most bytes of words that the note's index entry takes.
func (c *Content) roomInEntry() int {
	entry := c.Note.IndexEntry(domain.ByUpdate, c.Version)
	return maxEntryBytes - len(entry.Partition) - len(entry.Sort)
}

// Notice tells the processes that cache an index that a note was deleted, which leaves no entry at its top.
type Notice struct {
	Note NoteKeys
	// At is when, and Version the note's last.
	At, Version int64
}

// Row encodes it. The start of the note's id keeps two notices of one instant apart.
func (n *Notice) Row() table.Row {
	start, _, _ := strings.Cut(n.Note.ID, "-")
	key := in(n.Note.Org.NoticesSince(0), noticePrefix+StampAndID(n.At, start))
	return attrs{}.text("note", n.Note.ID).expiringRow(key, n.Version, n.At+NoticeLifetime.Microseconds())
}

// NoticeOf decodes a row of an index's partition, and returns nil if that is an entry.
func NoticeOf(row *table.Row) *Notice {
	sort, isNotice := strings.CutPrefix(row.Sort, noticePrefix)
	if !isNotice {
		return nil
	}
	return &Notice{Note: orgOf(row).Note(row.Attrs.Get("note")), At: stampIn(sort), Version: row.Version}
}
