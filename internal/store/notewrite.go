package store

import (
	"context"

	"github.com/google/uuid"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// Permit decides from a note's rules whether a write may go ahead. If it
// returns a rule, the write lands only while that rule is unchanged.
type Permit func(rules []domain.Rule) (*domain.Rule, error)

// check returns the action, if any, that ties a write to its permission.
func (permit Permit) check(rows *noteRows) ([]table.Action, error) {
	rule, err := permit(rows.rules)
	if err != nil || rule == nil {
		return nil, err
	}
	return []table.Action{table.Check(rows.keys.grant(rule.IdentityID), table.VersionIs(toMicros(rule.ChangedAt)))}, nil
}

// CreateNote stores a note in one round trip, granted to grantee unless that is empty.
func (s *Store) CreateNote(
	ctx context.Context,
	by domain.Caller,
	title *string,
	body, grantee string,
) (domain.Note, error) {
	note := domain.Note{ID: uuid.NewString(), Org: by.Org, CreatedBy: by.ID, Title: title, Body: body}
	keys := inOrg(by.Org).note(note.ID)
	err := s.writeAccess(ctx, keys, by.Actor, domain.ErrNoteNotFound, func(w *accessWrite) error {
		w.createsNote, w.last = true, s.stampAfter(0)
		note.CreatedAt, note.UpdatedAt = toTime(w.last), toTime(w.last)
		w.add(table.Put(contentRow(keys, note)))
		w.add(putListing(keys, note)...)
		if grantee != "" {
			// The grantee is the caller, so if it is gone, so is its key.
			w.requireIdentity(grantee, domain.ErrUnauthenticated)
			rule, put := w.setRule(nil, domain.Grant{IdentityID: grantee})
			w.add(put)
			note.Rules = []domain.Rule{rule}
		}
		return nil
	})
	return note, err
}

// UpdateNote applies a change on top of the latest state of a note.
func (s *Store) UpdateNote(
	ctx context.Context,
	org, noteID string,
	change domain.NoteChange,
	permit Permit,
) (note domain.Note, err error) {
	keys := inOrg(org).note(noteID)
	err = s.settle(ctx, keys.row(contentSort), func() error {
		rows, err := s.readNote(ctx, keys, contentSort, afterGrants)
		if err != nil {
			return err
		}
		var exists bool
		if note, exists = rows.note(org); !exists {
			return domain.ErrNoteNotFound
		}
		actions, err := permit.check(rows)
		if err != nil || !change.Title.Set && !change.Body.Set {
			return err
		}
		note.Title, note.Body = change.Title.Or(note.Title), change.Body.Or(note.Body)
		note.UpdatedAt = toTime(s.stampAfter(rows.content.Version))
		actions = append(actions,
			table.Put(contentRow(keys, note)).If(table.Unchanged(rows.content)),
			table.Delete(keys.indexEntry(domain.ByUpdate, rows.content.Version)),
		)
		return s.table.Write(ctx, append(actions, putListing(keys, note)...)...)
	})
	return note, err
}

// contentRow has title and body together, so that no read sees half an update.
func contentRow(keys noteKeys, note domain.Note) table.Row {
	attrs := table.Attrs{{"created_by", note.CreatedBy}, {"body", note.Body}}
	attrs = withTime(withText(attrs, "title", note.Title), "created_at", note.CreatedAt)
	return table.Row{Key: keys.row(contentSort), Version: toMicros(note.UpdatedAt), Attrs: attrs}
}

// putListing writes the rows by which listings order and weigh a note without reading it.
func putListing(keys noteKeys, note domain.Note) []table.Action {
	size := len(note.Body)
	if note.Title != nil {
		size += len(*note.Title)
	}
	created, updated := toMicros(note.CreatedAt), toMicros(note.UpdatedAt)
	sized := numberAttr("bytes", int64(size))
	return []table.Action{
		table.Put(
			table.Row{
				Key:     keys.row(summarySort),
				Version: updated,
				Attrs:   table.Attrs{sized, numberAttr("created_at", created)},
			},
		),
		table.Put(table.Row{Key: keys.indexEntry(domain.ByUpdate, updated), Attrs: table.Attrs{sized}}),
		table.Put(table.Row{Key: keys.indexEntry(domain.ByCreation, created), Attrs: table.Attrs{sized}}),
	}
}

func deleteListing(keys noteKeys, summary *table.Row) []table.Action {
	return []table.Action{
		table.Delete(summary.Key).If(table.Unchanged(summary)),
		table.Delete(keys.indexEntry(domain.ByUpdate, summary.Version)),
		table.Delete(keys.indexEntry(domain.ByCreation, numberOf(summary, "created_at"))),
	}
}
