// Package fsck verifies that the stored rows agree with each other, and repairs those that do not.
//
// What decides is a note's content, a rule's own row, and the record of a space, an identity or a key.
// Other rows are brought into line with those. kinds.go says which checks each kind of row gets.
//
// Verifying has two steps. Every row is put to the checks of its kind, on a
// table that is cheap to read. A check that finds something is then run again on
// the store itself, since a copy of a table in use holds halves of transactions.
package fsck

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"notegate/internal/store"
	"notegate/internal/store/kv"
	"notegate/internal/store/schema"
	"notegate/internal/table"
	"notegate/internal/table/backoff"
)

const (
	// verifyWorkers examine suspects side by side.
	verifyWorkers = 16
	// usualReads are those of a rule's check.
	usualReads = 4
	// longestDeletion is more than a request may take, so an older deletion was cut off.
	longestDeletion = 30 * time.Second
)

// Source says what the rows that are verified are to the store.
type Source int

// The sources.
const (
	// Idle is the store's own table, which no other process writes to.
	Idle Source = iota
	// Snapshot is the store's own table, taken at one instant from a running server.
	Snapshot
	// Copy was read row by row from the store's table, which may be in use.
	Copy
)

// Severity says whether something that was found is wrong. A repair fixes all three.
type Severity int

// The weights.
const (
	// Wrong rows disagree with each other.
	Wrong Severity = iota
	// OlderNote lacks the search rows of this release, and so is dearer to search.
	OlderNote
	// Leftover is a row that an older release did not know to remove, and that nothing trusts.
	Leftover
)

// Fault is what a check found.
type Fault struct {
	Text     string
	Severity Severity
	Repaired bool
}

// Verification is one pass over all rows.
type Verification struct {
	Rows   table.Bulk
	Source Source
	// Repair repairs each fault. That can lay bare others, which the next pass finds.
	Repair bool
	// Seen gets each row. Report gets each fault, from any goroutine.
	Seen   func(*table.Row)
	Report func(Fault)
}

// checker runs checks on one table.
type checker struct {
	store *store.Store
	db    *kv.DB
}

func checkerOf(s *store.Store) checker { return checker{store: s, db: s.DB()} }

// Verify checks every row against those that must agree with it.
func Verify(ctx context.Context, s *store.Store, v Verification) error {
	c := checkerOf(s)
	var workers errgroup.Group
	workers.SetLimit(verifyWorkers)
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)

	var lastKind schema.Kind
	err := checkerOf(store.New(v.Rows, s.Now)).findSuspects(ctx, v.Rows, v.Seen, func(suspect suspect) error {
		// The audit log comes before the notes, and gives back log entries that would otherwise be made up for.
		if !suspect.kind.SharesPartitionWith(lastKind) {
			lastKind = suspect.kind
			_ = workers.Wait() // An error has stopped ctx.
		}
		workers.Go(func() error {
			err := c.examine(ctx, v, suspect.checks)
			if err != nil {
				stop(err)
			}
			return err
		})
		return nil
	})
	if failure := workers.Wait(); failure != nil {
		return context.Cause(ctx)
	}
	return err
}

// suspect is a row on which some checks have found something.
type suspect struct {
	kind   schema.Kind
	checks []check
	// subject is that of any of the findings.
	subject subject
}

func (c checker) findSuspects(
	ctx context.Context, rows table.Bulk, seen func(*table.Row), visit func(suspect) error,
) error {
	lastPartition := ""
	for page, err := range rows.Scan(ctx) {
		if err != nil {
			return err
		}
		screened, err := c.screenPage(ctx, page, lastPartition)
		if err != nil {
			return err
		}
		for i, found := range screened {
			seen(&page[i])
			lastPartition = page[i].Partition
			if len(found.checks) == 0 {
				continue
			}
			if err := visit(found); err != nil {
				return err
			}
		}
	}
	return nil
}

// screenPage shares the rows out among the processors.
func (c checker) screenPage(ctx context.Context, page []table.Row, partitionBefore string) ([]suspect, error) {
	screened := make([]suspect, len(page))
	var taken atomic.Int64
	work := func() (err error) {
		for err == nil {
			i := int(taken.Add(1)) - 1
			if i >= len(page) {
				break
			}
			previous := partitionBefore
			if i > 0 {
				previous = page[i-1].Partition
			}
			screened[i], err = c.screen(ctx, &page[i], page[i].Partition != previous)
		}
		return err
	}
	var workers errgroup.Group
	for range runtime.GOMAXPROCS(0) {
		workers.Go(work)
	}
	return screened, workers.Wait()
}

func (c checker) screen(ctx context.Context, row *table.Row, opensPartition bool) (suspect, error) {
	at := schema.AddressOf(row)
	checks := checksOfRow(at, row.Key)
	if opensPartition {
		checks = append(checksOfPartition(at), checks...)
	}
	found := suspect{kind: at.Kind}
	in := &inspection{ctx: ctx, checker: c, reads: make([]read, 1, usualReads)}
	in.reads[0] = read{key: row.Key, row: row}
	for _, check := range checks {
		if finding := check(in); finding != nil {
			found.checks = append(found.checks, check)
			found.subject = cmp.Or(found.subject, finding.subject)
		}
	}
	return found, in.err
}

func (c checker) examine(ctx context.Context, v Verification, checks []check) error {
	for _, check := range checks {
		if err := c.runCheck(ctx, v, check); err != nil {
			return err
		}
	}
	return nil
}

// runCheck reports and repairs what a check finds twice running. Once could be a transaction half seen.
func (c checker) runCheck(ctx context.Context, v Verification, check check) error {
	began := time.Now()
	var previous, repaired string
	for waits := 0; ; {
		in := &inspection{ctx: ctx, checker: c}
		found := check(in)
		if in.err != nil || found == nil || found.text == repaired {
			return in.err
		}
		if found.text != previous && found.severity == Wrong {
			previous = found.text
			continue
		}

		mayBeUnderWay := c.db.Now().Sub(found.begun) < longestDeletion && time.Since(began) < longestDeletion
		switch {
		case v.Repair && found.canBeRepaired():
			err := in.repair(found)
			if err == nil {
				repaired = found.text
				v.Report(Fault{Text: found.text, Severity: found.severity, Repaired: true})
				continue // The check may have more to find.
			}
			if !kv.LostRace(err) {
				return fmt.Errorf("%s, and repairing that failed: %w", found.text, err)
			}
		case mayBeUnderWay && v.Source == Snapshot:
			return nil
		case mayBeUnderWay && v.Source == Copy: // Time will tell.
		default:
			v.Report(Fault{Text: found.text, Severity: found.severity})
			return nil
		}
		if err := backoff.Wait(ctx, waits); err != nil {
			return err
		}
		waits++
	}
}
