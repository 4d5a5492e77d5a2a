package schema

import (
	"unicode/utf8"

	"notegate/internal/domain"
	"notegate/internal/search"
	"notegate/internal/table"
)

// Content is a note's current version. Title and body are in one row, so that no read sees half an update.
type Content struct {
	Note NoteKeys
	domain.Text
	CreatedBy string
	CreatedAt int64
	Writer    domain.Actor
	// Version is when this text was written, and Replaces the version before it.
	Version, Replaces int64
}

// Row encodes it.
func (c *Content) Row() table.Row {
	return attrs{}.
		text("created_by", c.CreatedBy).
		text("body", c.Body).
		optional("title", c.Title).
		stamp("created_at", c.CreatedAt).
		actor(c.Writer).
		stamp("replaces", c.Replaces).
		row(c.Note.Content(), c.Version)
}

// ContentOf decodes a row.
func ContentOf(row *table.Row) *Content {
	if row == nil {
		return nil
	}
	return &Content{
		Note:      noteOf(row),
		Text:      domain.Text{Title: optionalOf(row, "title"), Body: row.Attrs.Get("body")},
		CreatedBy: row.Attrs.Get("created_by"),
		CreatedAt: numberOf(row, "created_at"),
		Writer:    actorOf(row),
		Version:   row.Version,
		Replaces:  numberOf(row, "replaces"),
	}
}

// Bytes is the size of the title and body, and 0 for no content.
func (c *Content) Bytes() int {
	if c == nil {
		return 0
	}
	return len(c.TitleOrEmpty()) + len(c.Body)
}

// WithRules returns the note.
func (c *Content) WithRules(rules []domain.Rule) domain.Note {
	return domain.Note{
		ID:        c.Note.ID,
		Org:       c.Note.Org.ID(),
		CreatedBy: c.CreatedBy,
		Title:     c.Title,
		Body:      c.Body,
		CreatedAt: Time(c.CreatedAt),
		UpdatedAt: Time(c.Version),
		Rules:     rules,
	}
}

// Description is what a Summary and a SavedVersion tell of a text.
type Description struct {
	Title             *string
	Bytes, Characters int
	Writer            domain.Actor
	Version, Replaces int64
}

// Describe leaves the body out.
func (c *Content) Describe() Description {
	return Description{
		Title:      c.Title,
		Bytes:      c.Bytes(),
		Characters: utf8.RuneCountInString(c.Body),
		Writer:     c.Writer,
		Version:    c.Version,
		Replaces:   c.Replaces,
	}
}

func (d Description) attrs() attrs {
	return attrs{}.
		number("bytes", d.Bytes).
		number("characters", d.Characters).
		optional("title", d.Title).
		stamp("replaces", d.Replaces).
		actor(d.Writer)
}

func descriptionOf(row *table.Row) Description {
	return Description{
		Title:      optionalOf(row, "title"),
		Bytes:      int(numberOf(row, "bytes")),
		Characters: int(numberOf(row, "characters")),
		Writer:     actorOf(row),
		Version:    row.Version,
		Replaces:   numberOf(row, "replaces"),
	}
}

// Revision is the version as a history shows it. The body is empty in a listing.
func (d Description) Revision(body string) domain.Revision {
	return domain.Revision{
		Text:       domain.Text{Title: d.Title, Body: body},
		Characters: d.Characters,
		Writer:     d.Writer,
		WrittenAt:  Time(d.Version),
	}
}

// Summary is derived from the Content, and lets a note be listed without reading its body.
type Summary struct {
	Note NoteKeys
	Description
	CreatedAt int64
	Snippet   string
	// IsBare says that it has only the times and the size; see dcd3070.go.
	IsBare bool
}

// Summary derives it.
func (c *Content) Summary() *Summary { return c.SummaryWith(search.Opening(c.Body)) }

// SummaryWith is Summary with another part of the body.
func (c *Content) SummaryWith(snippet string) *Summary {
	return &Summary{Note: c.Note, Description: c.Describe(), CreatedAt: c.CreatedAt, Snippet: snippet}
}

// Row encodes it.
func (s *Summary) Row() table.Row {
	return s.attrs().stamp("created_at", s.CreatedAt).text("snippet", s.Snippet).row(s.Note.Summary(), s.Version)
}

// SummaryOf decodes a row.
func SummaryOf(row *table.Row) *Summary {
	if row == nil {
		return nil
	}
	return &Summary{
		Note:        noteOf(row),
		Description: descriptionOf(row),
		CreatedAt:   numberOf(row, "created_at"),
		Snippet:     row.Attrs.Get("snippet"),
		IsBare:      !has(row, "snippet"),
	}
}

// Gate is a small row that exists while its note does. Every change of access
// writes it, which proves that the note exists and puts the changes in order.
type Gate struct {
	Note NoteKeys
	// LoggedAt is the stamp of the last item of the access log.
	LoggedAt int64
}

// Row encodes it.
func (g *Gate) Row() table.Row { return table.Row{Key: g.Note.Gate(), Version: g.LoggedAt} }

// GateOf decodes a row.
func GateOf(row *table.Row) *Gate {
	if row == nil {
		return nil
	}
	return &Gate{Note: noteOf(row), LoggedAt: row.Version}
}

// Tombstone marks a deletion that has ended all access but still has rows to purge.
// Repeating a deletion that was cut off finds it, and finishes the work.
type Tombstone struct {
	Note    NoteKeys
	Deleter domain.Actor
	// DeletedAt may be 0; see dcd3070.go.
	DeletedAt    int64
	KeepsHistory bool
}

// Row encodes it.
func (t *Tombstone) Row() table.Row {
	return attrs{}.actor(t.Deleter).flag("history", "kept", t.KeepsHistory).row(t.Note.Tombstone(), t.DeletedAt)
}

// TombstoneOf decodes a row.
func TombstoneOf(row *table.Row) *Tombstone {
	if row == nil {
		return nil
	}
	return &Tombstone{
		Note:         noteOf(row),
		Deleter:      actorOf(row),
		DeletedAt:    row.Version,
		KeepsHistory: row.Attrs.Get("history") == "kept",
	}
}
