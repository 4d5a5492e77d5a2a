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

// IndexEntry puts a note in one of the two orders, of its organization or of its space. It is derived from the Content.
type IndexEntry struct {
	Note  NoteKeys
	Order domain.NoteOrder
	// IsOfSpace says that it is in the index of the note's space.
	IsOfSpace bool
	// Stamp is its position: when the note was written, or created.
	Stamp int64
	// Version is the note's. In a bare entry it is 0 unless it is known otherwise; see dcd3070.go.
	Version int64
	IsBare  bool
	Placement
	Bytes int
	// Words are those of a short note, in the order of updates.
	Words string
}

// ChangedAt is the version of its row, and of the content's.
func (e IndexEntry) ChangedAt() int64 { return max(e.Version, e.MovedAt) }

// Row encodes it.
func (e IndexEntry) Row() table.Row {
	return attrs{}.number("bytes", e.Bytes).nonEmpty("words", e.Words).placedRow(e.Key(), e.Version, e.Placement)
}

// Key is that of its row.
func (e IndexEntry) Key() table.Key {
	if e.IsOfSpace {
		return e.Note.IndexEntry(e.Order, e.SpaceID, e.Stamp)
	}
	return e.Note.IndexEntry(e.Order, "", e.Stamp)
}

// IndexEntryOf decodes a row.
func IndexEntryOf(row *table.Row) IndexEntry {
	order, rest, _ := strings.Cut(row.Partition, "#")
	entry := IndexEntry{
		Note:      orgOf(row).Note(idIn(row.Sort)),
		Order:     domain.NoteOrder(order),
		IsOfSpace: strings.Contains(rest, "#"),
		Stamp:     stampIn(row.Sort),
		IsBare:    row.Version == 0,
		Bytes:     int(numberOf(row, "bytes")),
		Words:     row.Attrs.Get("words"),
	}
	entry.Placement, entry.Version = PlacementOf(row)
	if entry.Order == domain.ByUpdate {
		entry.Version = entry.Stamp
	}
	return entry
}

// IndexEntry returns the note's entry in an order of its organization, without words.
func (s *Summary) IndexEntry(order domain.NoteOrder) IndexEntry {
	entry := IndexEntry{
		Note:      s.Note,
		Order:     order,
		Stamp:     s.Version,
		Version:   s.Version,
		IsBare:    s.IsBare,
		Placement: s.Placement,
		Bytes:     s.Bytes,
	}
	if order == domain.ByCreation {
		entry.Stamp = s.CreatedAt
	}
	return entry
}

// entries returns all of the note's, without words.
func (s *Summary) entries() []IndexEntry {
	entries := []IndexEntry{s.IndexEntry(domain.ByCreation), s.IndexEntry(domain.ByUpdate)}
	if s.SpaceID == "" {
		return entries
	}
	for _, entry := range entries[:2] {
		entry.IsOfSpace = true
		entries = append(entries, entry)
	}
	return entries
}

// EntryKeys are the keys of all the note's index entries.
func (s *Summary) EntryKeys() (keys []table.Key) {
	for _, entry := range s.entries() {
		keys = append(keys, entry.Key())
	}
	return keys
}

// EntryKeys are the keys of all the note's index entries.
func (c *Content) EntryKeys() []table.Key { return c.SummaryWith("").EntryKeys() }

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
	rows := []table.Row{summary.Row()}
	words, isStorable := analysis.WordsOf(c.TitleOrEmpty(), c.Body).Encode(MaxWordsBytes)
	fitInEntry := isStorable && len(words) <= c.roomInEntry()
	for _, entry := range summary.entries() {
		if fitInEntry && entry.Order == domain.ByUpdate {
			entry.Words = words
		}
		rows = append(rows, entry.Row())
	}
	if isStorable && !fitInEntry && IsWorthAWordsRow(c.Bytes()) && len(words) < c.Bytes() && c.isWordsRowExpected() {
		rows = append(rows, (&Words{Note: c.Note, Version: c.Version, Encoded: words}).Row())
	}
	return rows
}

// IsWorthAWordsRow is false for a text that costs no more to read than its words would.
func IsWorthAWordsRow(textBytes int) bool { return textBytes > readUnitBytes }

// roomInEntry is the most bytes of words that the note's index entry takes.
func (c *Content) roomInEntry() int {
	entry := c.Note.IndexEntry(domain.ByUpdate, "", c.Version)
	return maxEntryBytes - len(entry.Partition) - len(entry.Sort)
}
