package domain

import (
	"strings"

	"notegate/internal/search/analysis"
)

const lf, crlf = "\n", "\r\n"

// Replacement swaps a text that occurs exactly once in a body.
type Replacement struct {
	Old, New string
}

// apply looks for Old as it was sent, and only if it is not there with either kind of line end.
func (r Replacement) apply(body string) (string, error) {
	count, at := occurrences(body, r.Old)
	if count == 0 {
		return r.applyAcrossLineEnds(body)
	}
	if count != 1 {
		return "", errNotOnce(count)
	}
	return body[:at] + r.New + body[at+len(r.Old):], nil
}

// applyAcrossLineEnds writes New with the line ends of the text that it replaces.
func (r Replacement) applyAcrossLineEnds(body string) (string, error) {
	old := withLF(r.Old)
	matches, at := occurrences(withLF(body), old)
	if matches == 0 {
		return "", errAbsent(body, r.Old)
	}
	if matches > 1 {
		return "", errNotOnce(matches)
	}
	start := offsetWithCRLF(body, at)
	end := offsetWithCRLF(body, at+len(old))
	replacement := withLF(r.New)
	if strings.Contains(body[start:end], crlf) {
		replacement = strings.ReplaceAll(replacement, lf, crlf)
	}
	return body[:start] + replacement + body[end:], nil
}

func withLF(text string) string { return strings.ReplaceAll(text, crlf, lf) }

// offsetWithCRLF turns an offset in withLF(text) into one in text.
func offsetWithCRLF(text string, offset int) (at int) {
	for range offset {
		if strings.HasPrefix(text[at:], crlf) {
			at++
		}
		at++
	}
	return at
}

func errNotOnce(count int) error {
	return Errorf(Conflict, "replace.old occurs %d times in the body, and must occur exactly once: "+
		"read the note again, and quote enough of it.", count)
}

// errAbsent quotes the stored text if old is nearly it, since a caller often cannot see the difference.
func errAbsent(body, old string) error {
	const nearly = "replace.old occurs 0 times in the body, but for case, accents, punctuation or spacing "
	switch stored, count := analysis.Lookalike(body, old); count {
	case 0:
		return errNotOnce(0)
	case 1:
		return Errorf(Conflict, nearly+`it occurs once. Send it as it is stored: "%s"`, stored)
	default:
		return Errorf(Conflict, nearly+`it occurs %d times. Quote enough of the one that you mean. `+
			`The first is stored as: "%s"`, count, stored)
	}
}

// occurrences counts where part is in text, overlaps included, and returns the
// last such offset. It is Knuth-Morris-Pratt, because calling strings.Index at
// each match takes seconds on a long run of one letter.
func occurrences(text, part string) (count, last int) {
	if part == "" {
		return 0, 0
	}
	// fallback[i] is the length of the longest proper prefix of part[:i+1] that also ends it.
	fallback := make([]int32, len(part))
	extend := func(matched int32, next byte) int32 {
		for matched > 0 && part[matched] != next {
			matched = fallback[matched-1]
		}
		if part[matched] == next {
			matched++
		}
		return matched
	}
	for i := 1; i < len(part); i++ {
		fallback[i] = extend(fallback[i-1], part[i])
	}

	var matched int32
	for i := range len(text) {
		matched = extend(matched, text[i])
		if int(matched) == len(part) {
			count++
			last = i + 1 - len(part)
			matched = fallback[matched-1]
		}
	}
	return count, last
}
