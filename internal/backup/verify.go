package backup

import (
	"context"
	"errors"
	"sync"

	"notegate/internal/store/fsck"
	"notegate/internal/table"
)

// maxPasses is above the longest chain of faults, in which repairing one lays bare the next.
const maxPasses = 10

// Verdict is the outcome of Verify.
type Verdict struct {
	Contents
	// Repaired faults are gone, and Left ones are still there.
	Repaired, Left int
	// OlderNotes lack search rows, which is no fault. A repair has given them those.
	OlderNotes int
}

// Verify reports each fault once, from one goroutine at a time. To repair, it
// makes passes over the store until one finds nothing to repair.
func Verify(ctx context.Context, database Database, repair bool, report func(fsck.Fault)) (Verdict, error) {
	if err := database.store().RequireWhole(ctx, ""); err != nil {
		return Verdict{}, err
	}
	var mu sync.Mutex
	var verdict Verdict
	repairs := 0
	beyondRepair := map[string]bool{}
	tally := func(fault fsck.Fault) {
		mu.Lock()
		defer mu.Unlock()
		if fault.Repaired {
			repairs++
		}
		switch {
		case fault.Severity == fsck.OlderNote:
			verdict.OlderNotes++
			return
		case fault.Severity == fsck.Leftover:
			return
		case fault.Repaired:
			verdict.Repaired++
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
		repairsBefore := repairs
		contents, err := database.verifyOnce(ctx, repair, tally)
		verdict.Contents = contents
		if err != nil || repairs == repairsBefore {
			return verdict, err
		}
	}
	return verdict, errors.New("new faults keep coming: is an earlier release still writing to the table?")
}

func (d Database) verifyOnce(ctx context.Context, repair bool, report func(fsck.Fault)) (Contents, error) {
	var contents Contents
	count := d.Progress.counter("checking")
	seen := func(row *table.Row) {
		count(row)
		contents.add(row)
	}
	verify := func(rows table.Bulk) error {
		pass := fsck.Verification{Rows: rows, Source: d.Source, Repair: repair, Seen: seen, Report: report}
		return fsck.Verify(ctx, d.store(), pass)
	}

	var err error
	if d.Source == fsck.Copy {
		err = d.withCopy(ctx, "", verify)
	} else {
		err = verify(d.Table)
	}
	return contents, err
}
