package store

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"notegate/internal/table"
	"notegate/internal/table/backoff"
)

// Verifying has two steps. Every row is put to the checks of its kind, on a
// table that is cheap to read. A check that finds something is then run again on
// the store itself, since a copy of a table in use holds halves of transactions.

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

// Weight says whether something that was found is wrong. A repair mends all three.
type Weight int

// The weights.
const (
	// Wrong rows disagree with each other.
	Wrong Weight = iota
	// OlderNote was last written by the first release, and so is dearer to search.
	OlderNote
	// Leftover is a row that the first release does not know to remove, and that nothing trusts.
	Leftover
)

// Fault is what a check found.
type Fault struct {
	Text   string
	Weight Weight
	Mended bool
}

// Verification is one pass over all rows.
type Verification struct {
	Rows   table.Bulk
	Source Source
	// Repair mends each fault. That can lay bare others, which the next pass finds.
	Repair bool
	// Seen gets each row. Report gets each fault, from any goroutine.
	Seen   func(*table.Row)
	Report func(Fault)
}

// Verify checks every row against those that must agree with it.
func (s *Store) Verify(ctx context.Context, v Verification) error {
	var workers errgroup.Group
	workers.SetLimit(verifyWorkers)
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)

	lastKind := ""
	err := New(v.Rows, s.now).findSuspects(ctx, v.Rows, v.Seen, func(suspect suspect) error {
		// The audit log comes before the notes, and gives back log entries that would otherwise be made up for.
		if suspect.kind != lastKind {
			lastKind = suspect.kind
			_ = workers.Wait() // An error has stopped ctx.
		}
		workers.Go(func() error {
			err := s.examine(ctx, v, suspect.checks)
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
	kind   string
	checks []check
	// torn is that of any of the findings.
	torn tear
}

func (s *Store) findSuspects(
	ctx context.Context, rows table.Bulk, seen func(*table.Row), visit func(suspect) error,
) error {
	lastPartition := ""
	for page, err := range rows.Scan(ctx) {
		if err != nil {
			return err
		}
		screened, err := s.screenPage(ctx, page, lastPartition)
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
func (s *Store) screenPage(ctx context.Context, page []table.Row, partitionBefore string) ([]suspect, error) {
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
			screened[i], err = s.screen(ctx, &page[i], page[i].Partition != previous)
		}
		return err
	}
	var workers errgroup.Group
	for range runtime.GOMAXPROCS(0) {
		workers.Go(work)
	}
	return screened, workers.Wait()
}

func (s *Store) screen(ctx context.Context, row *table.Row, opensPartition bool) (suspect, error) {
	at := addressOf(row)
	checks := checksOfRow(at, row.Key)
	if opensPartition {
		checks = append(checksOfPartition(at), checks...)
	}
	found := suspect{kind: at.kind}
	in := &inspection{ctx: ctx, store: s, reads: make([]read, 1, usualReads)}
	in.reads[0] = read{key: row.Key, row: row}
	for _, check := range checks {
		if finding := check(in); finding != nil {
			found.checks = append(found.checks, check)
			found.torn = cmp.Or(found.torn, finding.torn)
		}
	}
	return found, in.err
}

func (s *Store) examine(ctx context.Context, v Verification, checks []check) error {
	for _, check := range checks {
		if err := s.pursue(ctx, v, check); err != nil {
			return err
		}
	}
	return nil
}

// pursue reports and mends what a check finds twice running. Once could be a transaction half seen.
func (s *Store) pursue(ctx context.Context, v Verification, check check) error {
	began := time.Now()
	var previous, mended string
	for waits := 0; ; {
		in := &inspection{ctx: ctx, store: s}
		found := check(in)
		if in.err != nil || found == nil || found.text == mended {
			return in.err
		}
		if found.text != previous && found.weight == Wrong {
			previous = found.text
			continue
		}

		mayBeUnderWay := s.now().Sub(found.begun) < longestDeletion && time.Since(began) < longestDeletion
		switch {
		case v.Repair && found.canBeMended():
			err := in.mend(found)
			if err == nil {
				mended = found.text
				v.Report(Fault{Text: found.text, Weight: found.weight, Mended: true})
				continue // The check may have more to find.
			}
			if !lostRace(err) {
				return fmt.Errorf("%s, and mending that failed: %w", found.text, err)
			}
		case mayBeUnderWay && v.Source == Snapshot:
			return nil
		case mayBeUnderWay && v.Source == Copy: // Time will tell.
		default:
			v.Report(Fault{Text: found.text, Weight: found.weight})
			return nil
		}
		if err := backoff.Wait(ctx, waits); err != nil {
			return err
		}
		waits++
	}
}
