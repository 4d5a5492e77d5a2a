package wordcache

import (
	"context"

	"notegate/internal/domain"
	"notegate/internal/search"
	"notegate/internal/store/reader"
	"notegate/internal/table"
)

const (
	// fewNotes are read at once, without first asking their summaries how large they are.
	fewNotes = 24
	// entriesPerNote cost about half as much to read from an index as one note does by its key.
	entriesPerNote = 7
	pagesAtOnce    = 8
)

// loaded says which parts of the organization the index has read, since the refresh that began its interval.
type loaded struct {
	since  refresh
	whole  bool
	spaces map[string]bool
}

// load reads the notes in view that the index has not, so that a search pays for what it can see.
func (x *Index) load(ctx context.Context, view *search.View) error {
	if x.loaded.whole {
		return nil
	}
	if view.All {
		return x.loadWhole(ctx, 0)
	}
	if err := x.loadSpaces(ctx, view.SpaceIDs); err != nil {
		return err
	}
	noteIDs := x.unseen(view)
	if len(noteIDs) <= fewNotes {
		return x.loadTexts(ctx, noteIDs)
	}
	// The organization may be small beside them.
	if err := x.loadWhole(ctx, entriesPerNote*len(noteIDs)); err != nil || x.loaded.whole {
		return err
	}
	return x.loadSummaries(ctx, x.unseen(view))
}

func (x *Index) unseen(view *search.View) []string {
	x.mu.RLock()
	defer x.mu.RUnlock()
	return x.notes.Unseen(view)
}

// loadWhole reads the organization's index, or gives up at a limit of entries. It drops the notes that are not there.
func (x *Index) loadWhole(ctx context.Context, limit int) error {
	seen := x.refreshes.Add(1)
	isWhole, err := x.read(ctx, seen, limit, x.org.WrittenSince("", 0))
	if !isWhole {
		return err
	}
	return x.change(func() {
		x.notes.Sweep(seen)
		// An organization with no notes may be about to be imported, with old stamps.
		x.loaded.whole = x.notes.Len() > 0
	})
}

func (x *Index) loadSpaces(ctx context.Context, spaceIDs []string) error {
	var indexes []table.Range
	for _, spaceID := range spaceIDs {
		if !x.loaded.spaces[spaceID] {
			indexes = append(indexes, x.org.WrittenSince(spaceID, 0))
		}
	}
	if _, err := x.read(ctx, x.last.number, 0, indexes...); err != nil {
		return err
	}
	for _, spaceID := range spaceIDs {
		x.loaded.spaces[spaceID] = true
	}
	return nil
}

func (x *Index) loadTexts(ctx context.Context, noteIDs []string) error {
	keys := make([]table.Key, len(noteIDs))
	for i, noteID := range noteIDs {
		keys[i] = x.org.Note(noteID).Content()
	}
	rows, err := x.db.Get(ctx, keys...)
	for i := 0; i < len(rows) && err == nil; i++ {
		err = x.takeText(search.Note{ID: noteIDs[i], Seen: x.last.number}, rows[i])
	}
	return err
}

// loadSummaries takes in notes without their words.
func (x *Index) loadSummaries(ctx context.Context, noteIDs []string) error {
	entries, err := reader.New(x.db).IndexEntries(ctx, x.org, noteIDs, domain.ByUpdate)
	if err != nil {
		return err
	}
	return x.change(func() {
		for _, entry := range entries {
			x.put(entry, x.last.number)
		}
	})
}
