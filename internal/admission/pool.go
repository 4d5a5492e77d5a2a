package admission

import (
	"context"
	"sync"

	"golang.org/x/sync/semaphore"
)

// pool is a number of bytes for which requests wait in turn.
type pool struct {
	bytes *semaphore.Weighted
	// overdraft lets one request at a time go over the pool. Without it,
	// requests that hold some and need more could wait for each other for ever.
	overdraft *semaphore.Weighted
}

func newPool(bytes int64) pool {
	return pool{bytes: semaphore.NewWeighted(bytes), overdraft: semaphore.NewWeighted(1)}
}

// reservation is what one request holds of a pool.
type reservation struct {
	pool      pool
	held      int64
	overdrawn bool
}

// tryGrow reports whether it could bring the reservation to a size without waiting.
func (r *reservation) tryGrow(size int64) bool {
	if r.overdrawn || r.held == size {
		return true
	}
	if !r.pool.bytes.TryAcquire(size - r.held) {
		return false
	}
	r.held = size
	return true
}

// grow is tryGrow that waits until ctx ends.
func (r *reservation) grow(ctx context.Context, size int64) bool {
	if r.tryGrow(size) {
		return true
	}
	ctx, cancel := context.WithCancel(ctx)
	// One that already holds some takes the bytes or the overdraft, whichever comes first.
	var overdrawing sync.WaitGroup
	if r.held > 0 {
		overdrawing.Go(func() {
			r.overdrawn = r.pool.overdraft.Acquire(ctx, 1) == nil
			cancel()
		})
	}
	if r.pool.bytes.Acquire(ctx, size-r.held) == nil {
		r.held = size
	}
	cancel()
	overdrawing.Wait()
	return r.overdrawn || r.held == size
}

func (r *reservation) release() {
	if r.held > 0 {
		r.pool.bytes.Release(r.held)
	}
	if r.overdrawn {
		r.pool.overdraft.Release(1)
	}
}
