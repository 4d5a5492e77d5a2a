package admission

import (
	"sync"

	"golang.org/x/sync/semaphore"
)

const (
	// maxShareBytes is a caller's share: two batches of text, or two of the largest bodies. With the request that may
	// go over it, a caller takes at most twice that of the budget.
	maxShareBytes = 5 << 20
	// queueSlots bound the requests that wait, since each may already hold a note.
	queueSlots = 512
	// slotBytes is what a request may hold for each slot that it takes.
	slotBytes = 512 << 10
)

// Budget is shared by the requests of a process.
type Budget struct {
	pool       pool
	shareBytes int64

	mu        sync.Mutex
	freeSlots int
	// shares are those of the callers that have a large request in flight.
	shares map[string]*share
}

// share is one caller's part of a Budget, whose mutex guards the counts.
type share struct {
	caller          string
	pool            pool
	turn            *semaphore.Weighted
	requests, slots int
}

// New returns a budget of that many bytes.
func New(bytes int64) *Budget {
	return &Budget{
		pool:       newPool(bytes),
		shareBytes: min(bytes, maxShareBytes),
		freeSlots:  queueSlots,
		shares:     map[string]*share{},
	}
}

func (b *Budget) joinShare(caller string) *share {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.shares[caller] == nil {
		b.shares[caller] = &share{caller: caller, pool: newPool(b.shareBytes), turn: semaphore.NewWeighted(1)}
	}
	b.shares[caller].requests++
	return b.shares[caller]
}

func (b *Budget) leaveShare(s *share) {
	b.mu.Lock()
	defer b.mu.Unlock()
	s.requests--
	if s.requests == 0 {
		delete(b.shares, s.caller)
	}
}

// enqueue gives a caller no more slots than stay free: half of the queue if it is alone, and half of the rest to the
// next. So callers that flood leave some for the others.
func (b *Budget) enqueue(s *share, slots int) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	if slots > 0 && s.slots+slots > b.freeSlots-slots {
		return false
	}
	s.slots += slots
	b.freeSlots -= slots
	return true
}

func (b *Budget) dequeue(s *share, slots int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	s.slots -= slots
	b.freeSlots += slots
}
