package admission

import (
	"context"
	"errors"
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

func TestRoomServesOneThatWaitsForTheOverdraft(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		budget := New(3 * megabyte)
		slow, _ := budget.Enter(t.Context(), time.Minute)
		growing, _ := budget.Enter(t.Context(), time.Minute)
		brief, leave := budget.Enter(t.Context(), time.Minute)
		for _, ctx := range []context.Context{slow, growing, brief, slow} {
			expect(t, "a request with room", need(ctx, megabyte), nil)
		}
		waiting := need(growing, megabyte)
		leave()
		expect(t, "the growing request", waiting, nil)
	})
}

func TestQueueIsBounded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		budget := New(megabyte)
		for range 1 + maxWaiting {
			ctx, _ := budget.Enter(t.Context(), time.Minute)
			need(ctx, megabyte)
		}
		last, _ := budget.Enter(t.Context(), time.Minute)
		expect(t, "one request too many", need(last, megabyte), ErrBusy)
	})
}
