package schema

import "notegate/internal/search/analysis"

// This file is what differs in the rows of release 3599951, which may also run on this table after a rollback.
//
//   - It stored hashes for words. They are never read, and stay until the note is rewritten or repaired.
//   - It takes today's words for missing, and reads the text.
//   - When it replaces a text, it deletes the row of Words only if its own hashes would have needed one. Words give the
//     text away, so no other note may have that row.

// MayHaveWordsRow is false if neither release writes one for the content.
func (c *Content) MayHaveWordsRow() bool {
	return c.Bytes() > MaxWordsBytes || c.hashesBytes() > c.roomInEntry()
}

// isWordsRowExpected reports whether that release is sure to delete the row with the text.
func (c *Content) isWordsRowExpected() bool {
	const sharedHashesBytes = 32
	if c.Bytes() > MaxWordsBytes {
		return true
	}
	size := c.hashesBytes()
	return c.roomInEntry()+sharedHashesBytes < size && size <= MaxWordsBytes
}

// IsHashed reports whether a note's words are as that release left them. The row of words may be nil.
func (c *Content) IsHashed(entry IndexEntry, words *Words) bool {
	switch {
	case entry.IsBare || entry.Version != c.Version || entry.Bytes != c.Bytes():
		return false
	case entry.Words != "":
		return analysis.IsSchemeA(entry.Words)
	case words != nil && words.Version == c.Version:
		return analysis.IsSchemeA(words.Encoded)
	}
	return c.hashesBytes() > MaxWordsBytes
}

func (c *Content) hashesBytes() int { return analysis.SchemeABytes(c.TitleOrEmpty(), c.Body) }
