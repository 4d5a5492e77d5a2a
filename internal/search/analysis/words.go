package analysis

import (
	"iter"
	"maps"
	"slices"
)

// TitleCount is how many words of the body one of the title is worth.
const TitleCount = 2

// Words are what ranking knows of a note: its distinct words with their counts, and not their order.
type Words struct {
	// Length counts the words as often as they occur. A name counts as its parts.
	Length int
	// text has the words one after another, in the order of their bytes.
	text    string
	entries []entry
}

type entry struct {
	end, count int
}

// WordsOf returns the words of a note.
func WordsOf(title, body string) *Words {
	words := &Words{}
	positions := map[string]int{}
	var counts []int
	add := func(text string, count int) {
		EachWord(text, func(w *Word) {
			if w.Parts == 0 {
				words.Length++
			}
			position, isKnown := positions[string(w.Text)]
			if !isKnown {
				position = len(counts)
				positions[string(w.Text)] = position
				counts = append(counts, 0)
			}
			counts[position] += count
		})
	}
	add(title, TitleCount)
	add(body, 1)

	var text []byte
	for _, word := range slices.Sorted(maps.Keys(positions)) {
		text = append(text, word...)
		words.entries = append(words.entries, entry{end: len(text), count: counts[positions[word]]})
	}
	words.text = string(text)
	return words
}

// All yields each word with its count. A word that is to outlive the others should be cloned.
func (w *Words) All() iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		start := 0
		for _, e := range w.entries {
			if !yield(w.text[start:e.end], e.count) {
				return
			}
			start = e.end
		}
	}
}
