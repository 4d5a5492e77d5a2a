package store

import (
	"context"
	"errors"
	"slices"

	"notegate/internal/domain"
	"notegate/internal/search"
)

// passingIndexBytes is the room that a search asks for when it builds an index for itself alone.
const passingIndexBytes = 2 * maxBatchBytes

// Search returns the notes that match best, best first.
//
// An index of the organization's words ranks the notes that the identities hold, as if there were no others. Each of
// the best is then read with its rules, and that read alone decides whether it is shown.
func (s *Store) Search(ctx context.Context, org string, query domain.SearchQuery) ([]domain.Summary, error) {
	keys := inOrg(org)
	held := s.newHoldings(keys, query.GrantedTo)
	f := &finder{store: s, org: keys, query: search.ParseQuery(query.Text), held: held}
	if f.query.IsEmpty() {
		return nil, nil
	}
	// The holdings come first, so that the index is never older than a grant.
	if err := held.readAll(ctx); err != nil {
		return nil, err
	}
	if len(query.GrantedTo) > 0 {
		f.view = held.noteIDs
	}

	err := f.useKeptIndex(ctx)
	if errors.Is(err, errNotKept) {
		err = f.usePassingIndex(ctx)
	}
	if err != nil {
		return nil, err
	}
	return f.best(ctx, query.Limit)
}

// finder is one search.
type finder struct {
	store *Store
	org   orgKeys
	query *search.Query
	held  *holdings
	// view is nil for the whole organization.
	view  search.View
	index *wordIndex
	room  workspace
}

func (f *finder) useKeptIndex(ctx context.Context) (err error) {
	f.index, err = f.store.kept.of(f.store, f.org)
	if err != nil {
		return err
	}
	if err := f.index.refresh(ctx); err != nil {
		return err
	}
	return f.index.complete(ctx, f.view, &f.room)
}

// usePassingIndex serves an organization that the process has no room to keep. It holds only the query's words.
func (f *finder) usePassingIndex(ctx context.Context) error {
	f.index = f.store.newWordIndex(f.org, f.query)
	if err := f.room.reserve(ctx, passingIndexBytes); err != nil {
		return err
	}
	var err error
	if f.view != nil && f.held.count() <= firstHoldings {
		err = f.index.loadOnly(ctx, slices.Collect(f.held.noteIDs))
	} else {
		err = f.index.refresh(ctx)
	}
	if err != nil {
		return err
	}
	return f.index.complete(ctx, f.view, &f.room)
}

// hit is a note that was read, with the score of its text.
type hit struct {
	search.Hit
	summary domain.Summary
}

// best reads the notes that the index ranks highest. If some are gone, or worse than it said, it tries twice as many.
func (f *finder) best(ctx context.Context, limit int) ([]domain.Summary, error) {
	for tried := limit; ; tried *= 2 {
		ranking := f.index.rank(f.query, f.view, tried)
		hits, err := f.judge(ctx, ranking)
		if err != nil {
			return nil, err
		}
		isAll := len(ranking.Hits) < tried
		if isAll || len(hits) >= limit && hits[limit-1].Score >= ranking.Hits[tried-1].Score {
			summaries := make([]domain.Summary, min(limit, len(hits)))
			for i := range summaries {
				summaries[i] = hits[i].summary
			}
			return summaries, nil
		}
	}
}

// judge reads the notes of a ranking, and returns those that may be shown and do match, best first.
func (f *finder) judge(ctx context.Context, ranking *search.Ranking) ([]hit, error) {
	glimpses := make([]*glimpse, len(ranking.Hits))
	ranked := make(map[string]search.Note, len(ranking.Hits))
	for i, note := range ranking.Hits {
		c := candidate{noteKeys: f.org.note(note.ID), bytes: note.Bytes, version: note.Version}
		glimpses[i] = f.held.glimpse(c, contentSort)
		ranked[note.ID] = note.Note
	}

	var hits []hit
	var gone []search.Note
	err := f.held.look(ctx, &f.room, glimpses, func(g *glimpse) {
		if g.isGone {
			gone = append(gone, ranked[g.id])
		}
		if g.text == nil {
			f.held.drop(g.id)
			return
		}
		score, snippet := ranking.Judge(g.text.Attrs.Get("title"), g.text.Attrs.Get("body"))
		if score > 0 {
			scored := search.Hit{Note: search.Note{ID: g.id, Version: g.version}, Score: score}
			hits = append(hits, hit{Hit: scored, summary: g.summary(snippet)})
		}
	})
	f.index.forget(gone)
	slices.SortFunc(hits, func(a, b hit) int { return search.Compare(a.Hit, b.Hit) })
	return hits, err
}
