package lexicon

import (
	"maps"
	"slices"
	"testing"
)

func TestPostingsHoldFarSlotsAndHighCounts(t *testing.T) {
	v := New()
	word := v.Enter("word")
	want := map[uint32]int{0: 1, farDistance: countMask + 1, farDistance + 1: MaxCount, 9*farDistance + 7: 2}
	for _, slot := range slices.Sorted(maps.Keys(want)) {
		v.AddHolder(word, slot, want[slot])
	}
	got := map[uint32]int{}
	for slot, count := range word.Holders {
		got[slot] += count
	}
	if !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
