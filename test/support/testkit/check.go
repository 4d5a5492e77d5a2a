package testkit

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"strconv"
	"sync"
	"testing"
)

// Must ends the test on an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Equal ends the test if the values differ.
func Equal[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%s:\n got %.3000s\nwant %.3000s", what, fmt.Sprintf("%+v", got), fmt.Sprintf("%+v", want))
	}
}

// Seeded runs a test once for each of some seeds: by default the same ones
// every time, and under make stress more and others.
func Seeded(t *testing.T, rounds uint64, test func(*testing.T, *rand.Rand)) {
	setting := func(name string) uint64 {
		n, err := strconv.ParseUint(cmp.Or(os.Getenv(name), "1"), 10, 64)
		Must(t, err)
		return n
	}
	first, times := setting("NOTEGATE_TEST_SEED"), max(setting("NOTEGATE_TEST_ROUNDS"), 1)
	for seed := first; seed < first+rounds*times; seed++ {
		t.Run("seed "+strconv.FormatUint(seed, 10), func(t *testing.T) { test(t, rand.New(rand.NewPCG(seed, 0))) })
	}
}

// AtOnce starts do for 0 to n-1 together, and returns the results in that order.
func AtOnce[T any](n int, do func(i int) T) []T {
	results, start := make([]T, n), make(chan struct{})
	var group sync.WaitGroup
	for i := range n {
		group.Go(func() {
			<-start
			results[i] = do(i)
		})
	}
	close(start)
	group.Wait()
	return results
}

// Tally counts how often each value occurs.
func Tally[T comparable](values []T) map[T]int {
	counts := map[T]int{}
	for _, value := range values {
		counts[value]++
	}
	return counts
}

// Map returns one property of each item. It is never nil, like a decoded list.
func Map[T, U any](items []T, property func(T) U) []U {
	properties := make([]U, len(items))
	for i, item := range items {
		properties[i] = property(item)
	}
	return properties
}
