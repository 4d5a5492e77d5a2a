package schema

import (
	"notegate/internal/domain"
	"notegate/internal/table"
)

// Retention is the time for which a row of the history is kept.
type Retention struct {
	Since, Until int64
}

func retentionOf(row *table.Row) Retention {
	return Retention{Since: numberOf(row, "kept_since"), Until: row.Expires}
}

// SavedVersion describes an earlier version. Its body is in a SavedText, so that listing versions reads none.
type SavedVersion struct {
	Note NoteKeys
	Description
	Retention
}

// Row encodes it.
func (v *SavedVersion) Row() table.Row {
	return v.attrs().stamp("kept_since", v.Since).expiringRow(v.Note.SavedVersion(v.Version), v.Version, v.Until)
}

// SavedVersionOf decodes a row.
func SavedVersionOf(row *table.Row) *SavedVersion {
	if row == nil {
		return nil
	}
	return &SavedVersion{Note: noteOf(row), Description: descriptionOf(row, row.Version), Retention: retentionOf(row)}
}

// SavedText is the body of an earlier version.
type SavedText struct {
	Note           NoteKeys
	Body           string
	Version, Until int64
}

// Row encodes it.
func (t *SavedText) Row() table.Row {
	return attrs{}.text("body", t.Body).expiringRow(t.Note.SavedText(t.Version), t.Version, t.Until)
}

// SavedTextOf decodes a row.
func SavedTextOf(row *table.Row) *SavedText {
	if row == nil {
		return nil
	}
	return &SavedText{Note: noteOf(row), Body: row.Attrs.Get("body"), Version: row.Version, Until: row.Expires}
}

// Deletion is what a restore needs, besides the text, of a note that an agent deleted.
type Deletion struct {
	Note      NoteKeys
	Title     *string
	CreatedBy string
	CreatedAt int64
	SpaceID   string
	// Latest is the version that was deleted.
	Latest    int64
	Deleter   domain.Actor
	DeletedAt int64
	Retention
}

// Row encodes it.
func (d *Deletion) Row() table.Row {
	return attrs{}.
		stamp("latest", d.Latest).
		text("created_by", d.CreatedBy).
		stamp("created_at", d.CreatedAt).
		optional("title", d.Title).
		nonEmpty(spaceAttr, d.SpaceID).
		actor(d.Deleter).
		stamp("kept_since", d.Since).
		expiringRow(d.Note.Deletion(), d.DeletedAt, d.Until)
}

// EntryRow lists the note among the deleted. It has no title, so that erasing need not find it once TTL has
// taken the Deletion.
func (d *Deletion) EntryRow() table.Row {
	return table.Row{Key: d.Note.DeletedEntry(d.DeletedAt), Version: d.DeletedAt, Expires: d.Until}
}

// DeletionOf decodes a row.
func DeletionOf(row *table.Row) *Deletion {
	if row == nil {
		return nil
	}
	return &Deletion{
		Note:      noteOf(row),
		Title:     optionalOf(row, "title"),
		CreatedBy: row.Attrs.Get("created_by"),
		CreatedAt: numberOf(row, "created_at"),
		SpaceID:   row.Attrs.Get(spaceAttr),
		Latest:    numberOf(row, "latest"),
		Deleter:   actorOf(row),
		DeletedAt: row.Version,
		Retention: retentionOf(row),
	}
}

// Erasure hides the versions that are being erased, and lets a repeat finish an erasure that was cut off.
type Erasure struct {
	Note NoteKeys
	// Below is the first version that stays, or EndOfTime for a deleted note.
	Below   int64
	BegunAt int64
}

// Row encodes it.
func (e *Erasure) Row() table.Row {
	return attrs{}.stamp("begun_at", e.BegunAt).row(e.Note.Erasure(), e.Below)
}

// ErasureOf decodes a row.
func ErasureOf(row *table.Row) *Erasure {
	if row == nil {
		return nil
	}
	return &Erasure{Note: noteOf(row), Below: row.Version, BegunAt: numberOf(row, "begun_at")}
}

// Receipt records that an idempotency key was used, and for what.
type Receipt struct {
	Key table.Key
	// Request is a hash. The idempotency key goes into it and is not stored, so it cannot be used to guess a text.
	Request string
	NoteID  string
	Until   int64
}

// Row encodes it.
func (r *Receipt) Row() table.Row {
	return attrs{}.text("request", r.Request).text("note", r.NoteID).expiringRow(r.Key, 0, r.Until)
}

// ReceiptOf decodes a row.
func ReceiptOf(row *table.Row) *Receipt {
	if row == nil {
		return nil
	}
	return &Receipt{Key: row.Key, Request: row.Attrs.Get("request"), NoteID: row.Attrs.Get("note"), Until: row.Expires}
}
