package analysis

import "iter"

// TitleCount is how many words of the body one of the title is worth.
const TitleCount = 2

// Words are what ranking knows of a note: its distinct words with their counts, and not their order.
type Words struct {
	// Length counts the words as often as they occur. A name counts as its parts.
	Length int
	// text has the words one after another.
	text    string
	entries []entry
}

type entry struct {
	end, count int
}

// WordsOf returns the words of a note.
func WordsOf(title, body string) *Words {
	words := &Words{}
	var text []byte
	// Most words fit in a key of eight bytes, which is much quicker than a string. No word has a zero byte.
	short, long := make(map[[8]byte]int, min(len(body)/6, 1<<16)), map[string]int{}
	entryOf := func(word []byte) *entry {
		var key [8]byte
		var position int
		var isKnown bool
		if copy(key[:], word) == len(word) {
			if position, isKnown = short[key]; !isKnown {
				short[key] = len(words.entries)
			}
		} else if position, isKnown = long[string(word)]; !isKnown {
			long[string(word)] = len(words.entries)
		}
		if !isKnown {
			position, text = len(words.entries), append(text, word...)
			words.entries = append(words.entries, entry{end: len(text)})
		}
		return &words.entries[position]
	}
	add := func(part string, count int) {
		EachWord(part, func(w *Word) {
			if w.Parts == 0 {
				words.Length++
			}
			entryOf(w.Text).count += count
		})
	}
	add(title, TitleCount)
	add(body, 1)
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
