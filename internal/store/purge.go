package store

import (
	"context"

	"golang.org/x/sync/errgroup"

	"notegate/internal/table"
)

// purgeWorkers is low because the rows share a partition, and so its write capacity.
const purgeWorkers = 8

// purge hands a range to remove in chunks, several at a time, and repeats a chunk that loses a race.
func (s *Store) purge(
	ctx context.Context,
	span table.Range,
	chunkSize int,
	remove func(context.Context, []*table.Row) error,
) error {
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(purgeWorkers)
	start := func(chunk []*table.Row) {
		workers.Go(func() error {
			return s.settle(ctx, chunk[0].Key, func() error { return remove(ctx, chunk) })
		})
	}

	var chunk []*table.Row
	var scanErr error
	for row, err := range s.scan(ctx, span) {
		if err != nil {
			scanErr = err
			break
		}
		chunk = append(chunk, row)
		if len(chunk) == chunkSize {
			start(chunk)
			chunk = nil
		}
	}
	if len(chunk) > 0 {
		start(chunk)
	}
	if err := workers.Wait(); err != nil {
		return err
	}
	return scanErr
}
