package store

import (
	"context"
	"iter"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// get returns one row, or nil.
func (s *Store) get(ctx context.Context, key table.Key) (*table.Row, error) {
	rows, err := s.table.Get(ctx, key)
	if err != nil {
		return nil, err
	}
	return rows[0], nil
}

// first returns the first row of a range, or nil.
func (s *Store) first(ctx context.Context, r table.Range) (*table.Row, error) {
	r.Limit = 1
	for row, err := range s.scan(ctx, r) {
		return row, err
	}
	return nil, nil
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
			page := pages[0]
			for i := range page.Rows {
				if !yield(&page.Rows[i], nil) {
					return
				}
			}
			if page.Next == "" {
				return
			}
			r.After = page.Next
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
		kept = append(kept, row)
		if len(kept) == window.Limit {
			break
		}
	}
	return kept, nil
}
