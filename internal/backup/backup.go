// Package backup exports a store to a file, imports such a file, and verifies a
// store. It moves rows as they are; what they mean is the business of package store.
package backup

import (
	"context"
	"errors"
	"time"

	"notegate/internal/store"
	"notegate/internal/table"
	"notegate/internal/table/embedded"
)

// progressStep rows pass between two reports of progress.
const progressStep = 1000

// Site is a store to work on.
type Site struct {
	Table table.Bulk
	// Source is store.Copy for a table that others may be writing to: that is worked on through a copy.
	Source store.Source
	Now    func() time.Time
	// Progress may be nil.
	Progress Progress
}

func (s Site) store() *store.Store { return store.New(s.Table, s.Now) }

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

// Contents is what a store or a file holds.
type Contents struct {
	store.Census
	Orgs map[string]bool
}

// add counts a row, unless it is about the store itself.
func (c *Contents) add(row *table.Row) {
	org := store.OrgOf(row)
	if org == "" {
		return
	}
	if c.Orgs == nil {
		c.Orgs = map[string]bool{}
	}
	c.Orgs[org] = true
	c.Add(row)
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
func (s Site) withCopy(ctx context.Context, org string, use func(table.Bulk) error) (err error) {
	copied, err := embedded.OpenScratch()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, copied.Close()) }()

	count := s.Progress.counter("reading the table")
	pending := batch{load: copied.Load, limit: maxBatchRows}
	wanted := func(row *table.Row) bool { return org == "" || store.OrgOf(row) == org }
	err = eachRow(ctx, s.Table, wanted, func(row *table.Row) error {
		count(row)
		return pending.add(ctx, *row)
	})
	if err != nil {
		return err
	}
	if err := pending.flush(ctx); err != nil {
		return err
	}
	// An import may have begun during the scan.
	if err := s.store().RequireWhole(ctx, org); err != nil {
		return err
	}
	return use(copied)
}
