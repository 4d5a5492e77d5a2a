package domain

import (
	"strings"
	"testing"
)

func FuzzOccurrences(f *testing.F) {
	f.Add("aaa", "aa")
	f.Add("abababcabab", "abab")
	f.Add("aabaabaaab", "aabaaab")
	f.Fuzz(func(t *testing.T, text, part string) {
		var want, wantLast int
		for at := range len(text) {
			if part != "" && strings.HasPrefix(text[at:], part) {
				want, wantLast = want+1, at
			}
		}
		if count, last := occurrences(text, part); count != want || last != wantLast {
			t.Fatalf("%d times, last at %d; want %d and %d", count, last, want, wantLast)
		}
	})
}
