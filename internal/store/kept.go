package store

import (
	"cmp"
	"container/list"
	"errors"
	"sync"
	"time"
)

const (
	// DefaultSearchMemory bounds the indexes that a process keeps, for all organizations together.
	DefaultSearchMemory = 64 << 20
	// emptyIndexBytes is what an organization takes with no note.
	emptyIndexBytes = 1 << 10
)

var errNotKept = errors.New("there is no room to keep the organization's index")

// LimitSearchMemory replaces DefaultSearchMemory. Call it before the store is used.
func (s *Store) LimitSearchMemory(bytes int) { s.kept.most = bytes }

// keptIndexes are the indexes of the organizations that searched last. The zero value is ready to use.
type keptIndexes struct {
	mu          sync.Mutex
	most, bytes int
	byOrg       map[orgKeys]*list.Element
	// byUse holds a *keptIndex for each, the last used first.
	byUse list.List
}

type keptIndex struct {
	org orgKeys
	// index is nil for an organization that turned out too large. It is tried again at retryAt.
	index   *wordIndex
	retryAt time.Time
	bytes   int
}

// of returns an organization's index, which may be new and empty, or errNotKept.
func (k *keptIndexes) of(s *Store, org orgKeys) (*wordIndex, error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.byOrg == nil {
		k.byOrg = map[orgKeys]*list.Element{}
	}
	if k.byOrg[org] == nil {
		k.byOrg[org] = k.byUse.PushFront(&keptIndex{org: org})
	}
	k.byUse.MoveToFront(k.byOrg[org])
	kept := k.byOrg[org].Value.(*keptIndex)
	if kept.index != nil {
		return kept.index, nil
	}
	if s.now().Before(kept.retryAt) {
		return nil, errNotKept
	}
	index := s.newWordIndex(org, nil)
	index.resized = func(bytes int) error { return k.resize(kept, index, bytes, s.now()) }
	kept.index = index
	k.account(kept, 0)
	return index, nil
}

// resize records an index's new size, or returns errNotKept if it is not kept, or no longer.
func (k *keptIndexes) resize(kept *keptIndex, index *wordIndex, bytes int, now time.Time) error {
	k.mu.Lock()
	defer k.mu.Unlock()
	if kept.index != index {
		return errNotKept
	}
	if emptyIndexBytes+bytes > k.limit() {
		kept.index, kept.retryAt = nil, now.Add(reloadInterval)
		k.account(kept, 0)
		return errNotKept
	}
	k.account(kept, bytes)
	return nil
}

func (k *keptIndexes) limit() int { return cmp.Or(k.most, DefaultSearchMemory) }

// account gives an index its room, at the expense of those that were used longest ago.
func (k *keptIndexes) account(kept *keptIndex, bytes int) {
	k.bytes += emptyIndexBytes + bytes - kept.bytes
	kept.bytes = emptyIndexBytes + bytes
	k.byUse.MoveToFront(k.byOrg[kept.org])
	for k.bytes > k.limit() && k.byUse.Len() > 1 {
		oldest := k.byUse.Remove(k.byUse.Back()).(*keptIndex)
		delete(k.byOrg, oldest.org)
		k.bytes -= oldest.bytes
		oldest.index = nil
	}
}
