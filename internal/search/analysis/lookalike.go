package analysis

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Lookalike counts the parts of a text that fold to the same as quote, and returns the first as it is written.
func Lookalike(text, quote string) (written string, count int) {
	wanted := bytes.TrimSpace(fold(nil, quote))
	folded := fold(nil, text)
	at := bytes.Index(folded, wanted)
	if len(wanted) == 0 || at < 0 {
		return "", 0
	}
	start, end := unfoldedSpan(text, at, at+len(wanted))

	// The white space around the quote is kept where the text has it too.
	before := strings.TrimSuffix(quote, strings.TrimLeftFunc(quote, unicode.IsSpace))
	if strings.HasSuffix(text[:start], before) {
		start -= len(before)
	}
	after := strings.TrimPrefix(quote, strings.TrimRightFunc(quote, unicode.IsSpace))
	if strings.HasPrefix(text[end:], after) {
		end += len(after)
	}
	return text[start:end], bytes.Count(folded, wanted)
}

// unfoldedSpan returns the whole letters of a text that give the bytes from..to of its folded form.
func unfoldedSpan(text string, from, to int) (start, end int) {
	at, afterSpace := 0, false
	eachFolded(text, spellings{}, func(t traits, letterStart, letterEnd int) {
		isSpace := t.kind() == space
		if t.kind() == gap || isSpace && afterSpace {
			return
		}
		afterSpace = isSpace
		if at == from {
			start = letterStart
		}
		if at < to {
			end = letterEnd
		}
		at += utf8.RuneLen(t.folded())
	})
	return start, end
}
