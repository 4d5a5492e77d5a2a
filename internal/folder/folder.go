// Package folder copies a folder of Markdown files to a space and back, as a client of the HTTP API.
//
// A state file ties each file to a note, and records the text that both had when they last agreed. A run pairs the
// files with the notes, and compares both sides of a pair with that record: a change on the sending side alone is
// copied, and a change on both is a conflict. Sides with the same text agree whatever the record says, which is why
// a run that was cut off can be repeated.
package folder

import (
	"context"
	"errors"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"
)

const concurrentRequests = 4

// Outcome is what a run did with a file and its note.
type Outcome int

// The outcomes. After Conflict and Failed, the folder and the space still differ.
const (
	Unchanged Outcome = iota
	Created
	Updated
	Deleted
	Skipped
	Conflict
	Failed
)

// Counts says how often each outcome occurred.
type Counts map[Outcome]int

// Result is the outcome for one file. Path and Reason are users' text, and may hold control characters.
type Result struct {
	Outcome      Outcome
	Path, Reason string
}

// Options describe a run.
type Options struct {
	Client *Client
	// Space is a name or an id.
	Space, Dir            string
	Force, Delete, DryRun bool
	// Report gets each result, one at a time, with how many there have been and will be.
	Report func(result Result, done, total int)
}

// Push copies files to notes. It also returns the counts of a run that an error stopped.
func Push(ctx context.Context, options Options) (Counts, error) {
	r, err := start(ctx, options, false)
	if err != nil {
		return nil, err
	}
	defer r.dir.close()
	r.pairs = slices.DeleteFunc(r.pairs, func(p *pair) bool { return p.file == nil && !p.isKnown() })
	counts, err := r.each(ctx, r.push)
	if err == nil {
		r.state.finishPush()
	}
	return counts, errors.Join(err, r.save())
}

// Pull copies notes to files. It also returns the counts of a run that an error stopped.
func Pull(ctx context.Context, options Options) (Counts, error) {
	r, err := start(ctx, options, true)
	if err != nil {
		return nil, err
	}
	defer r.dir.close()
	r.pairs = slices.DeleteFunc(r.pairs, func(p *pair) bool { return p.note == nil && !p.isKnown() })
	r.nameFiles()
	counts, err := r.each(ctx, r.pull)
	return counts, errors.Join(err, r.save())
}

type run struct {
	Options
	spaceID string
	dir     directory
	state   *state
	names   names
	pairs   []*pair
	// titles has the title of each note in the space.
	titles map[string]bool
}

func start(ctx context.Context, options Options, createDir bool) (_ *run, err error) {
	r := &run{Options: options}
	r.spaceID, err = r.Client.findSpace(ctx, r.Space)
	if err != nil {
		return nil, err
	}
	r.dir, err = openDirectory(r.Dir, createDir, r.DryRun)
	if err != nil {
		return nil, err
	}
	r.state, err = loadState(r.dir, r.spaceID)
	if err == nil {
		err = r.pairUp(ctx)
	}
	if err != nil {
		r.dir.close()
		return nil, err
	}
	return r, nil
}

// each takes a step for each pair, a few at a time. After a stopError it begins no more, but lets the running ones
// end, so that their writes are recorded.
func (r *run) each(ctx context.Context, step func(context.Context, *pair) (Result, error)) (Counts, error) {
	var mu sync.Mutex
	counts, done := Counts{}, 0
	group, stopped := errgroup.WithContext(ctx)
	group.SetLimit(concurrentRequests)
	for _, p := range r.pairs {
		group.Go(func() error {
			if err := stopped.Err(); err != nil {
				return err
			}
			result, err := step(ctx, p)
			if errors.As(err, new(stopError)) {
				return err
			}
			if err != nil {
				result = Result{Outcome: Failed, Reason: err.Error()}
			}
			result.Path = p.path()

			mu.Lock()
			defer mu.Unlock()
			counts[result.Outcome]++
			done++
			r.Report(result, done, len(r.pairs))
			if r.state.isSaveDue() {
				return r.save()
			}
			return nil
		})
	}
	return counts, group.Wait()
}

func (r *run) save() error {
	if r.DryRun {
		return nil
	}
	return r.state.save()
}

// stopError ends a run, since the other files would fare no better.
type stopError struct{ error }

func (e stopError) Unwrap() error { return e.error }

func did(outcome Outcome) (Result, error) { return Result{Outcome: outcome}, nil }

func skipped(reason string) (Result, error) { return Result{Outcome: Skipped, Reason: reason}, nil }

func conflict(reason string) (Result, error) { return Result{Outcome: Conflict, Reason: reason}, nil }
