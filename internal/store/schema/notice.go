package schema

import (
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// Notice tells the processes that cache an index of a change that leaves no entry at its top: a deletion or a move.
type Notice struct {
	Note NoteKeys
	// At is when, and Version the note's.
	At, Version int64
	// Moved is the note's entry after a move, without words. It is nil after a deletion.
	Moved *IndexEntry
}

// MoveNotice tells of the move that the content has just made.
func (c *Content) MoveNotice() *Notice {
	moved := c.SummaryWith("").IndexEntry(domain.ByUpdate)
	return &Notice{Note: c.Note, At: c.MovedAt, Version: c.Version, Moved: &moved}
}

// Row encodes it. The start of the note's id keeps two notices of one instant apart.
func (n *Notice) Row() table.Row {
	start, _, _ := strings.Cut(n.Note.ID, "-")
	key := in(n.Note.Org.NoticesSince(0), noticePrefix+StampAndID(n.At, start))
	named := attrs{}.text("note", n.Note.ID)
	row := named.row(key, n.Version)
	if n.Moved != nil {
		row = named.number("bytes", n.Moved.Bytes).placedRow(key, n.Version, n.Moved.Placement)
	}
	row.Expires = n.At + NoticeLifetime.Microseconds()
	return row
}

// NoticeOf decodes a row of an index's partition, and returns nil if that is an entry.
func NoticeOf(row *table.Row) *Notice {
	sort, isNotice := strings.CutPrefix(row.Sort, noticePrefix)
	if !isNotice {
		return nil
	}
	placement, version := PlacementOf(row)
	notice := &Notice{Note: orgOf(row).Note(row.Attrs.Get("note")), At: stampIn(sort), Version: version}
	if placement.MovedAt != 0 {
		notice.Moved = &IndexEntry{
			Note:      notice.Note,
			Order:     domain.ByUpdate,
			Stamp:     version,
			Version:   version,
			Placement: placement,
			Bytes:     int(numberOf(row, "bytes")),
		}
	}
	return notice
}
