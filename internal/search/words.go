package search

import (
	"cmp"
	"encoding/base64"
	"encoding/binary"
	"slices"
	"strconv"
	"strings"
)

const (
	// titleCount is how many words of the body one of the title is worth.
	titleCount = 2
	maxCount   = 255
	// scheme begins the stored form. It must change whenever a text would get other hashes than before, so that what
	// is stored is worked out anew.
	scheme = "a"
)

// hash is 24 bits of a term. Two terms may share one, so a match is checked against the text before it is shown.
type hash uint32

func hashOf(term []byte) hash {
	// This is FNV-1a, without the interface that hash/fnv would cost for each word.
	sum := uint32(2166136261)
	for _, b := range term {
		sum = (sum ^ uint32(b)) * 16777619
	}
	return hash((sum ^ sum>>24) & (1<<24 - 1))
}

// counted is a number of 24 bits, and then a count of 8.
type counted uint32

func withCount(number uint32, count int) counted {
	return counted(number<<8 | uint32(min(count, maxCount))) //nolint:gosec // a count is not negative
}

func (c counted) number() uint32 { return uint32(c >> 8) }

func (c counted) count() int { return int(c & maxCount) }

// Words are what ranking knows of a note.
type Words struct {
	// length counts every word, as often as it occurs.
	length int
	// hashes are distinct and in order.
	hashes []counted
}

// WordsOf returns the words of a note.
func WordsOf(title, body string) *Words {
	return wordsAmong(title, body, func(hash) bool { return true })
}

func wordsAmong(title, body string, isWanted func(hash) bool) *Words {
	var found []counted
	words := &Words{}
	add := func(text string, count int) {
		eachWord(text, func(w *word) {
			words.length++
			if h := hashOf(w.term()); isWanted(h) {
				found = append(found, withCount(uint32(h), count))
			}
		})
	}
	add(title, titleCount)
	add(body, 1)

	slices.Sort(found)
	distinct := found[:0]
	for _, next := range found {
		last := len(distinct) - 1
		if last >= 0 && distinct[last].number() == next.number() {
			distinct[last] = withCount(next.number(), distinct[last].count()+next.count())
		} else {
			distinct = append(distinct, next)
		}
	}
	words.hashes = slices.Clone(distinct)
	return words
}

// countIn returns how often a hash occurs in an ordered list.
func countIn(hashes []counted, h hash) int {
	at, _ := slices.BinarySearch(hashes, withCount(uint32(h), 0))
	if at == len(hashes) || hashes[at].number() != uint32(h) {
		return 0
	}
	return hashes[at].count()
}

// Encode returns the stored form, or false if that is over most bytes. It is the scheme and the length, and then for
// each count its hashes, of four characters each: "a5 1:AAAABBBB 3:CCCC".
func (w *Words) Encode(most int) (string, bool) {
	if 4*len(w.hashes) > most {
		return "", false
	}
	byCount := slices.Clone(w.hashes)
	slices.SortStableFunc(byCount, func(a, b counted) int { return cmp.Compare(a.count(), b.count()) })
	encoded := []byte(scheme + strconv.Itoa(w.length))
	for i, c := range byCount {
		if i == 0 || c.count() != byCount[i-1].count() {
			encoded = append(encoded, " "+strconv.Itoa(c.count())+":"...)
		}
		raw := binary.BigEndian.AppendUint32(nil, uint32(c))
		encoded = base64.StdEncoding.AppendEncode(encoded, raw[:3])
	}
	return string(encoded), len(encoded) <= most
}

// ParseWords reads the stored form. It returns nil for one that is empty, damaged or of another scheme.
func ParseWords(encoded string) *Words {
	head, groups, _ := strings.Cut(encoded, " ")
	lengthText, isOurs := strings.CutPrefix(head, scheme)
	length, err := strconv.Atoi(lengthText)
	if !isOurs || err != nil || length < 0 {
		return nil
	}
	words := &Words{length: length, hashes: make([]counted, 0, len(groups)/4)}
	for group := range strings.FieldsSeq(groups) {
		countText, hashesText, _ := strings.Cut(group, ":")
		count, countErr := strconv.Atoi(countText)
		raw, hashesErr := base64.StdEncoding.DecodeString(hashesText)
		if cmp.Or(countErr, hashesErr) != nil || count < 1 || len(raw)%3 != 0 {
			return nil
		}
		for b := range slices.Chunk(raw, 3) {
			number := uint32(b[0])<<16 | uint32(b[1])<<8 | uint32(b[2])
			words.hashes = append(words.hashes, withCount(number, count))
		}
	}
	slices.Sort(words.hashes)
	return words
}
