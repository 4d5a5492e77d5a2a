package wordcache

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"

	"notegate/internal/domain"
	"notegate/internal/search"
	"notegate/internal/search/analysis"
	"notegate/internal/store/kv"
	"notegate/internal/store/reader"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

const (
	// refreshOverlap is how far a write's stamp may lie before a read that missed it: the 24 seconds that a request
	// may take, and 20 by which two clocks may differ.
	refreshOverlap = 45 * time.Second
	// reloadInterval bounds how long a process misses what leaves no trace at the top of the index: an import or a repair.
	reloadInterval = schema.NoticeLifetime / 3
)

// Index is a copy in memory of an organization's recent index, with the words of its notes.
type Index struct {
	db  *kv.DB
	org schema.OrgKeys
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
	number uint64
	// began is in Unix microseconds, and commits is the table's count at that time.
	began   int64
	commits uint64
	// loaded is when the last one began that read everything.
	loaded int64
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
func (x *Index) Rank(query *search.Query, view search.View, most int) *search.Ranking {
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

// refresh brings in every write that was answered before it was called.
func (x *Index) refresh(ctx context.Context) error {
	begunBefore := x.refreshes.Load()
	if err := x.refreshing.Acquire(ctx, 1); err != nil {
		return err
	}
	defer x.refreshing.Release(1)
	if x.last.number > begunBefore {
		return nil // Another search began one after this call, which serves both.
	}

	next := refresh{
		number:  x.refreshes.Add(1),
		began:   x.db.NowMicros(),
		commits: x.db.Commits(),
		loaded:  x.last.loaded,
	}
	age := next.began - x.last.loaded
	var err error
	switch {
	case age < 0 || age >= reloadInterval.Microseconds():
		next.loaded, err = x.reload(ctx, next)
	case next.commits != 0 && next.commits == x.last.commits:
		return nil
	default:
		since := x.last.began - refreshOverlap.Microseconds()
		err = x.read(ctx, next, x.org.WrittenSince(since), x.org.NoticesSince(since))
	}
	if err == nil {
		x.last = next
	}
	return err
}

// reload reads everything and drops the rest. It keeps the words that were worked out, which were dear.
func (x *Index) reload(ctx context.Context, this refresh) (loaded int64, _ error) {
	if err := x.read(ctx, this, x.org.WrittenSince(0)); err != nil {
		return 0, err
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

// read takes in index entries and notices, side by side. It goes from old to new, the way that an update moves a
// note, so that no note can slip past it.
func (x *Index) read(ctx context.Context, this refresh, ranges ...table.Range) error {
	for len(ranges) > 0 {
		pages, err := x.db.Query(ctx, ranges...)
		if err != nil {
			return err
		}
		var unfinished []table.Range
		for i, page := range pages {
			if err := x.add(page.Rows, this.number); err != nil {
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

func (x *Index) add(rows []table.Row, seen uint64) error {
	if len(rows) == 0 {
		return nil
	}
	return x.change(func() {
		for i := range rows {
			if notice := schema.NoticeOf(&rows[i]); notice != nil {
				x.notes.Remove(notice.Note.ID, notice.Version)
			} else {
				x.put(schema.IndexEntryOf(&rows[i]), seen)
			}
		}
	})
}

func (x *Index) put(entry schema.IndexEntry, seen uint64) {
	note := search.Note{
		ID:             entry.Note.ID,
		Version:        entry.Stamp,
		Bytes:          entry.Bytes,
		HasStoredWords: entry.Version != 0 && entry.Words == "" && schema.IsWorthAWordsRow(entry.Bytes),
		Seen:           seen,
	}
	x.notes.Put(note, func() *analysis.Words { return analysis.ParseWords(entry.Words) })
}

// loadOnly takes in the named notes, without their words.
func (x *Index) loadOnly(ctx context.Context, noteIDs []string) error {
	entries, err := reader.New(x.db).IndexEntries(ctx, x.org, noteIDs, domain.ByUpdate)
	if err != nil {
		return err
	}
	return x.change(func() {
		for _, entry := range entries {
			x.put(entry, 0)
		}
	})
}
