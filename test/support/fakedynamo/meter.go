package fakedynamo

import (
	"sync"
	"time"
)

// Usage is what some calls cost.
type Usage struct {
	// RoundTrips are the sequential ones: calls that wait side by side count once.
	RoundTrips            int
	Calls                 int
	ReadUnits, WriteUnits int
}

// Measure counts the calls that do makes. It holds every call until none has
// arrived for the quiet time, and each such release is a round trip. A client
// that stalls for longer can make the count too high, never too low.
func (s *Server) Measure(quiet time.Duration, do func()) Usage {
	var mu sync.Mutex
	var usage Usage
	var release chan struct{}
	var timer *time.Timer
	s.Set(Conditions{
		Before: func(Call) Fault {
			mu.Lock()
			if usage.Calls++; timer == nil || !timer.Stop() {
				usage.RoundTrips++
				release = make(chan struct{})
			}
			released := release
			timer = time.AfterFunc(quiet, func() { close(released) })
			mu.Unlock()
			<-released
			return None
		},
		After: func(call Call) {
			mu.Lock()
			defer mu.Unlock()
			usage.ReadUnits += call.ReadUnits
			usage.WriteUnits += call.WriteUnits
		},
	})
	defer s.Set(Conditions{})
	do()
	mu.Lock()
	defer mu.Unlock()
	return usage
}
