package search

import (
	"slices"

	"notegate/internal/search/analysis"
)

// maxCandidates is how many words in view a term's fragments may lead to. With more, they are not followed at all:
// taking only some would depend on their order in the vocabulary, and so on notes out of view.
const maxCandidates = 4096

// wordMatch is a word of the vocabulary that counts for a term.
type wordMatch struct {
	word     *indexedWord
	relation relation
}

// matcher finds matches among the words that notes in view have.
type matcher struct {
	vocabulary *vocabulary
	isInView   []bool
}

// matchesOf returns a term's matches, the closest first. It reuses the buffer.
func (m matcher) matchesOf(t *term, buffer []wordMatch) []wordMatch {
	matches := m.appendCandidates(buffer[:0], t.fragments, t.relate)
	if len(matches) == 0 {
		matches = m.appendWord(matches, t.text, same)
	}
	slices.SortFunc(matches, closestFirst)
	if len(matches) > 0 && matches[0].relation <= inflected || t.corrector == nil {
		return slices.DeleteFunc(matches, func(match wordMatch) bool { return match.relation.isLastResort() })
	}

	matches = m.appendCorrections(matches, t.corrector())
	slices.SortFunc(matches, closestFirst)
	isTaken := make(map[*indexedWord]bool, len(matches))
	return slices.DeleteFunc(matches, func(match wordMatch) bool {
		isRepeat := isTaken[match.word]
		isTaken[match.word] = true
		return isRepeat
	})
}

func closestFirst(a, b wordMatch) int { return int(a.relation) - int(b.relation) }

func (m matcher) appendCorrections(matches []wordMatch, c *corrector) []wordMatch {
	matches = m.appendCandidates(matches, c.fragments, c.relateSwapped)
	for _, swap := range c.swaps {
		matches = m.appendWord(matches, swap, swapped)
	}
	for w := range m.vocabulary.with(c.halves) {
		if isMisspelling(c.word, w.text()) && w.isHeld(m.isInView) {
			matches = append(matches, wordMatch{word: w, relation: c.relateMisspelled(w.text())})
		}
	}
	for _, part := range c.parts {
		matches = m.appendWord(matches, part, guessed)
	}
	return matches
}

func (m matcher) appendWord(matches []wordMatch, word string, r relation) []wordMatch {
	if w := m.vocabulary.find(word); w != nil && w.isHeld(m.isInView) {
		return append(matches, wordMatch{word: w, relation: r})
	}
	return matches
}

func (m matcher) appendCandidates(matches []wordMatch, fragments []string, relate func(string) relation) []wordMatch {
	start := len(matches)
	for w := range m.vocabulary.with(fragments) {
		if w.isHeld(m.isInView) {
			matches = append(matches, wordMatch{word: w})
		}
		if len(matches)-start > maxCandidates {
			return matches[:start]
		}
	}
	related := matches[:start]
	for _, candidate := range matches[start:] {
		if candidate.relation = relate(candidate.word.text()); candidate.relation != unrelated {
			related = append(related, candidate)
		}
	}
	return related
}

// needs reports whether the word could have any effect on the term's matches.
func (t *term) needs(word string) bool {
	if word == t.text {
		return true
	}
	if !analysis.IsSpelled(word) {
		return false
	}
	padded := " " + word + " "
	return containsAny(padded, t.fragments) || t.corrector != nil && t.corrector().needs(word, padded)
}

func (c *corrector) needs(word, padded string) bool {
	return containsAny(padded, c.fragments) || slices.Contains(c.swaps, word) || slices.Contains(c.parts, word) ||
		containsAny(padded, c.halves) && isMisspelling(c.word, word)
}
