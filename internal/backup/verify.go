package backup

import (
	"context"
	"errors"
	"sync"

	"notegate/internal/store"
	"notegate/internal/table"
)

// maxPasses is above the longest chain of faults, in which mending one lays bare the next.
const maxPasses = 10

// Verdict is the outcome of Verify.
type Verdict struct {
	Contents
	// Mended faults are gone, and Left ones are still there.
	Mended, Left int
	// OlderNotes lack search rows, which is no fault. A repair has given them those.
	OlderNotes int
}

// Verify reports each fault once, from one goroutine at a time. To repair, it
// makes passes over the store until one finds nothing to mend.
func Verify(ctx context.Context, site Site, repair bool, report func(store.Fault)) (Verdict, error) {
	if err := site.store().RequireWhole(ctx, ""); err != nil {
		return Verdict{}, err
	}
	var mu sync.Mutex
	var verdict Verdict
	mends := 0
	beyondRepair := map[string]bool{}
	tally := func(fault store.Fault) {
		mu.Lock()
		defer mu.Unlock()
		if fault.Mended {
			mends++
		}
		switch {
		case fault.Weight == store.OlderNote:
			verdict.OlderNotes++
			return
		case fault.Weight == store.Leftover:
			return
		case fault.Mended:
			verdict.Mended++
		case beyondRepair[fault.Text]:
			return
		default:
			verdict.Left++
			if repair {
				beyondRepair[fault.Text] = true
			}
		}
		report(fault)
	}

	for range maxPasses {
		mendsBefore := mends
		contents, err := site.verifyOnce(ctx, repair, tally)
		verdict.Contents = contents
		if err != nil || mends == mendsBefore {
			return verdict, err
		}
	}
	return verdict, errors.New("new faults keep coming: is an earlier release still writing to the table?")
}

func (s Site) verifyOnce(ctx context.Context, repair bool, report func(store.Fault)) (Contents, error) {
	var contents Contents
	count := s.Progress.counter("checking")
	seen := func(row *table.Row) {
		count(row)
		contents.add(row)
	}
	verify := func(rows table.Bulk) error {
		pass := store.Verification{Rows: rows, Source: s.Source, Repair: repair, Seen: seen, Report: report}
		return s.store().Verify(ctx, pass)
	}

	var err error
	if s.Source == store.Copy {
		err = s.withCopy(ctx, "", verify)
	} else {
		err = verify(s.Table)
	}
	return contents, err
}
