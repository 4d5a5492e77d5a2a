package schema

import (
	"cmp"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// This file is what differs in the rows that release dcd3070 wrote. They stay until the note is rewritten or repaired.
//
//   - A Summary is bare, so a title and a snippet must come from the Content.
//   - An IndexEntry has version 0 and no words, and a ReverseGrant has version 0.
//   - A Tombstone has no time.
//   - A Content has no writer, and no version or audit row was saved.
//   - Where it ran beside a later release, it left the Words and the history of what it replaced or deleted.

// BareRows are the derived rows that it wrote for a content.
func (c *Content) BareRows() []table.Row {
	size := attrs{}.number("bytes", c.Bytes())
	return []table.Row{
		size.row(c.Note.IndexEntry(domain.ByUpdate, "", c.Version), 0),
		size.row(c.Note.IndexEntry(domain.ByCreation, "", c.CreatedAt), 0),
		size.stamp("created_at", c.CreatedAt).row(c.Note.Summary(), c.Version),
	}
}

// BareReverseRow is the row that it wrote for a reverse grant.
func BareReverseRow(on Resource, rule domain.Rule) table.Row {
	row := ReverseRow(on, rule)
	row.Version = 0
	return row
}

// PurgeBefore is the stamp below which grants go with the note. What dcd3070 deleted never comes back.
func (t *Tombstone) PurgeBefore() int64 { return cmp.Or(t.DeletedAt, EndOfTime) }
