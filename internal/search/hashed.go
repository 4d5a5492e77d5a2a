package search

import (
	"slices"

	"notegate/internal/search/analysis"
)

// maxListedUnspaced is how many distinct letters and pairs a note may put in the vocabulary. Most pairs are rare, and
// would each take an entry. They only match exactly, so a hash serves as well.
const maxListedUnspaced = 256

// hashedWords has 24 bits of hash and 8 of count for each word, in order. Two words may share a hash, so a match is
// checked against the text before it is shown.
type hashedWords []uint32

func hashWithCount(word string, count int) uint32 {
	// This is FNV-1a, without the interface that hash/fnv would cost for each word.
	sum := uint32(2166136261)
	for i := range len(word) {
		sum = (sum ^ uint32(word[i])) * 16777619
	}
	return (sum^sum>>24)<<8 | uint32(min(count, maxCount)) //nolint:gosec // a count is not negative
}

// hashUnspaced returns nil for a note with few unspaced words.
func hashUnspaced(words *analysis.Words) hashedWords {
	if words.Length <= maxListedUnspaced {
		return nil
	}
	var hashed hashedWords
	for word, count := range words.All() {
		if analysis.IsUnspaced(word) {
			hashed = append(hashed, hashWithCount(word, count))
		}
	}
	if len(hashed) <= maxListedUnspaced {
		return nil
	}
	slices.Sort(hashed)
	return slices.Clone(hashed)
}

func (h hashedWords) count(word string) (count int) {
	wanted := hashWithCount(word, 0)
	at, _ := slices.BinarySearch(h, wanted)
	for ; at < len(h) && h[at]&^maxCount == wanted; at++ {
		count += int(h[at] & maxCount)
	}
	return count
}

func (h hashedWords) bytes() int { return 4 * cap(h) }
