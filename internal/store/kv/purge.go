package kv

import (
	"context"

	"golang.org/x/sync/errgroup"

	"notegate/internal/table"
)

// purgeWorkers is low because the rows share a partition, and so its write capacity.
const purgeWorkers = 8

// Purge hands a range to remove in chunks, several at a time, and repeats a chunk that loses a race.
func (db *DB) Purge(
	ctx context.Context,
	span table.Range,
	chunkSize int,
	remove func(context.Context, []*table.Row) error,
) error {
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(purgeWorkers)
	start := func(chunk []*table.Row) {
		workers.Go(func() error {
			return db.RetryWrite(ctx, chunk[0].Key, func() error { return remove(ctx, chunk) })
		})
	}

	var chunk []*table.Row
	var scanErr error
	for row, err := range db.Scan(ctx, span) {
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

// RemoveMarker ends the work that a row stood for, unless the row is gone or now stands for later work.
func (db *DB) RemoveMarker(ctx context.Context, marker table.Row, others ...table.Action) error {
	actions := append([]table.Action{table.Delete(marker.Key).If(table.Unchanged(&marker))}, others...)
	return db.RetryWrite(ctx, marker.Key, func() error {
		err := db.Write(ctx, actions...)
		if len(FailedActions(err)) > 0 {
			return nil
		}
		return err
	})
}
