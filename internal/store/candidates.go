package store

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// fewGrants is how many summaries are cheaper to fetch than a page of an index.
const fewGrants = 200

// candidate is a note that may belong in a listing.
type candidate struct {
	noteKeys
	bytes int
}

type candidates = iter.Seq2[candidate, error]

// candidates yields notes in the query's order, reading no further than it is asked to.
func (s *Store) candidates(ctx context.Context, org orgKeys, query domain.NoteQuery) candidates {
	return func(yield func(candidate, error) bool) {
		propose := s.proposeAll
		if len(query.GrantedTo) > 0 {
			propose = s.proposeGranted
		}
		if err := propose(ctx, org, query, func(c candidate) bool { return yield(c, nil) }); err != nil {
			yield(candidate{}, err)
		}
	}
}

func (s *Store) proposeAll(ctx context.Context, org orgKeys, query domain.NoteQuery, yield func(candidate) bool) error {
	index := org.noteIndex(query.Order)
	index.Limit = query.Offset + query.Limit
	for row, err := range s.scan(ctx, index) {
		if err != nil || !yield(indexed(org, row)) {
			return err
		}
	}
	return nil
}

// proposeGranted orders the notes of an identity without an index of its own,
// which every update would have to write once for each grant.
func (s *Store) proposeGranted(
	ctx context.Context,
	org orgKeys,
	query domain.NoteQuery,
	yield func(candidate) bool,
) error {
	granted, err := s.heldByAll(ctx, org, query.GrantedTo)
	if err != nil {
		return err
	}
	// An identity that holds many notes usually fills its page from the top of the organization's index.
	if len(granted) > fewGrants {
		index := org.noteIndex(query.Order)
		index.Limit = 4 * len(granted)
		top, err := s.table.Query(ctx, index)
		if err != nil {
			return err
		}
		for i := range top[0].Rows {
			if c := indexed(org, &top[0].Rows[i]); granted[c.id] {
				delete(granted, c.id)
				if !yield(c) {
					return nil
				}
			}
		}
	}
	rest, err := s.inOrder(ctx, org, granted, query.Order)
	for _, c := range rest {
		if !yield(c) {
			break
		}
	}
	return err
}

func indexed(org orgKeys, entry *table.Row) candidate {
	_, noteID, _ := strings.Cut(entry.Sort, "#")
	return candidate{noteKeys: org.note(noteID), bytes: int(numberOf(entry, "bytes"))}
}

// heldByAll returns the ids of the notes on which each of the identities has a rule.
func (s *Store) heldByAll(ctx context.Context, org orgKeys, identityIDs []string) (map[string]bool, error) {
	var common map[string]bool
	for _, identityID := range identityIDs {
		held, now := map[string]bool{}, s.now().UnixMicro()
		for row, err := range s.scan(ctx, org.identity(identityID).holdings()) {
			if err != nil {
				return nil, err
			}
			if noteID := strings.TrimPrefix(
				row.Sort,
				holdingPrefix,
			); row.Live(now) &&
				(common == nil || common[noteID]) {
				held[noteID] = true
			}
		}
		common = held
	}
	return common, nil
}

// inOrder sorts notes by their summaries, as the index would, and drops the deleted ones.
func (s *Store) inOrder(
	ctx context.Context,
	org orgKeys,
	noteIDs map[string]bool,
	order domain.NoteOrder,
) ([]candidate, error) {
	type stamped struct {
		*candidate
		stamp int64
	}
	notes, keys := make([]candidate, 0, len(noteIDs)), make([]table.Key, 0, len(noteIDs))
	for noteID := range noteIDs {
		note := org.note(noteID)
		notes, keys = append(notes, candidate{noteKeys: note}), append(keys, note.row(summarySort))
	}
	summaries, err := s.table.Get(ctx, keys...)
	if err != nil {
		return nil, err
	}
	existing := make([]stamped, 0, len(notes))
	for i, summary := range summaries {
		if summary == nil {
			continue
		}
		notes[i].bytes = int(numberOf(summary, "bytes"))
		stamp := summary.Version
		if order == domain.ByCreation {
			stamp = numberOf(summary, "created_at")
		}
		existing = append(existing, stamped{&notes[i], stamp})
	}
	slices.SortFunc(
		existing,
		func(a, b stamped) int { return cmp.Or(cmp.Compare(b.stamp, a.stamp), cmp.Compare(b.id, a.id)) },
	)
	ordered := make([]candidate, len(existing))
	for i, note := range existing {
		ordered[i] = *note.candidate
	}
	return ordered, nil
}
