package store

import (
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"sync"

	"notegate/internal/admission"
	"notegate/internal/table"
	"notegate/internal/table/backoff"
)

// settle repeats attempt for as long as it loses races over subject. An attempt
// turns each failed condition that is an answer into a refusal; one that it
// passes on means "what I read is stale".
func (s *Store) settle(ctx context.Context, subject table.Key, attempt func() error) error {
	err := attempt()
	if !lostRace(err) {
		return err
	}
	// Losers in this process go one by one, or they would keep spoiling each other's attempts.
	admission.Waive(ctx)
	turn := s.turns.on(subject)
	select {
	case turn <- struct{}{}:
		defer func() { <-turn }()
	case <-ctx.Done():
		return fmt.Errorf("out of time in a queue of writes: %w", ctx.Err())
	}
	return untilWon(ctx, attempt)
}

// untilWon is settle without the turns.
func untilWon(ctx context.Context, attempt func() error) error {
	for waits := 0; ; waits++ {
		if err := attempt(); !lostRace(err) {
			return err
		}
		if err := backoff.Wait(ctx, waits); err != nil {
			return fmt.Errorf("out of time among competing writes: %w", err)
		}
	}
}

// awaitCommits returns once no transaction holds the rows, which must be of a kind that expires. DynamoDB can show
// some rows of a transaction a moment before others, so a row that a read did not find may still be on its way.
func (s *Store) awaitCommits(ctx context.Context, keys ...table.Key) error {
	checks := make([]table.Action, len(keys))
	for i, key := range keys {
		checks[i] = table.Check(key, table.NotLive(endOfTime))
	}
	return untilWon(ctx, func() error { return s.table.Write(ctx, checks...) })
}

// replace puts a new version of a row, provided it is still as it was read; nil stands for none.
func (s *Store) replace(read *table.Row, key table.Key, attrs table.Attrs) table.Action {
	var floor int64
	if read != nil {
		floor = read.Version
	}
	return table.Put(table.Row{Key: key, Version: s.stampAfter(floor), Attrs: attrs}).If(table.Unchanged(read))
}

func lostRace(err error) bool {
	return errors.Is(err, table.ErrContended) || len(failedActions(err)) > 0
}

func failedActions(err error) []int {
	if failure, ok := errors.AsType[*table.ConditionError](err); ok {
		return failure.Failed
	}
	return nil
}

// turns are locks that can be waited for with a deadline. Subjects share them
// by hash, so a settle must never run inside another.
type turns struct {
	once  sync.Once
	seed  maphash.Seed
	locks [256]chan struct{}
}

func (t *turns) on(subject table.Key) chan struct{} {
	t.once.Do(func() {
		t.seed = maphash.MakeSeed()
		for i := range t.locks {
			t.locks[i] = make(chan struct{}, 1)
		}
	})
	return t.locks[maphash.Comparable(t.seed, subject)%uint64(len(t.locks))]
}
