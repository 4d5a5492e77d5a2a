package query

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"notegate/internal/domain"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// candidate is a note that may belong in a listing.
type candidate = schema.IndexEntry

type candidates = iter.Seq2[candidate, error]

func positionOf(c candidate) domain.Position { return domain.Position{Stamp: c.Stamp, ID: c.Note.ID} }

// comparePositions orders positions as the indexes do, newest first.
func comparePositions(a, b domain.Position) int {
	return cmp.Or(cmp.Compare(b.Stamp, a.Stamp), cmp.Compare(b.ID, a.ID))
}

// listing finds the candidates of one request.
type listing struct {
	*Finder
	org   schema.OrgKeys
	order domain.NoteOrder
	// after, unless it is zero, is the position that the listing has reached.
	after domain.Position
	// named, if there are any, are the only notes to consider.
	named  []string
	grants *grantSets
	// wanted is how many candidates will probably be asked for.
	wanted int
}

// candidates yields notes in order, each once, reading no further than it is asked to.
func (p *listing) candidates(ctx context.Context) candidates {
	propose := p.proposeAll
	switch {
	case len(p.named) > 0:
		propose = p.proposeNamed
	case len(p.grants.identities) > 0:
		propose = p.proposeGranted
	}
	return func(yield func(candidate, error) bool) {
		// Reads on both sides of an update can show a note in two positions.
		seen := map[string]bool{}
		err := propose(ctx, func(c candidate) bool {
			isRepeat := seen[c.Note.ID]
			seen[c.Note.ID] = true
			return isRepeat || yield(c, nil)
		})
		if err != nil {
			yield(candidate{}, err)
		}
	}
}

// index is the organization's, from the position reached.
func (p *listing) index() table.Range {
	index := p.org.NoteIndex(p.order)
	index.Limit = p.wanted
	if p.after != (domain.Position{}) {
		index.After = schema.StampAndID(p.after.Stamp, p.after.ID)
	}
	return index
}

func (p *listing) proposeAll(ctx context.Context, yield func(candidate) bool) error {
	for entry, err := range p.db.Scan(ctx, p.index()) {
		if err != nil || !yield(schema.IndexEntryOf(entry)) {
			return err
		}
	}
	return nil
}

func (p *listing) proposeNamed(ctx context.Context, yield func(candidate) bool) error {
	if err := p.grants.probe(ctx, p.named); err != nil {
		return err
	}
	isHidden := func(noteID string) bool { return !p.grants.has(noteID) }
	return p.proposeSorted(ctx, slices.DeleteFunc(slices.Clone(p.named), isHidden), yield)
}

// proposeSorted orders notes by their summaries, as the index would, and drops the deleted ones.
func (p *listing) proposeSorted(ctx context.Context, noteIDs []string, yield func(candidate) bool) error {
	notes, err := p.reader.IndexEntries(ctx, p.org, noteIDs, p.order)
	slices.SortFunc(notes, func(a, b candidate) int { return comparePositions(positionOf(a), positionOf(b)) })
	for _, c := range notes {
		isPast := p.after != (domain.Position{}) && comparePositions(positionOf(c), p.after) <= 0
		if !isPast && !yield(c) {
			break
		}
	}
	return err
}
