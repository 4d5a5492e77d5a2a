package store

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// candidate is a note that may belong in a listing.
type candidate struct {
	noteKeys
	// stamp is its place in the listing's order.
	stamp int64
	bytes int
	// version is that of its text, or 0 if the first release wrote it: then it has neither a snippet nor stored words.
	version int64
}

func (c candidate) place() domain.Place { return domain.Place{Stamp: c.stamp, ID: c.id} }

// comparePlaces orders places as the indexes do, newest first.
func comparePlaces(a, b domain.Place) int {
	return cmp.Or(cmp.Compare(b.Stamp, a.Stamp), cmp.Compare(b.ID, a.ID))
}

func indexed(org orgKeys, entry *table.Row) candidate {
	return candidate{
		noteKeys: org.note(idAfterStamp(entry.Sort)),
		stamp:    stampBeforeID(entry.Sort),
		bytes:    int(numberOf(entry, "bytes")),
		version:  entry.Version,
	}
}

func summarized(note noteKeys, summary *table.Row, order domain.NoteOrder) candidate {
	c := candidate{noteKeys: note, stamp: summary.Version, bytes: int(numberOf(summary, "bytes"))}
	if order == domain.ByCreation {
		c.stamp = numberOf(summary, "created_at")
	}
	if hasSnippet(summary) {
		c.version = summary.Version
	}
	return c
}

type candidates = iter.Seq2[candidate, error]

// proposal finds the candidates of one listing.
type proposal struct {
	store *Store
	org   orgKeys
	order domain.NoteOrder
	// after, unless it is zero, is the place that the listing has reached.
	after domain.Place
	// named, if there are any, are the only notes to consider.
	named []string
	held  *holdings
	// wanted is how many candidates will probably be asked for.
	wanted int
}

// candidates yields notes in order, each once, reading no further than it is asked to.
func (p *proposal) candidates(ctx context.Context) candidates {
	propose := p.proposeAll
	switch {
	case len(p.named) > 0:
		propose = p.proposeNamed
	case len(p.held.identities) > 0:
		propose = p.proposeHeld
	}
	return func(yield func(candidate, error) bool) {
		// Reads on both sides of an update can show a note in two places.
		seen := map[string]bool{}
		err := propose(ctx, func(c candidate) bool {
			isRepeat := seen[c.id]
			seen[c.id] = true
			return isRepeat || yield(c, nil)
		})
		if err != nil {
			yield(candidate{}, err)
		}
	}
}

// index is the organization's, from the place reached.
func (p *proposal) index() table.Range {
	index := p.org.noteIndex(p.order)
	index.Limit = p.wanted
	if p.after != (domain.Place{}) {
		index.After = stampedSort(p.after.Stamp, p.after.ID)
	}
	return index
}

func (p *proposal) proposeAll(ctx context.Context, yield func(candidate) bool) error {
	for entry, err := range p.store.scan(ctx, p.index()) {
		if err != nil || !yield(indexed(p.org, entry)) {
			return err
		}
	}
	return nil
}

func (p *proposal) proposeNamed(ctx context.Context, yield func(candidate) bool) error {
	if err := p.held.probe(ctx, p.named); err != nil {
		return err
	}
	isHidden := func(noteID string) bool { return !p.held.has(noteID) }
	return p.proposeSorted(ctx, slices.DeleteFunc(slices.Clone(p.named), isHidden), yield)
}

// proposeSorted orders notes by their summaries, as the index would, and drops the deleted ones.
func (p *proposal) proposeSorted(ctx context.Context, noteIDs []string, yield func(candidate) bool) error {
	notes, err := p.store.describe(ctx, p.org, noteIDs, p.order)
	slices.SortFunc(notes, func(a, b candidate) int { return comparePlaces(a.place(), b.place()) })
	for _, c := range notes {
		isPast := p.after != (domain.Place{}) && comparePlaces(c.place(), p.after) <= 0
		if !isPast && !yield(c) {
			break
		}
	}
	return err
}

// describe reads the summaries of the notes, and returns those that exist.
func (s *Store) describe(
	ctx context.Context, org orgKeys, noteIDs []string, order domain.NoteOrder,
) ([]candidate, error) {
	existing := make([]candidate, 0, len(noteIDs))
	for batch := range slices.Chunk(noteIDs, maxBatchNotes) {
		keys := make([]table.Key, len(batch))
		for i, noteID := range batch {
			keys[i] = org.note(noteID).row(summarySort)
		}
		summaries, err := s.table.Get(ctx, keys...)
		if err != nil {
			return nil, err
		}
		for i, summary := range summaries {
			if summary != nil {
				existing = append(existing, summarized(org.note(batch[i]), summary, order))
			}
		}
	}
	return existing, nil
}
