// Package backup exports a store to a file, imports such a file, and verifies a
// store. It moves rows as they are; what they mean is the business of package schema.
package backup

import (
	"context"
	"errors"
	"time"

	"notegate/internal/store"
	"notegate/internal/store/fsck"
	"notegate/internal/table"
	"notegate/internal/table/embedded"
)

// progressStep rows pass between two reports of progress.
const progressStep = 1000

// Database is a store to work on.
type Database struct {
	Table table.Bulk
	// Source is fsck.Copy for a table that others may be writing to: that is worked on through a copy.
	Source fsck.Source
	Now    func() time.Time
	// Progress may be nil.
	Progress Progress
}

func (d Database) store() *store.Store { return store.New(d.Table, d.Now) }

// Progress is told how many rows a stage of the work has got through.
type Progress func(stage string, rows int)

// counter returns a function to call for each row of a stage.
func (p Progress) counter(stage string) func(*table.Row) {
	rows := 0
	return func(*table.Row) {
		if p != nil && rows%progressStep == 0 {
			p(stage, rows)
		}
		rows++
	}
}

// eachRow visits the rows that are wanted.
func eachRow(ctx context.Context, rows table.Bulk, wanted func(*table.Row) bool, visit func(*table.Row) error) error {
	for page, err := range rows.Scan(ctx) {
		if err != nil {
			return err
		}
		for i := range page {
			if !wanted(&page[i]) {
				continue
			}
			if err := visit(&page[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

// withCopy reads one organization, or for "" all rows, into a temporary table. Checking that takes no round trips.
func (d Database) withCopy(ctx context.Context, org string, use func(table.Bulk) error) (err error) {
	copied, err := embedded.OpenScratch()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, copied.Close()) }()

	count := d.Progress.counter("reading the table")
	pending := batch{load: copied.Load, limit: maxBatchRows}
	wanted := func(row *table.Row) bool { return org == "" || orgOf(row) == org }
	err = eachRow(ctx, d.Table, wanted, func(row *table.Row) error {
		count(row)
		return pending.add(ctx, *row)
	})
	if err != nil {
		return err
	}
	if err := pending.flush(ctx); err != nil {
		return err
	}
	// The format may have been raised during the scan, and an import may have begun.
	format, err := d.store().DB().Format(ctx)
	if err != nil {
		return err
	}
	if err := copied.Write(ctx, table.Put(format.Row())); err != nil {
		return err
	}
	if err := d.store().RequireWhole(ctx, org); err != nil {
		return err
	}
	return use(copied)
}
