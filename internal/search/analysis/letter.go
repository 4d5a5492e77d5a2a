// Package analysis turns text into what search compares. It does no I/O, and nothing when a process starts.
//
// A letter is a character with the marks that follow it. Folding gives all the letters that look the same one form.
// A Phrase is looked for in folded text as it stands. For ranking, the folded text is cut into words instead. Words
// are those of one note with their counts, and are small enough to be stored with it.
package analysis

import (
	"slices"
	"strings"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// kind is the part that a folded character plays in a word.
type kind uint8

const (
	space kind = iota
	punctuation
	// spelled are the digits, and the letters of scripts with spaces.
	spelled
	// unspaced are the letters of scripts in which no space shows where a word ends.
	unspaced
	mark
	// symbol is a word on its own, such as an emoji.
	symbol
	// gap has no character. It keeps a sign that folds to letters, such as ™, out of the word beside it.
	gap
)

// traits are what folding must know of a character: the flags, then its kind, then what it folds to.
type traits uint32

const (
	kindShift = 21
	kindMask  = 7

	known     traits = 1 << 24
	invisible traits = 1 << 25
	// joins says that it belongs to the letter before it.
	joins traits = 1 << 26
	// several says that it does not fold to exactly one character.
	several traits = 1 << 27
	// capital says that it is written in upper case.
	capital traits = 1 << 28
)

func foldingTo(r rune, k kind) traits {
	return traits(r) | traits(k)<<kindShift //nolint:gosec // a rune has 21 bits
}

func (t traits) folded() rune { return rune(t & (1<<kindShift - 1)) }

func (t traits) kind() kind { return kind(t >> kindShift & kindMask) }

// knownTraits is filled as characters are met. The pages that none touches take no memory.
var knownTraits [unicode.MaxRune + 1]atomic.Uint32

func traitsOf(r rune) traits {
	if t := knownTraits[r].Load(); t != 0 {
		return traits(t)
	}
	return learn(r)
}

func learn(r rune) traits {
	t := known
	folded := []rune(foldLetter(string(r)))
	switch {
	case isInvisible(r):
		t |= invisible
	case len(folded) == 1:
		t |= foldingTo(folded[0], kindOf(folded[0]))
	default:
		t |= several
	}
	if !norm.NFC.PropertiesString(decompose(r)).BoundaryBefore() || isAccent(r) {
		t |= joins
	}
	if unicode.IsUpper(r) {
		t |= capital
	}
	knownTraits[r].Store(uint32(t))
	return t
}

// eachFolded visits the characters of the folded text, each with the bytes of the letter that it comes from.
func eachFolded(text string, met spellings, visit func(t traits, start, end int)) {
	start, letter := 0, invisible
	finishLetter := func(end int) {
		switch {
		case letter&several != 0:
			for _, t := range met.of(text[start:end]) {
				visit(t, start, end)
			}
		case letter&invisible == 0:
			visit(letter, start, end)
		}
	}
	for at, r := range text {
		t := traitsOf(r)
		switch {
		case t&invisible != 0:
		case t&joins != 0:
			letter = several
		default:
			finishLetter(at)
			start, letter = at, t
		}
	}
	finishLetter(len(text))
}

// ContinuesLetter reports whether a character belongs to the letter before it.
func ContinuesLetter(r rune) bool { return traitsOf(r)&joins != 0 || unicode.IsMark(r) }

// spellings remember what the letters of several characters in one text fold to, since that is slow to work out.
type spellings map[string][]traits

func (s spellings) of(letter string) []traits {
	const most = 4096
	if spelling, isKnown := s[letter]; isKnown {
		return spelling
	}
	var spelling []traits
	first, _ := utf8.DecodeRuneInString(letter)
	for _, r := range foldLetter(letter) {
		spelling = append(spelling, foldingTo(r, traitsOf(r).kind())|traitsOf(first)&capital)
	}
	if strings.IndexFunc(letter, unicode.IsSymbol) == 0 {
		spelling = slices.Concat([]traits{foldingTo(0, gap)}, spelling, []traits{foldingTo(0, gap)})
	}
	if len(s) < most {
		s[letter] = spelling
	}
	return spelling
}

// foldLetter takes a letter apart, leaves out what does not count, and puts the rest together again.
func foldLetter(letter string) string {
	var folded strings.Builder
	var base rune
	for _, written := range letter {
		for _, r := range decompose(written) {
			switch {
			case isInvisible(r):
			case isAccent(r) && unicode.In(base, unicode.Latin, unicode.Greek):
			default:
				base = r
				folded.WriteString(plainForm(r))
			}
		}
	}
	composed := norm.NFC.String(folded.String())
	if strings.ContainsFunc(composed, isCyrillic) {
		return strings.ReplaceAll(composed, "\u0301", "") // An acute that made no other letter only shows the stress.
	}
	return composed
}

// decompose is NFKD, but for the characters that it would attach to their neighbours.
func decompose(r rune) string {
	decomposed := norm.NFKD.String(string(r))
	isLoneAccent := len(decomposed) > 1 && decomposed[0] == ' '
	isLoneJamo := 0x3131 <= r && r <= 0x318E || 0xFFA1 <= r && r <= 0xFFDC
	if isLoneAccent || isLoneJamo {
		return norm.NFC.String(width.Fold.String(string(r)))
	}
	return decomposed
}

// plainForm removes the differences that Unicode's normal forms keep.
func plainForm(r rune) string {
	// Going through upper case joins letters with two lower-case forms, such as σ and ς.
	lower := unicode.ToLower(unicode.ToUpper(r))
	const from, to = "øłđħŧ‘’ʼ“”‐‑‒–−", `oldht'''""-----`
	for i, odd := range []rune(from) {
		if lower == odd {
			return to[i : i+1]
		}
	}
	switch {
	case unicode.IsSpace(r):
		return " "
	case lower == 'ß':
		return "ss"
	case lower == 'æ':
		return "ae"
	case lower == 'œ':
		return "oe"
	}
	return string(lower)
}

// isInvisible covers what only guides layout, and the vowel points that Arabic and Hebrew mostly leave out.
func isInvisible(r rune) bool {
	const graphemeJoiner, tatweel = 0x034F, 0x0640
	isArabicPoint := 0x064B <= r && r <= 0x0652 || r == 0x0670
	isHebrewPoint := unicode.Is(unicode.Hebrew, r) && unicode.Is(unicode.Mn, r)
	return unicode.In(r, unicode.Cf, unicode.Variation_Selector) ||
		r == graphemeJoiner || r == tatweel || isArabicPoint || isHebrewPoint
}

// isAccent reports whether a character is in one of the blocks of combining diacritical marks.
func isAccent(r rune) bool {
	return 0x0300 <= r && r <= 0x036F || 0x1AB0 <= r && r <= 0x1AFF || 0x1DC0 <= r && r <= 0x1DFF
}

func isCyrillic(r rune) bool { return unicode.Is(unicode.Cyrillic, r) }

func kindOf(r rune) kind {
	const longVowelSign = 'ー'
	switch {
	case r == ' ':
		return space
	case unicode.IsMark(r):
		return mark
	case unicode.Is(unicode.So, r):
		return symbol
	case !unicode.IsLetter(r) && !unicode.IsNumber(r):
		return punctuation
	case unicode.IsDigit(r):
		return spelled
	// Korean has spaces, but joins particles to its words.
	case unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul), r == longVowelSign:
		return unspaced
	case unicode.In(r, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar, unicode.Yi, unicode.Tai_Tham):
		return unspaced
	}
	return spelled
}
