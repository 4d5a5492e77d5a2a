// Package store lays Notegate's data out in a table and changes it atomically.
// It keeps the data consistent; who may ask for what is decided elsewhere.
package store

import (
	"context"
	"iter"
	"sync/atomic"
	"time"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// Store is safe for concurrent use, also by many processes on one table.
type Store struct {
	table     *formatGuard
	now       func() time.Time
	lastStamp atomic.Int64
	turns     turns
}

// New returns a store on the table that tells the time by now.
func New(t table.Table, now func() time.Time) *Store {
	return &Store{table: &formatGuard{inner: t}, now: now}
}

// Now is the time by which the store judges expiry.
func (s *Store) Now() time.Time { return s.now() }

// stampAfter returns the time in microseconds, raised if need be to be above
// floor and new in this process. The floor covers for a clock elsewhere that is ahead.
func (s *Store) stampAfter(floor int64) int64 {
	for {
		last := s.lastStamp.Load()
		next := max(s.now().UnixMicro(), last+1)
		if s.lastStamp.CompareAndSwap(last, next) {
			return max(next, floor+1)
		}
	}
}

// get returns one row, or nil.
func (s *Store) get(ctx context.Context, key table.Key) (*table.Row, error) {
	rows, err := s.table.Get(ctx, key)
	if err != nil {
		return nil, err
	}
	return rows[0], nil
}

// scan yields a whole range. Its Limit is only the size of the first page.
func (s *Store) scan(ctx context.Context, r table.Range) iter.Seq2[*table.Row, error] {
	return func(yield func(*table.Row, error) bool) {
		for {
			pages, err := s.table.Query(ctx, r)
			if err != nil {
				yield(nil, err)
				return
			}
			for i := range pages[0].Rows {
				if !yield(&pages[0].Rows[i], nil) {
					return
				}
			}
			if r.After = pages[0].Next; r.After == "" {
				return
			}
			r.Limit = min(4*r.Limit, 1<<20)
		}
	}
}

// collect returns a window of rows; a Limit of 0 takes all the rest.
func collect(rows iter.Seq2[*table.Row, error], window domain.Window, budget *replyBudget) ([]*table.Row, error) {
	var kept []*table.Row
	for row, err := range rows {
		if err != nil {
			return nil, err
		}
		if window.Offset > 0 {
			window.Offset--
			continue
		}
		if err := budget.spendOn(row); err != nil {
			return nil, err
		}
		if kept = append(kept, row); len(kept) == window.Limit {
			break
		}
	}
	return kept, nil
}
