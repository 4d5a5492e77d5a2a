package search

import (
	"bytes"
	"cmp"
	"slices"
	"unicode"
	"unicode/utf8"
)

// minorShare is what a function word, or one letter of a longer word, counts beside another term as rare.
const minorShare = 0.2

// Query is the terms of some words or a question.
type Query struct {
	// terms are in an order of their own, so that the order of the words changes no sum.
	terms []term
	// filter has a bit for each term's hash, which rules most others out at once.
	filter [64]uint64
}

type term struct {
	text  []byte
	hash  hash
	share float32
}

func compareTerms(a, b term) int {
	return cmp.Or(cmp.Compare(a.hash, b.hash), bytes.Compare(a.text, b.text))
}

// ParseQuery returns the query that a text asks.
func ParseQuery(text string) *Query {
	var words []word
	eachWord(text, func(w *word) {
		words = append(words, *w)
		words[len(words)-1].text = bytes.Clone(w.text)
	})
	shares := map[string]float32{}
	for i := range words {
		near := words[max(0, i-4):min(len(words), i+5)] // Two letters on either side, with their pairs.
		if share := shareOf(&words[i], near); share > 0 {
			term := string(words[i].term())
			shares[term] = max(shares[term], share)
		}
	}

	query := &Query{}
	for text, share := range shares {
		h := hashOf([]byte(text))
		query.terms = append(query.terms, term{text: []byte(text), hash: h, share: share})
		query.filter[h>>6%64] |= 1 << (h % 64)
	}
	slices.SortFunc(query.terms, compareTerms)
	return query
}

// shareOf returns how much one of a query's words counts.
func shareOf(w *word, near []word) float32 {
	if englishLexicon().isFunctionWord[string(w.text)] {
		return minorShare
	}
	if w.kind != unspaced || w.isPair {
		return 1
	}
	// A letter without spaces around it may be a word, or only a part of one. Its neighbours tell.
	pairs := pairsTouching(w, near)
	if len(pairs) == 0 {
		return 1
	}
	isInLonePair := len(pairsTouching(pairs[0], near)) == 1
	first, _ := utf8.DecodeRune(w.text)
	if isInLonePair || !unicode.Is(unicode.Han, first) {
		return 0
	}
	return minorShare
}

// pairsTouching returns the pairs that have a letter in common with a word.
func pairsTouching(w *word, all []word) (pairs []*word) {
	for i := range all {
		if all[i].isPair && all[i].start < w.end && w.start < all[i].end {
			pairs = append(pairs, &all[i])
		}
	}
	return pairs
}

// IsEmpty reports whether the query has no word, and so can find nothing.
func (q *Query) IsEmpty() bool { return len(q.terms) == 0 }

func (q *Query) mayHave(h hash) bool { return q.filter[h>>6%64]&(1<<(h%64)) != 0 }

func (q *Query) has(h hash) bool {
	if !q.mayHave(h) {
		return false
	}
	_, has := slices.BinarySearchFunc(q.terms, h, func(t term, h hash) int { return cmp.Compare(t.hash, h) })
	return has
}

// find returns the position of a word's term in the query.
func (q *Query) find(w *word) (position int, has bool) {
	text := w.term()
	h := hashOf(text)
	if !q.mayHave(h) {
		return 0, false
	}
	return slices.BinarySearchFunc(q.terms, term{text: text, hash: h}, compareTerms)
}
