package store

import (
	"context"

	"notegate/internal/admission"
	"notegate/internal/domain"
	"notegate/internal/table"
)

// An earlier version is two rows, so that listing versions reads no body: one
// that describes it, and one with its text. Only time and erasure remove them.

// saveVersion keeps a content row that the same transaction replaces or deletes.
func (s *Store) saveVersion(keys noteKeys, content *table.Row) []table.Action {
	if s.retention == 0 {
		return nil
	}
	history := keys.history()
	described := s.retained(table.Row{
		Key:     history.version(content.Version),
		Version: content.Version,
		Attrs:   revisionAttrs(content),
	})
	text := table.Row{
		Key:     history.text(content.Version),
		Version: content.Version,
		Expires: described.Expires,
		Attrs:   table.Attrs{{"body", content.Attrs.Get("body")}},
	}
	return []table.Action{table.Put(described), table.Put(text)}
}

// dropVersion is saveVersion's opposite.
func dropVersion(keys noteKeys, stamp int64) []table.Action {
	return []table.Action{table.Delete(keys.history().version(stamp)), table.Delete(keys.history().text(stamp))}
}

// retained starts the time for which a row of the history is kept.
func (s *Store) retained(row table.Row) table.Row {
	now := s.now()
	row.Attrs = withTime(row.Attrs, "kept_since", now)
	row.Expires = now.Add(s.retention).UnixMicro()
	return row
}

// isKept goes by the lesser of today's setting and the one that the row was written under.
func (s *Store) isKept(row *table.Row) bool {
	return row.Live(s.now().UnixMicro()) && s.isWithinRetention(row)
}

func (s *Store) isWithinRetention(row *table.Row) bool {
	return s.retention > 0 && s.now().Before(timeOf(row, "kept_since").Add(s.retention))
}

// lineage says where a note's history stands. Any of its rows may be nil.
type lineage struct {
	keys noteKeys
	// summary is there while the note is live, and deletion while it can be restored.
	summary, deletion *table.Row
	// erasure is there while the versions below its own are being erased.
	erasure *table.Row
}

func (s *Store) readLineage(ctx context.Context, keys noteKeys) (lineage, error) {
	history := keys.history()
	rows, err := s.table.Get(ctx, keys.row(summarySort), history.deletion(), history.erasure())
	if err != nil {
		return lineage{}, err
	}
	return lineage{keys: keys, summary: rows[0], deletion: rows[1], erasure: rows[2]}, nil
}

// findLineage is readLineage for a note that must be live or among the deleted.
func (s *Store) findLineage(ctx context.Context, keys noteKeys) (lineage, error) {
	line, err := s.readLineage(ctx, keys)
	if err == nil && !line.isLive() && !s.isKept(line.deletion) {
		return lineage{}, domain.ErrNoteNotFound
	}
	return line, err
}

func (l lineage) isLive() bool { return l.summary != nil }

// latest is the stamp of the current version, or of the one that was deleted.
func (l lineage) latest() int64 {
	if l.isLive() {
		return l.summary.Version
	}
	if l.deletion == nil {
		return 0
	}
	return numberOf(l.deletion, "latest")
}

// lastSaved is the stamp of the version that went into the history last, or 0.
func (l lineage) lastSaved() int64 {
	switch {
	case l.isLive():
		return numberOf(l.summary, "replaces")
	case l.deletion != nil:
		return l.latest()
	default:
		return 0
	}
}

func (l lineage) isErased(stamp int64) bool {
	return l.erasure != nil && stamp < l.erasure.Version
}

// Versions returns up to limit versions of a note without their bodies, newest first, and the place that follows them.
func (s *Store) Versions(
	ctx context.Context, org, noteID string, after domain.Place, limit int,
) ([]domain.Revision, domain.Place, error) {
	line, err := s.findLineage(ctx, inOrg(org).note(noteID))
	if err != nil {
		return nil, domain.Place{}, err
	}
	var revisions []domain.Revision
	below := line.latest() + 1
	switch {
	case after.Stamp != 0:
		below = min(below, after.Stamp)
	case line.isLive():
		current, err := s.describeCurrent(ctx, line)
		if err != nil {
			return nil, domain.Place{}, err
		}
		revisions = append(revisions, current)
		below = toMicros(current.WrittenAt)
	}

	span := line.keys.history().versionsBelow(below)
	span.Limit = limit + 1
	for row, err := range s.scan(ctx, span) {
		if err != nil {
			return nil, domain.Place{}, err
		}
		if line.isErased(row.Version) || !s.isWithinRetention(row) {
			break // The same holds for all that are older.
		}
		if s.isKept(row) {
			revisions = append(revisions, revisionOf(row))
		}
		if len(revisions) > limit {
			break
		}
	}
	revisions, next := domain.CutPage(revisions, limit, func(last domain.Revision) domain.Place {
		return domain.Place{Stamp: toMicros(last.WrittenAt)}
	})
	return revisions, next, nil
}

func (s *Store) describeCurrent(ctx context.Context, line lineage) (domain.Revision, error) {
	if hasRevisionAttrs(line.summary) {
		return revisionOf(line.summary), nil
	}
	content, err := s.get(ctx, line.keys.row(contentSort))
	if err != nil {
		return domain.Revision{}, err
	}
	if content == nil {
		return domain.Revision{}, domain.ErrNoteNotFound
	}
	revision := revisionOf(content)
	revision.Body = ""
	return revision, nil
}

// Version returns one version of a note, with its body.
func (s *Store) Version(ctx context.Context, org, noteID string, version domain.Version) (domain.Revision, error) {
	line, err := s.findLineage(ctx, inOrg(org).note(noteID))
	if err != nil {
		return domain.Revision{}, err
	}
	return s.readVersion(ctx, line, version)
}

func (s *Store) readVersion(ctx context.Context, line lineage, version domain.Version) (domain.Revision, error) {
	written, ok := version.WrittenAt()
	stamp := toMicros(written)
	if !ok || stamp > line.latest() || line.isErased(stamp) {
		return domain.Revision{}, domain.ErrVersionNotFound
	}
	if line.isLive() && stamp == line.latest() {
		content, err := s.get(ctx, line.keys.row(contentSort))
		if err != nil {
			return domain.Revision{}, err
		}
		if table.VersionIs(stamp).Holds(content) {
			return revisionOf(content), admission.Need(ctx, textBytes(content))
		}
		// It was replaced a moment ago, and so is in the history now.
	}

	history := line.keys.history()
	rows, err := s.table.Get(ctx, history.version(stamp), history.text(stamp))
	if err != nil {
		return domain.Revision{}, err
	}
	described, text := rows[0], rows[1]
	if !s.isKept(described) || text == nil {
		return domain.Revision{}, domain.ErrVersionNotFound
	}
	revision := revisionOf(described)
	revision.Body = text.Attrs.Get("body")
	return revision, admission.Need(ctx, textBytes(text))
}
