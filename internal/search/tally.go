package search

import (
	"math"
	"slices"
	"sync"

	"notegate/internal/search/lexicon"
)

// tally is the working memory of a ranking, which is as large as the index has notes.
type tally struct {
	isInView []bool
	scores   []float32
	// isContender is the memory of a narrowed view.
	isContender []bool
	// matches are those of all the terms.
	matches []wordMatch

	// The rest is about one term. holders are the slots that have it, by their best grade, and ends says where each
	// grade ends among them.
	holders []uint32
	ends    [near + 1]int
	// counts is 0 for every other slot.
	counts []int32
}

var tallies = sync.Pool{New: func() any { return &tally{} }}

func (t *tally) reset(isInView []bool) {
	t.isInView, t.matches = isInView, t.matches[:0]
	t.scores = append(t.scores[:0], make([]float32, len(isInView))...)
	if len(t.counts) < len(isInView) {
		t.counts, t.holders = make([]int32, 2*len(isInView)), make([]uint32, 2*len(isInView))
	}
}

// release keeps no index alive.
func (t *tally) release() {
	clear(t.matches[:cap(t.matches)])
	t.isInView = nil
	tallies.Put(t)
}

// keepWithin narrows the view to the notes that are within a distance of the best so many.
func (t *tally) keepWithin(distance float32, most int) {
	best := make([]float32, min(most, len(t.scores))) // In rising order.
	for _, score := range t.scores {
		if score > best[0] {
			at, _ := slices.BinarySearch(best, score)
			copy(best, best[1:at])
			best[at-1] = score
		}
	}
	if len(best) == 0 || best[0] <= distance {
		return
	}
	floor, isContender := best[0]-distance, slices.Grow(t.isContender[:0], len(t.scores))[:len(t.scores)]
	for slot, score := range t.scores {
		isContender[slot] = score >= floor
	}
	t.isInView, t.isContender = isContender, isContender
}

// add takes a term's words from the best grade to the worst.
func (t *tally) add(word *lexicon.Word, g grade) {
	isInView, counts, holders, end := t.isInView, t.counts, t.holders, t.ends[near]
	for slot, count := range word.Holders {
		if !isInView[slot] {
			continue
		}
		if counts[slot] == 0 {
			holders[end] = slot
			end++
		} else if g == near {
			continue
		}
		if g == near {
			count = 1
		}
		counts[slot] += int32(count)
	}
	for ; g <= near; g++ {
		t.ends[g] = end
	}
}

// addHashed comes before add.
func (t *tally) addHashed(notes map[uint32]hashedWords, word string) {
	end := 0
	for slot, hashed := range notes {
		if !t.isInView[slot] {
			continue
		}
		if count := hashed.count(word); count > 0 {
			t.holders[end], t.counts[slot] = slot, int32(count) //nolint:gosec // it has little over eight bits
			end++
		}
	}
	t.ends = [...]int{end, end, end}
}

// score adds the term to the scores of its holders, and makes ready for the next. It lowers the weight of near words
// until they earn less than the word itself earns in any note.
func (t *tally) score(s scale, w *weight, lengths []float32) {
	start, scores, counts, least := 0, t.scores, t.counts, float32(math.MaxFloat32)
	for g := exact; g <= near; g++ {
		if best := s.score(w[near], 1, 0); g == near && best > least*formShare {
			w[near].most *= least * formShare / best
		}
		worth, end := w[g], t.ends[g]
		for _, slot := range t.holders[start:end] {
			score := s.score(worth, int(counts[slot]), lengths[slot])
			scores[slot] += score
			counts[slot] = 0
			if score < least {
				least = score
			}
		}
		start = end
	}
	clear(t.ends[:])
}
