package store

import (
	"unicode/utf8"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// contentRow has title and body together, so that no read sees half an update.
func contentRow(keys noteKeys, note domain.Note, writer domain.Actor) *table.Row {
	attrs := table.Attrs{{"created_by", note.CreatedBy}, {"body", note.Body}}
	attrs = withText(attrs, "title", note.Title)
	attrs = withTime(attrs, "created_at", note.CreatedAt)
	attrs = withActor(attrs, writer)
	return &table.Row{Key: keys.row(contentSort), Version: toMicros(note.UpdatedAt), Attrs: attrs}
}

// textBytes is the size of the title and body in a row, which may be nil.
func textBytes(row *table.Row) int {
	if row == nil {
		return 0
	}
	return len(row.Attrs.Get("title")) + len(row.Attrs.Get("body"))
}

// revisionAttrs describe a content row without its body, for the summary and the history.
func revisionAttrs(content *table.Row) table.Attrs {
	attrs := table.Attrs{
		numberAttr("bytes", int64(textBytes(content))),
		numberAttr("characters", int64(utf8.RuneCountInString(content.Attrs.Get("body")))),
	}
	attrs = withText(attrs, "title", textOf(content, "title"))
	attrs = withText(attrs, "replaces", textOf(content, "replaces"))
	return withActor(attrs, actorOf(content))
}

// hasRevisionAttrs is false for a summary that the first release wrote.
func hasRevisionAttrs(row *table.Row) bool {
	_, has := row.Attrs.Lookup("characters")
	return has
}

// revisionOf reads a content row, or one with revisionAttrs.
func revisionOf(row *table.Row) domain.Revision {
	revision := domain.Revision{
		Text:       domain.Text{Title: textOf(row, "title"), Body: row.Attrs.Get("body")},
		Characters: int(numberOf(row, "characters")),
		Writer:     actorOf(row),
		WrittenAt:  toTime(row.Version),
	}
	if !hasRevisionAttrs(row) {
		revision.Characters = utf8.RuneCountInString(revision.Body)
	}
	return revision
}

func versionAt(stamp int64) domain.Version { return domain.VersionAt(toTime(stamp)) }
