package store

import (
	"context"
	"iter"

	"notegate/internal/admission"
)

// Work that goes through many texts holds one batch of them at a time.
const (
	maxBatchBytes = 2 << 20
	maxBatchNotes = 1600
)

// batches cuts items into runs that stay within the bounds, and yields each with its weight.
func batches[T any](items []T, weigh func(T) int) iter.Seq2[[]T, int] {
	return func(yield func([]T, int) bool) {
		for len(items) > 0 {
			size, bytes := 1, weigh(items[0])
			for size < min(len(items), maxBatchNotes) && bytes+weigh(items[size]) <= maxBatchBytes {
				bytes += weigh(items[size])
				size++
			}
			if !yield(items[:size], bytes) {
				return
			}
			items = items[size:]
		}
	}
}

// workspace is the room that a request has been given for its batches, each of which takes the place of the last.
type workspace struct {
	bytes int
}

// reserve waits, if it must, until there is room for so many bytes.
func (w *workspace) reserve(ctx context.Context, bytes int) error {
	// A large batch is seldom the only one, and asking again while holding some room means a longer wait.
	if bytes > maxBatchBytes/4 {
		bytes = max(bytes, maxBatchBytes)
	}
	if bytes <= w.bytes {
		return nil
	}
	more := bytes - w.bytes
	w.bytes = bytes
	return admission.Need(ctx, more)
}
