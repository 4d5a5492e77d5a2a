package store

import (
	"context"
	"strings"
	"unicode"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// A search reads texts in batches that double up to these sizes.
const (
	firstSearchBatch = 100
	maxSearchBatch   = 1600
	maxSearchBytes   = 8 << 20
)

var errSearchTooWide = domain.Invalidf(
	"A search reads at most the first %d notes or %d MiB of text, and those did not fill the page: "+
		"lower limit to get the matches among them, or narrow it with identity_id.",
	domain.MaxSearchedNotes, domain.MaxSearchedBytes>>20)

// search is a folded text to look for. The empty one matches every note.
type search string

func newSearch(text string) search { return search(fold(text)) }

func (s search) matches(content *table.Row) bool {
	return s == "" ||
		strings.Contains(fold(content.Attrs.Get("title")), string(s)) ||
		strings.Contains(fold(content.Attrs.Get("body")), string(s))
}

// fold goes through upper case, which joins letters with two lower-case forms, such as σ and ς.
func fold(text string) string {
	folded := strings.Map(func(r rune) rune { return unicode.ToLower(unicode.ToUpper(r)) }, text)
	return strings.ReplaceAll(folded, "ß", "ss")
}

// matching keeps the candidates whose text matches.
func (s *Store) matching(ctx context.Context, all candidates, wanted search) candidates {
	return func(yield func(candidate, error) bool) {
		var batch []candidate
		var batchBytes, totalNotes, totalBytes int
		batchSize := firstSearchBatch
		flush := func() (more bool) {
			matches, err := s.matchingIn(ctx, batch, wanted)
			if err != nil {
				yield(candidate{}, err)
				return false
			}
			batch, batchBytes, batchSize = nil, 0, min(2*batchSize, maxSearchBatch)
			for _, match := range matches {
				if !yield(match, nil) {
					return false
				}
			}
			return true
		}

		for c, err := range all {
			totalNotes, totalBytes = totalNotes+1, totalBytes+c.bytes
			if err == nil && (totalNotes > domain.MaxSearchedNotes || totalBytes > domain.MaxSearchedBytes) {
				err = errSearchTooWide
			}
			if err != nil {
				// What is already in hand may fill the page.
				if flush() {
					yield(candidate{}, err)
				}
				return
			}
			batch, batchBytes = append(batch, c), batchBytes+c.bytes
			if (len(batch) == batchSize || batchBytes >= maxSearchBytes) && !flush() {
				return
			}
		}
		flush()
	}
}

func (s *Store) matchingIn(ctx context.Context, batch []candidate, wanted search) ([]candidate, error) {
	keys := make([]table.Key, len(batch))
	for i, c := range batch {
		keys[i] = c.row(contentSort)
	}
	contents, err := s.table.Get(ctx, keys...)
	if err != nil {
		return nil, err
	}
	var matches []candidate
	for i, content := range contents {
		if content != nil && wanted.matches(content) {
			matches = append(matches, batch[i])
		}
	}
	return matches, nil
}
