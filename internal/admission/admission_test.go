package admission

import (
	"context"
	"errors"
	"strconv"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

const megabyte = 1 << 20

// need asks in the background, and reports the outcome once there is one.
func need(ctx context.Context, bytes int) <-chan error {
	outcome := make(chan error, 1)
	go func() { outcome <- Need(ctx, bytes) }()
	synctest.Wait()
	return outcome
}

func expect(t *testing.T, what string, outcome <-chan error, want error) {
	t.Helper()
	synctest.Wait()
	if len(outcome) == 0 {
		t.Fatalf("%s still waits", what)
	}
	if err := <-outcome; !errors.Is(err, want) {
		t.Fatalf("%s gave %v, want %v", what, err, want)
	}
}

func TestLargeRequestsWaitAndSmallOnesPass(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		budget := New(megabyte)
		first, leave := budget.Enter(t.Context(), time.Minute)
		expect(t, "a request larger than the budget", need(first, 2*megabyte), nil)

		patient, _ := budget.Enter(t.Context(), time.Minute)
		hasty, _ := budget.Enter(t.Context(), time.Second)
		small, _ := budget.Enter(t.Context(), 0)
		waiting, leaving := need(patient, megabyte), need(hasty, megabyte)
		expect(t, "a small request", need(small, freeBytes), nil)
		expect(t, "one that has grown", need(small, 1), ErrBusy)

		time.Sleep(time.Second)
		expect(t, "the hasty request", leaving, ErrBusy)
		if len(waiting) > 0 {
			t.Fatal("a large request did not wait")
		}
		leave()
		expect(t, "the patient request", waiting, nil)
	})
}

func TestRequestsThatGrowFinishOneByOne(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		budget := New(2 * megabyte)
		first, leave := budget.Enter(t.Context(), time.Minute)
		second, _ := budget.Enter(t.Context(), time.Minute)
		expect(t, "the first", need(first, megabyte), nil)
		expect(t, "the second", need(second, megabyte), nil)

		expect(t, "the first, growing", need(first, megabyte), nil)
		growing := need(second, megabyte)
		if len(growing) > 0 {
			t.Fatal("two requests are over the budget")
		}
		leave()
		expect(t, "the second, growing", growing, nil)
	})
}

func TestFreedBytesServeOneThatWaitsForTheOverdraft(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		budget := New(3 * megabyte)
		slow, _ := budget.Enter(t.Context(), time.Minute)
		growing, _ := budget.Enter(t.Context(), time.Minute)
		brief, leave := budget.Enter(t.Context(), time.Minute)
		for _, ctx := range []context.Context{slow, growing, brief, slow} {
			expect(t, "a request that fits", need(ctx, megabyte), nil)
		}
		waiting := need(growing, megabyte)
		leave()
		expect(t, "the growing request", waiting, nil)
	})
}

func enterAs(t *testing.T, budget *Budget, caller string) (_ context.Context, leave func()) {
	ctx, leave := budget.Enter(t.Context(), time.Minute)
	SetCaller(ctx, caller)
	return ctx, leave
}

// flood sends requests that each need a share, and returns how many wait. Those that got in stay.
func flood(t *testing.T, budget *Budget, caller string, alreadyRead int) (waiting int) {
	for range queueSlots {
		ctx, _ := enterAs(t, budget, caller)
		AlreadyRead(ctx, alreadyRead)
		if len(need(ctx, maxShareBytes)) == 0 {
			waiting++
		}
	}
	return waiting
}

func TestFloodLeavesTheBudgetToOthers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		budget := New(3 * maxShareBytes)
		growing, _ := enterAs(t, budget, "greedy")
		filling, _ := enterAs(t, budget, "greedy")
		expect(t, "the first", need(growing, megabyte), nil)
		expect(t, "the second", need(filling, maxShareBytes-megabyte), nil)
		expect(t, "the first, going over the share", need(growing, 100*megabyte), nil)
		flood(t, budget, "greedy", 0)

		other, _ := enterAs(t, budget, "other")
		expect(t, "another caller's largest request", need(other, 100*megabyte), nil)
	})
}

func TestFloodsLeaveTheQueueToOthers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		budget := New(maxShareBytes)
		first, leave := enterAs(t, budget, "first")
		expect(t, "the request that fills the budget", need(first, maxShareBytes), nil)
		if waiting := flood(t, budget, "first", 0); waiting != queueSlots/2 {
			t.Fatalf("%d requests of one caller wait", waiting)
		}
		other, _ := enterAs(t, budget, "other")
		queued := need(other, megabyte)
		if waiting := flood(t, budget, "second", 3*slotBytes); waiting != queueSlots/4/4-1 {
			t.Fatalf("%d requests of four slots wait", waiting)
		}
		leave()
		expect(t, "the request that came after a flood", queued, nil)
	})
}

func TestAdmittedRequestGrowsThoughTheQueueIsFull(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		budget := New(3 * maxShareBytes)
		admitted, _ := enterAs(t, budget, "greedy")
		expect(t, "the first request", need(admitted, megabyte), nil)
		flood(t, budget, "greedy", 0)
		expect(t, "the first request, growing", need(admitted, megabyte), nil)
	})
}

func TestTurnDelaysOnlyItsCaller(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		budget := New(megabyte)
		takeTurn := func(caller string) error {
			ctx, _ := enterAs(t, budget, caller)
			ctx, cancel := context.WithTimeout(ctx, time.Second)
			defer cancel()
			_, err := TakeTurn(ctx)
			return err
		}
		if err := errors.Join(takeTurn("first"), takeTurn("other")); err != nil {
			t.Fatal(err)
		}
		if takeTurn("first") == nil {
			t.Fatal("a caller has two turns at once")
		}
	})
}

func TestGrowingRequestsOfManyCallersAllFinish(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		budget := New(2 * maxShareBytes)
		var requests sync.WaitGroup
		for n := range 100 {
			requests.Go(func() {
				ctx, leave := enterAs(t, budget, strconv.Itoa(n%5))
				defer leave()
				for step := range 4 {
					if err := Need(ctx, (1+(n+step)%7)*megabyte/3); err != nil {
						t.Error(err)
					}
					time.Sleep(time.Millisecond)
				}
			})
		}
		requests.Wait()
		if len(budget.shares) > 0 || budget.freeSlots != queueSlots || !budget.pool.bytes.TryAcquire(2*maxShareBytes) {
			t.Fatal("not everything was given back")
		}
	})
}
