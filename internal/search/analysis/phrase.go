package analysis

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Phrase is a piece of text to look for. The empty one is in every text. It is for one goroutine.
type Phrase struct {
	written string
	folded  []byte
	// scratch holds the text that is being looked through.
	scratch []byte
}

// NewPhrase folds the text, and drops the white space around it.
func NewPhrase(text string) *Phrase {
	return &Phrase{written: strings.TrimSpace(text), folded: bytes.TrimSpace(fold(nil, text))}
}

// In reports whether the text has the phrase, in whole letters.
func (p *Phrase) In(text string) bool {
	if len(p.folded) == 0 {
		return strings.Contains(text, p.written) // Whoever asks for nothing but invisible characters means them.
	}
	p.scratch = fold(p.scratch, text)
	for from := 0; ; {
		found := bytes.Index(p.scratch[from:], p.folded)
		if found < 0 {
			return false
		}
		start := from + found
		if !cutsLetter(p.scratch, start) && !cutsLetter(p.scratch, start+len(p.folded)) {
			return true
		}
		from = start + 1
	}
}

// fold returns the folded text, in which each run of white space is one space. It reuses the buffer.
func fold(buffer []byte, text string) []byte {
	folded, text := foldPlainStart(buffer, text)
	afterSpace := bytes.HasSuffix(folded, []byte(" "))
	eachFolded(text, spellings{}, func(t traits, _, _ int) {
		isSpace := t.kind() == space
		if t.kind() == gap || isSpace && afterSpace {
			return
		}
		afterSpace = isSpace
		folded = utf8.AppendRune(folded, t.folded())
	})
	return folded
}

// foldPlainStart is fold's short way, for as long as each letter is one character and folds to one. That is usually
// the whole text. It returns the rest.
func foldPlainStart(buffer []byte, text string) (folded []byte, rest string) {
	folded = buffer[:0]
	var last rune
	var lastAt, lastLength int
	for at, r := range text {
		t := traitsOf(r)
		if t&(invisible|joins|several) != 0 {
			return folded[:lastLength], text[lastAt:] // It may belong to the last letter.
		}
		lastAt, lastLength = at, len(folded)
		if t.folded() != ' ' || last != ' ' {
			last = t.folded()
			folded = utf8.AppendRune(folded, last)
		}
	}
	return folded, ""
}

// cutsLetter reports whether a place in folded text is inside one of the letters that have no character of their own.
// A vowel sign is not part of its consonant here: an ending is often nothing else, and the stem should be found.
func cutsLetter(folded []byte, at int) bool {
	const nukta, kanaVoicing = 7, 8 // Combining classes.
	before, _ := utf8.DecodeLastRune(folded[:at])
	after, _ := utf8.DecodeRune(folded[at:])
	if !unicode.IsLetter(before) && !unicode.IsMark(before) {
		return false
	}
	class := norm.NFC.Properties(utf8.AppendRune(nil, after)).CCC()
	endsSyllable := 0x1160 <= after && after <= 0x11FF || 0xD7B0 <= after && after <= 0xD7FF
	endsSaraAm := before == 0x0E4D && after == 0x0E32 || before == 0x0ECD && after == 0x0EB2 // Thai and Lao.
	return class == nukta || class == kanaVoicing || isAccent(after) || endsSyllable || endsSaraAm
}
