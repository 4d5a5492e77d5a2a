package wordcache

import (
	"context"
	"slices"

	"notegate/internal/domain"
	"notegate/internal/search"
	"notegate/internal/search/analysis"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// reloadInterval bounds how long a process misses what leaves no trace at the top of the index: an import or a repair.
const reloadInterval = schema.NoticeLifetime / 3

// refresh is one reading of the top of the index that came to its end.
type refresh struct {
	number uint64
	// began is in Unix microseconds, and commits is the table's count at that time.
	began   int64
	commits uint64
}

// refresh brings in the notes in view, with every write that was answered before it was called.
func (x *Index) refresh(ctx context.Context, view *search.View) error {
	begunBefore := x.refreshes.Load()
	if err := x.refreshing.Acquire(ctx, 1); err != nil {
		return err
	}
	defer x.refreshing.Release(1)
	// Another search may have begun one after this call, which serves both.
	if x.last.number <= begunBefore {
		if err := x.readChanges(ctx); err != nil {
			return err
		}
	}
	view.SeenSince = x.loaded.since.number
	return x.load(ctx, view)
}

// readChanges keeps fresh what has been loaded, or now and then lets it all be loaded again.
func (x *Index) readChanges(ctx context.Context) (err error) {
	next := refresh{number: x.refreshes.Add(1), began: x.db.NowMicros(), commits: x.db.Commits()}
	switch age := next.began - x.loaded.since.began; {
	case age < 0 || age >= reloadInterval.Microseconds():
		// What was seen in the last interval stays, for the searches under way and for its words, which were dear.
		err = x.change(func() { x.notes.Sweep(x.loaded.since.number) })
		x.loaded = loaded{since: next, spaces: map[string]bool{}}
	case next.commits != 0 && next.commits == x.last.commits:
		return nil
	default:
		since := x.last.began - domain.MaxCommitLag.Microseconds()
		_, err = x.read(ctx, next.number, 0, x.org.WrittenSince("", since), x.org.NoticesSince(since))
	}
	if err == nil {
		x.last = next
	}
	return err
}

// read takes in index entries and notices, side by side, and reports whether it came to the end before a limit of
// rows, or 0. It goes from old to new, the way that an update moves a note, so that no note can slip past it.
func (x *Index) read(ctx context.Context, seen uint64, limit int, ranges ...table.Range) (bool, error) {
	for rows := 0; len(ranges) > 0; {
		if limit > 0 && rows >= limit {
			return false, nil
		}
		ranges[0].Limit = max(limit-rows, 0)
		// Each page may be a megabyte.
		atOnce := min(len(ranges), pagesAtOnce)
		batch, unfinished := ranges[:atOnce], slices.Clone(ranges[atOnce:])
		pages, err := x.db.Query(ctx, batch...)
		if err != nil {
			return false, err
		}
		for i, page := range pages {
			rows += len(page.Rows)
			if err := x.add(page.Rows, seen); err != nil {
				return false, err
			}
			if page.Next != "" {
				batch[i].After = page.Next
				unfinished = append(unfinished, batch[i])
			}
		}
		ranges = unfinished
	}
	return true, nil
}

func (x *Index) add(rows []table.Row, seen uint64) error {
	if len(rows) == 0 {
		return nil
	}
	return x.change(func() {
		for i := range rows {
			switch notice := schema.NoticeOf(&rows[i]); {
			case notice == nil:
				x.put(schema.IndexEntryOf(&rows[i]), seen)
			case notice.Moved != nil:
				x.put(*notice.Moved, seen)
			default:
				x.notes.Remove(notice.Note.ID, notice.Version)
			}
		}
	})
}

func (x *Index) put(entry schema.IndexEntry, seen uint64) {
	x.notes.Put(noteOf(entry, seen), func() *analysis.Words { return analysis.ParseWords(entry.Words) })
}

func noteOf(entry schema.IndexEntry, seen uint64) search.Note {
	return search.Note{
		ID:             entry.Note.ID,
		Version:        entry.Version,
		SpaceID:        entry.SpaceID,
		ChangedAt:      entry.ChangedAt(),
		Bytes:          entry.Bytes,
		HasStoredWords: !entry.IsBare && entry.Words == "" && schema.IsWorthAWordsRow(entry.Bytes),
		Seen:           seen,
	}
}
