package language

import (
	"slices"
	"strings"
	"unicode/utf8"
)

const shortestStem = 3

// affixes know forms by what stands around a common stem. They serve where Snowball has no stemmer in Go, or one that
// needs the accents that folding drops. A word may have several possible stems, and any of them will do.
type affixes struct {
	// shortStems are those with fewer letters than shortestStem.
	shortStems        set
	prefixes, endings set
	// mostEndings is how many may follow one another.
	mostEndings int
	// lastLetters are pairs of letters that stand for one another at the end of a stem.
	lastLetters []string
}

func (a *affixes) formsOf(word string) Forms {
	stems := a.stemsOf(word)
	otherWords := a.otherStems(word) // A stem changes only with an ending: "card" is no form of "cart".
	forms := Forms{Has: func(other string) bool {
		isForm := slices.ContainsFunc(stems, func(stem string) bool { return a.isFormOf(stem, other) })
		return isForm && !slices.Contains(otherWords, other)
	}}
	for _, stem := range stems {
		if a.prefixes == nil {
			stem = " " + stem
		}
		forms.Fragments = append(forms.Fragments, stem)
	}
	return forms
}

func (a *affixes) stemsOf(word string) []string {
	stems := []string{word}
	if len(word) > longestInflected {
		return stems
	}
	for start := range word {
		if start > 0 && !a.prefixes[word[:start]] {
			continue
		}
		for length := range word[start:] + " " {
			stem, ending := word[start:start+length], word[start+length:]
			isLongEnough := utf8.RuneCountInString(stem) >= shortestStem || a.shortStems[stem]
			if stem != word && isLongEnough && a.isEnding(ending, a.mostEndings) {
				stems = append(stems, stem)
			}
		}
	}
	for _, stem := range stems {
		stems = append(stems, a.otherStems(stem)...)
	}
	return stems
}

func (a *affixes) otherStems(stem string) (others []string) {
	for i, letter := range a.lastLetters {
		if start, endsSo := strings.CutSuffix(stem, letter); endsSo && utf8.RuneCountInString(start) > 1 {
			others = append(others, start+a.lastLetters[i^1])
		}
	}
	return others
}

func (a *affixes) isFormOf(stem, word string) bool {
	prefix, ending, hasStem := strings.Cut(word, stem)
	return hasStem && (prefix == "" || a.prefixes[prefix]) && a.isEnding(ending, a.mostEndings)
}

// isEnding reports whether a text is at most so many endings, or none.
func (a *affixes) isEnding(text string, most int) bool {
	const longestEnding = 8 // Of those that others can follow, in bytes.
	if text == "" || a.endings[text] {
		return true
	}
	for end := min(len(text)-1, longestEnding); end > 0 && most > 1; end-- {
		if a.endings[text[:end]] && a.isEnding(text[end:], most-1) {
			return true
		}
	}
	return false
}
