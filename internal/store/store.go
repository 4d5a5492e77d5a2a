// Package store lays Notegate's data out in a table and changes it atomically.
// It keeps the data consistent; who may ask for what is decided elsewhere.
//
// A change reads some rows, and then writes one transaction whose conditions
// hold only if those rows are still as they were read. These words recur:
//
//   - A stamp is a time in Unix microseconds, raised where need be so that it is
//     later than the one that it follows. Stamps are the rows' versions, and order the logs.
//   - A note's gate is a small row that exists while the note does. Every change
//     of access writes it, which proves that the note exists and puts the changes in order.
//   - A holding is a grant as seen from its identity. It and the listing rows only
//     suggest what to read: the note's own rows decide what a caller gets.
//   - To settle a change is to try it again until it no longer loses a race. The
//     losers in one process take turns, so that they stop spoiling each other's attempts.
//   - A tombstone marks a deletion that has ended all access but still has rows to
//     purge. Repeating a deletion that was cut off finds it, and finishes the work.
//   - A journal collects a transaction's events into one row of the audit log.
//   - A receipt records that an idempotency key was used, and for what.
package store

import (
	"sync/atomic"
	"time"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// Store is safe for concurrent use, also by many processes on one table.
type Store struct {
	table     *formatGuard
	now       func() time.Time
	lastStamp atomic.Int64
	turns     turns
	kept      keptIndexes
	// retention is how long a replaced version is kept.
	retention time.Duration
}

// New returns a store on the table that tells the time by now.
func New(t table.Table, now func() time.Time) *Store {
	s := &Store{table: &formatGuard{inner: t}, now: now}
	s.KeepHistory(domain.DefaultHistoryDays)
	return s
}

// KeepHistory sets for how many days a replaced version is kept. Call it before the store is used.
func (s *Store) KeepHistory(days int) {
	s.retention = time.Duration(days) * 24 * time.Hour
}

// Now is the time by which the store judges expiry.
func (s *Store) Now() time.Time { return s.now() }

// stampAfter returns a stamp that is new in this process. The floor covers for a clock elsewhere that is ahead.
func (s *Store) stampAfter(floor int64) int64 {
	return max(s.reserveStamps(1), floor+1)
}

// reserveStamps returns the first of n stamps in a row that nothing else in this process gets.
func (s *Store) reserveStamps(n int64) int64 {
	for {
		last := s.lastStamp.Load()
		first := max(s.now().UnixMicro(), last+1)
		if s.lastStamp.CompareAndSwap(last, first+n-1) {
			return first
		}
	}
}
