// Package admission bounds the text that the requests of one process hold at once.
//
// A request enters a Budget, and calls Need before it holds much. Small requests
// never wait, so checks and revokes get through however busy the process is.
// Outside a Budget, as in a Lambda function with its one request, Need does nothing.
package admission

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"
)

const (
	// freeBytes is what a request may hold without asking.
	freeBytes = 64 << 10
	// maxWaiting bounds the queue, since a waiting request may already hold one note.
	maxWaiting = 256
)

// ErrBusy says that a request was turned away for lack of room.
var ErrBusy = errors.New("too much large work is in flight")

// Budget is shared by the requests of a process.
type Budget struct {
	size    int64
	bytes   *semaphore.Weighted
	waiting atomic.Int64
	// overdraft lets one request at a time go over the budget. Without it,
	// requests that hold some and need more could wait for each other for ever.
	overdraft *semaphore.Weighted
}

// New returns a budget of that many bytes.
func New(bytes int64) *Budget {
	return &Budget{size: bytes, bytes: semaphore.NewWeighted(bytes), overdraft: semaphore.NewWeighted(1)}
}

// ticket is one request's share.
type ticket struct {
	budget    *Budget
	waitUntil time.Time

	mu                sync.Mutex
	needed, held      int64
	overdrawn, waived bool
}

type ticketKey struct{}

// Enter starts a request that may wait that long for room. Leave gives back all that it took.
func (b *Budget) Enter(ctx context.Context, patience time.Duration) (_ context.Context, leave func()) {
	t := &ticket{budget: b, waitUntil: time.Now().Add(patience)}
	return context.WithValue(ctx, ticketKey{}, t), t.leave
}

// Need adds bytes to what the request holds, and waits for room if it must.
func Need(ctx context.Context, bytes int) error {
	t, entered := ctx.Value(ticketKey{}).(*ticket)
	if !entered {
		return nil
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.needed += int64(bytes)
	if t.needed <= freeBytes || t.overdrawn || t.waived {
		return nil
	}
	lacking := min(t.needed, t.budget.size) - t.held
	if lacking == 0 || t.budget.bytes.TryAcquire(lacking) {
		t.held += lacking
		return nil
	}
	return t.wait(ctx, lacking)
}

// Waive ends all waiting for a request that is about to hold a lock which admitted ones may need.
func Waive(ctx context.Context) {
	if t, entered := ctx.Value(ticketKey{}).(*ticket); entered {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.waived = true
	}
}

func (t *ticket) wait(ctx context.Context, lacking int64) error {
	defer t.budget.waiting.Add(-1)
	if t.budget.waiting.Add(1) > maxWaiting {
		return ErrBusy
	}
	ctx, cancel := context.WithDeadline(ctx, t.waitUntil)
	defer cancel()

	// One that already holds some takes room or the overdraft, whichever comes first.
	var rival sync.WaitGroup
	if t.held > 0 {
		rival.Go(func() {
			t.overdrawn = t.budget.overdraft.Acquire(ctx, 1) == nil
			cancel()
		})
	}
	gotRoom := t.budget.bytes.Acquire(ctx, lacking) == nil
	cancel()
	rival.Wait()

	if gotRoom {
		t.held += lacking
	}
	if !gotRoom && !t.overdrawn {
		return ErrBusy
	}
	return nil
}

func (t *ticket) leave() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.held > 0 {
		t.budget.bytes.Release(t.held)
	}
	if t.overdrawn {
		t.budget.overdraft.Release(1)
	}
	t.waived = true
}
