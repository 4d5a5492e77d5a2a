// Package backoff spaces out retries.
package backoff

import (
	"context"
	"math/rand/v2"
	"time"
)

const (
	firstCeiling = 20 * time.Millisecond
	lastCeiling  = time.Second
)

// Wait sleeps after the given number of earlier waits, or until ctx ends. The
// pause is random up to a doubling ceiling, so that rivals drift apart.
func Wait(ctx context.Context, waits int) error {
	ceiling := min(firstCeiling<<min(waits, 10), lastCeiling)
	select {
	case <-time.After(rand.N(ceiling)): //nolint:gosec // jitter is no secret
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
