package analysis

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// The stored form of "Plans: we plan, we plan." is "b5 128 !plan=2%s=2!we=2". It has the scheme and the length, the first
// letter of the alphabet, and then the words in order. Each begins with a mark for how many characters it shares with
// the word before, and ends with its count if that is over 1.
//
// The alphabet is the letters beyond ASCII that the note uses most. They are written as the ASCII characters that no
// folded word has, so that Russian or Hindi takes a byte a letter, as English does.
const (
	// scheme must change whenever a text would get other words than before, so that what is stored is worked out anew.
	scheme = "b"
	// sharedMarks stand for 0 to 4 shared characters.
	sharedMarks = "!$&'%"
	countMark   = '='
	// letterCodes has room for a script of India, with the codes that JSON need not escape first.
	letterCodes = "ABCDEFGHIJKLMNOPQRSTUVWXYZ()*;?[]^`{|}~ \x7f<>\\\"\x00" +
		"\x01\x02\x03\x04\x05\x06\x07\x08\x09\x0a\x0b\x0c\x0d\x0e\x0f\x10" +
		"\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1a\x1b\x1c\x1d\x1e\x1f"
)

// Encode returns the stored form, or false if that is over most bytes.
func (w *Words) Encode(most int) (string, bool) {
	if 2*len(w.entries) > most {
		return "", false
	}
	alphabet := w.alphabet()
	encoded := []byte(scheme + strconv.Itoa(w.Length) + " " + strconv.Itoa(int(alphabet)) + " ")
	var previous []rune
	counts := maps.Collect(w.All())
	for _, word := range slices.Sorted(maps.Keys(counts)) {
		letters, shared, count := []rune(word), 0, counts[word]
		for shared < min(len(sharedMarks)-1, len(previous), len(letters)) && letters[shared] == previous[shared] {
			shared++
		}
		encoded = append(encoded, sharedMarks[shared])
		for _, letter := range letters[shared:] {
			if code := int(letter - alphabet); 0 <= code && code < len(letterCodes) {
				encoded = append(encoded, letterCodes[code])
			} else {
				encoded = utf8.AppendRune(encoded, letter)
			}
		}
		if count > 1 {
			encoded = strconv.AppendInt(append(encoded, countMark), int64(count), 10)
		}
		previous = letters
	}
	return string(encoded), len(encoded) <= most
}

// alphabet returns the lowest letter from which the codes reach the median one.
func (w *Words) alphabet() rune {
	letters := slices.DeleteFunc([]rune(w.text), func(r rune) bool { return r < utf8.RuneSelf })
	if len(letters) == 0 {
		return utf8.RuneSelf
	}
	slices.Sort(letters)
	first, _ := slices.BinarySearch(letters, letters[len(letters)/2]-rune(len(letterCodes))+1)
	return letters[first]
}

// ParseWords reads the stored form. It returns nil for one that is empty, damaged or of another scheme.
func ParseWords(encoded string) *Words {
	rest, isOurs := strings.CutPrefix(encoded, scheme)
	lengthText, rest, _ := strings.Cut(rest, " ")
	alphabetText, rest, isWhole := strings.Cut(rest, " ")
	length, lengthErr := strconv.ParseUint(lengthText, 10, 24)
	alphabet, alphabetErr := strconv.ParseUint(alphabetText, 10, 21)
	if !isOurs || !isWhole || lengthErr != nil || alphabetErr != nil {
		return nil
	}

	words := &Words{Length: int(length), entries: make([]entry, 0, len(rest)/4)}
	text := make([]byte, 0, 2*len(rest))
	for previous := 0; rest != ""; {
		start := len(text)
		shared := strings.IndexByte(sharedMarks, rest[0])
		if shared < 0 {
			return nil
		}
		text = append(text, firstCharacters(text[previous:], shared)...)
		text, rest = appendLetters(text, rest[1:], rune(alphabet))
		var count int
		count, rest = cutCount(rest)
		if count < 1 || len(text) == start {
			return nil
		}
		words.entries = append(words.entries, entry{end: len(text), count: count})
		previous = start
	}
	words.text = string(text)
	return words
}

func firstCharacters(text []byte, characters int) []byte {
	end := 0
	for range characters {
		_, size := utf8.DecodeRune(text[end:])
		end += size
	}
	return text[:end]
}

// appendLetters decodes up to the next mark.
func appendLetters(text []byte, encoded string, alphabet rune) (_ []byte, rest string) {
	for i := range len(encoded) {
		b := encoded[i]
		if 'a' <= b && b <= 'z' || b >= utf8.RuneSelf {
			text = append(text, b)
		} else if b == countMark || strings.IndexByte(sharedMarks, b) >= 0 {
			return text, encoded[i:]
		} else if code := strings.IndexByte(letterCodes, b); code >= 0 {
			text = utf8.AppendRune(text, alphabet+rune(code)) //nolint:gosec // there are few codes
		} else {
			text = append(text, b)
		}
	}
	return text, ""
}

// cutCount returns 0 for a damaged count.
func cutCount(encoded string) (count int, rest string) {
	if encoded == "" || encoded[0] != countMark {
		return 1, encoded
	}
	rest = strings.TrimLeft(encoded[1:], "0123456789")
	count, err := strconv.Atoi(encoded[1 : len(encoded)-len(rest)])
	if err != nil {
		return 0, rest
	}
	return count, rest
}
