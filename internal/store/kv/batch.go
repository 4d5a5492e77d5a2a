package kv

import (
	"context"
	"iter"

	"notegate/internal/admission"
)

// Work that goes through many texts holds one batch of them at a time.
const (
	MaxBatchBytes = 2 << 20
	MaxBatchItems = 1600
)

// Batches cuts items into runs that stay within the bounds, and yields each with its size in bytes.
func Batches[T any](items []T, sizeOf func(T) int) iter.Seq2[[]T, int] {
	return func(yield func([]T, int) bool) {
		for len(items) > 0 {
			count, bytes := 1, sizeOf(items[0])
			for count < min(len(items), MaxBatchItems) && bytes+sizeOf(items[count]) <= MaxBatchBytes {
				bytes += sizeOf(items[count])
				count++
			}
			if !yield(items[:count], bytes) {
				return
			}
			items = items[count:]
		}
	}
}

// BatchMemory is the memory that a request has been admitted for its batches, each of which replaces the last.
type BatchMemory struct {
	bytes int
}

// Reserve waits, if it must, until the request may hold so many bytes.
func (m *BatchMemory) Reserve(ctx context.Context, bytes int) error {
	// A large batch is seldom the only one, and asking again while holding some memory means a longer wait.
	if bytes > MaxBatchBytes/4 {
		bytes = max(bytes, MaxBatchBytes)
	}
	if bytes <= m.bytes {
		return nil
	}
	more := bytes - m.bytes
	m.bytes = bytes
	return admission.Need(ctx, more)
}
