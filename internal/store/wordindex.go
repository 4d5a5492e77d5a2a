package store

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"

	"notegate/internal/domain"
	"notegate/internal/search"
	"notegate/internal/table"
)

const (
	// refreshOverlap is how far a write's stamp may lie before a read that missed it: the 24 seconds that a request
	// may take, and 20 by which two clocks may differ.
	refreshOverlap = 45 * time.Second
	// reloadInterval bounds how long a process misses what leaves no trace at the top of the index: an import, a
	// repair, or a deletion by the first release.
	reloadInterval = 5 * time.Minute
)

// wordIndex is a copy in memory of an organization's recent index, with the words of its notes.
type wordIndex struct {
	store *Store
	org   orgKeys
	// resized is told the size after each change. Its error ends the work.
	resized func(bytes int) error

	mu    sync.RWMutex
	notes *search.Index

	// completing lets one search at a time read what is lacking, so that it is read once.
	completing *semaphore.Weighted
	// refreshing does the same for the top of the index, and guards last.
	refreshing *semaphore.Weighted
	refreshes  atomic.Uint64
	last       refresh
}

// refresh is one reading of the index that came to its end.
type refresh struct {
	number  uint64
	began   time.Time
	commits uint64
	// loaded is when the last one began that read everything.
	loaded time.Time
}

// newWordIndex returns an empty index. Given a query, it keeps only that one's words.
func (s *Store) newWordIndex(org orgKeys, only *search.Query) *wordIndex {
	return &wordIndex{
		store:      s,
		org:        org,
		resized:    func(int) error { return nil },
		notes:      search.NewIndex(only),
		completing: semaphore.NewWeighted(1),
		refreshing: semaphore.NewWeighted(1),
	}
}

// change applies a change to the notes, and accounts for it.
func (x *wordIndex) change(apply func()) error {
	x.mu.Lock()
	defer x.mu.Unlock()
	apply()
	return x.resized(x.notes.Bytes())
}

func (x *wordIndex) rank(query *search.Query, view search.View, most int) *search.Ranking {
	x.mu.RLock()
	defer x.mu.RUnlock()
	return x.notes.Rank(query, view, most)
}

func (x *wordIndex) forget(gone []search.Note) {
	if len(gone) == 0 {
		return
	}
	x.mu.Lock()
	defer x.mu.Unlock()
	for _, note := range gone {
		x.notes.Forget(note)
	}
}

// refresh brings in every write that was answered before it was called.
func (x *wordIndex) refresh(ctx context.Context) error {
	begunBefore := x.refreshes.Load()
	if err := x.refreshing.Acquire(ctx, 1); err != nil {
		return err
	}
	defer x.refreshing.Release(1)
	if x.last.number > begunBefore {
		return nil // Another search began one after this call, which serves both.
	}

	next := refresh{number: x.refreshes.Add(1), began: x.store.now(), commits: x.store.commits(), loaded: x.last.loaded}
	age := next.began.Sub(x.last.loaded)
	var err error
	switch {
	case next.commits != 0 && next.commits == x.last.commits:
		return nil
	case age < 0 || age >= reloadInterval:
		next.loaded, err = x.reload(ctx, next)
	default:
		err = x.read(ctx, x.last.began.Add(-refreshOverlap), next)
	}
	if err == nil {
		x.last = next
	}
	return err
}

// commits counts the writes to a table that only this process can reach. It is 0 for any other.
func (s *Store) commits() uint64 {
	if private, isPrivate := s.table.inner.(interface{ Commits() uint64 }); isPrivate {
		return private.Commits()
	}
	return 0
}

// reload reads everything and drops the rest. It keeps the words that were worked out, which were dear.
func (x *wordIndex) reload(ctx context.Context, this refresh) (loaded time.Time, _ error) {
	if err := x.read(ctx, time.Time{}, this); err != nil {
		return time.Time{}, err
	}
	err := x.change(func() {
		x.notes.Sweep(this.number)
		// An organization with no notes may be about to be imported, with old stamps.
		if x.notes.Len() > 0 {
			loaded = this.began
		}
	})
	return loaded, err
}

// read takes in the writes and deletions since a time. It goes from old to new, the way that an update moves a note,
// so that no note can slip past it.
func (x *wordIndex) read(ctx context.Context, since time.Time, this refresh) error {
	// What was deleted before a reload began is not in the index that it reads.
	departedSince := since
	if since.IsZero() {
		departedSince = this.began.Add(-refreshOverlap)
	}
	ranges := []table.Range{x.org.indexSince(toMicros(since)), x.org.departuresSince(toMicros(departedSince))}
	for len(ranges) > 0 {
		pages, err := x.store.table.Query(ctx, ranges...)
		if err != nil {
			return err
		}
		var unfinished []table.Range
		for i, page := range pages {
			if err := x.absorb(page.Rows, this.number); err != nil {
				return err
			}
			if page.Next != "" {
				ranges[i].After = page.Next
				unfinished = append(unfinished, ranges[i])
			}
		}
		ranges = unfinished
	}
	return nil
}

func (x *wordIndex) absorb(rows []table.Row, seen uint64) error {
	if len(rows) == 0 {
		return nil
	}
	return x.change(func() {
		for i := range rows {
			row := &rows[i]
			if departed, isDeparture := row.Attrs.Lookup("note"); isDeparture {
				x.notes.Remove(departed, row.Version)
				continue
			}
			note := search.Note{
				ID:             idAfterStamp(row.Sort),
				Version:        stampBeforeID(row.Sort),
				Bytes:          int(numberOf(row, "bytes")),
				HasStoredWords: row.Version != 0,
				Seen:           seen,
			}
			x.notes.Put(note, func() *search.Words { return search.ParseWords(row.Attrs.Get("words")) })
		}
	})
}

// loadOnly takes in the named notes, without their words.
func (x *wordIndex) loadOnly(ctx context.Context, noteIDs []string) error {
	existing, err := x.store.describe(ctx, x.org, noteIDs, domain.ByUpdate)
	if err != nil {
		return err
	}
	return x.change(func() {
		for _, c := range existing {
			note := search.Note{ID: c.id, Version: c.stamp, Bytes: c.bytes, HasStoredWords: c.version != 0}
			x.notes.Put(note, func() *search.Words { return nil })
		}
	})
}

// complete gets the words that the notes in view still lack: from their rows of words, or else from their texts.
// Notes out of view cost nothing.
func (x *wordIndex) complete(ctx context.Context, view search.View, room *workspace) error {
	x.mu.RLock()
	lacking := x.notes.Lacking(view)
	x.mu.RUnlock()

	stored := slices.DeleteFunc(slices.Clone(lacking), func(note search.Note) bool { return !note.HasStoredWords })
	for batch, bytes := range batches(stored, func(note search.Note) int { return min(note.Bytes, maxWordsBytes) }) {
		if err := x.fill(ctx, batch, room, bytes, wordsSort); err != nil {
			return err
		}
	}
	for batch, bytes := range batches(x.stillLacking(lacking), func(note search.Note) int { return note.Bytes }) {
		if err := x.fill(ctx, batch, room, bytes, contentSort); err != nil {
			return err
		}
	}
	return nil
}

func (x *wordIndex) stillLacking(notes []search.Note) []search.Note {
	x.mu.RLock()
	defer x.mu.RUnlock()
	return slices.DeleteFunc(slices.Clone(notes), func(note search.Note) bool { return !x.notes.Lacks(note) })
}

// fill reads one kind of row for a batch of notes, and takes their words from it.
func (x *wordIndex) fill(ctx context.Context, notes []search.Note, room *workspace, bytes int, sort string) error {
	// The room comes first: those who have some must never wait for one who waits for it.
	if err := room.reserve(ctx, bytes); err != nil {
		return err
	}
	if err := x.completing.Acquire(ctx, 1); err != nil {
		return err
	}
	defer x.completing.Release(1)

	notes = x.stillLacking(notes)
	keys := make([]table.Key, len(notes))
	for i, note := range notes {
		keys[i] = x.org.note(note.ID).row(sort)
	}
	rows, err := x.store.table.Get(ctx, keys...)
	for i := 0; i < len(rows) && err == nil; i++ {
		if sort == wordsSort {
			err = x.takeStoredWords(notes[i], rows[i])
		} else {
			err = x.takeText(notes[i], rows[i])
		}
	}
	return err
}

func (x *wordIndex) takeStoredWords(note search.Note, words *table.Row) error {
	if words == nil || words.Version != note.Version {
		return nil
	}
	parsed := search.ParseWords(words.Attrs.Get("words"))
	return x.change(func() { x.notes.Put(note, func() *search.Words { return parsed }) })
}

// takeText believes the content over the index entry.
func (x *wordIndex) takeText(note search.Note, content *table.Row) error {
	if content == nil {
		return x.change(func() { x.notes.Forget(note) })
	}
	words := x.notes.WordsOf(content.Attrs.Get("title"), content.Attrs.Get("body"))
	return x.change(func() {
		if content.Version < note.Version {
			x.notes.Forget(note)
		}
		note.Version, note.Bytes = content.Version, textBytes(content)
		x.notes.Put(note, func() *search.Words { return words })
	})
}
