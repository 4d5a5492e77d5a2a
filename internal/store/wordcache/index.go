package wordcache

import (
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"notegate/internal/search"
	"notegate/internal/store/kv"
	"notegate/internal/store/schema"
)

// Index is a copy in memory of an organization's recent index, or of the parts that searches have needed, with the words of its notes.
type Index struct {
	db  *kv.DB
	org schema.OrgKeys
	// resized is told the size after each change. Its error ends the work.
	resized func(bytes int) error

	mu    sync.RWMutex
	notes *search.Index

	// completing lets one search at a time read what is lacking, so that it is read once.
	completing *semaphore.Weighted
	// refreshing does the same for the index entries, and guards last and loaded.
	refreshing *semaphore.Weighted
	refreshes  atomic.Uint64
	last       refresh
	loaded     loaded
}

// newIndex returns an empty index. Given a query, it keeps only that one's words.
func newIndex(db *kv.DB, org schema.OrgKeys, only *search.Query) *Index {
	return &Index{
		db:         db,
		org:        org,
		resized:    func(int) error { return nil },
		notes:      search.NewIndex(only),
		completing: semaphore.NewWeighted(1),
		refreshing: semaphore.NewWeighted(1),
	}
}

// change applies a change to the notes, and accounts for it.
func (x *Index) change(apply func()) error {
	x.mu.Lock()
	defer x.mu.Unlock()
	apply()
	return x.resized(x.notes.Bytes())
}

// Rank returns the best notes in view.
func (x *Index) Rank(query *search.Query, view *search.View, most int) *search.Ranking {
	x.mu.RLock()
	defer x.mu.RUnlock()
	return x.notes.Rank(query, view, most)
}

// Forget takes out notes that turned out to be gone.
func (x *Index) Forget(gone []search.Note) {
	if len(gone) == 0 {
		return
	}
	x.mu.Lock()
	defer x.mu.Unlock()
	for _, note := range gone {
		x.notes.Forget(note)
	}
}
