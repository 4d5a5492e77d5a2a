// Package language knows the forms that words take, and which words only give a question its shape. All its words are
// folded: in lower case, and without accents. It builds its tables on first use.
package language

import (
	"maps"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/blevesearch/snowballstem/english"
	"github.com/blevesearch/snowballstem/german"
	"github.com/blevesearch/snowballstem/russian"
)

// Forms are the forms of one word in one language.
type Forms struct {
	// Fragments lead to them in a vocabulary: each form has one in it. A space stands for the word's start or end.
	Fragments []string
	// Has reports whether a word is one of them.
	Has func(word string) bool
}

// Language is the grammar of one language, as far as search needs it.
type Language struct {
	script        *unicode.RangeTable
	functionWords set
	// FormsOf returns the forms of a word.
	FormsOf func(word string) Forms
}

type set map[string]bool

func setOf(words string) set {
	s := set{}
	for word := range strings.FieldsSeq(words) {
		s[word] = true
	}
	return s
}

type tables struct {
	englishStemmer *stemmer
	// languages has the usual language of each script before the others.
	languages         []*Language
	isAnyFunctionWord set
}

var (
	built     tables
	builtOnce sync.Once
)

func known() *tables {
	builtOnce.Do(func() {
		built.englishStemmer = newStemmer(english.Stem)
		built.englishStemmer.irregular = irregularStems(built.englishStemmer)
		built.languages = []*Language{
			{unicode.Latin, setOf(englishFunctionWords), built.englishStemmer.formsOf},
			{unicode.Latin, setOf(germanFunctionWords), newStemmer(german.Stem).formsOf},
			{unicode.Latin, setOf(spanishFunctionWords), spanishAffixes().formsOf},
			{unicode.Latin, setOf(turkishFunctionWords), turkishAffixes().formsOf},
			{unicode.Cyrillic, setOf(russianFunctionWords), newStemmer(russian.Stem).formsOf},
			{unicode.Greek, setOf(greekFunctionWords), greekAffixes().formsOf},
			{unicode.Arabic, setOf(arabicFunctionWords), arabicAffixes().formsOf},
		}
		built.isAnyFunctionWord = set{}
		for _, l := range built.languages {
			maps.Copy(built.isAnyFunctionWord, l.functionWords)
		}
	})
	return &built
}

// Guess is what a query's function words say of its language. Notes need no guess: they are compared as they stand.
type Guess struct {
	// functionWords counts them for each language.
	functionWords map[*Language]int
}

// GuessFrom looks at the words of a query.
func GuessFrom(words []string) Guess {
	g := Guess{functionWords: map[*Language]int{}}
	for _, word := range words {
		if !known().isAnyFunctionWord[word] {
			continue
		}
		for _, l := range known().languages {
			if l.functionWords[word] {
				g.functionWords[l]++
			}
		}
	}
	return g
}

// MostOfAWord is the most languages that Of returns.
const MostOfAWord = 4

// Of returns the languages that one of the query's words may be in, the likeliest first. A query with no function word
// could be in any language of its script.
func (g Guess) Of(word string) []*Language {
	first, _ := utf8.DecodeRuneInString(word)
	var possible []*Language
	most := 0
	for _, l := range known().languages {
		if unicode.Is(l.script, first) {
			possible = append(possible, l)
			most = max(most, g.functionWords[l])
		}
	}
	if len(possible) == 0 {
		return nil
	}
	usual := possible[0]
	likely := slices.DeleteFunc(possible, func(l *Language) bool { return g.functionWords[l] < most })
	if likely[0] != usual {
		likely = append(likely, usual) // Questions in any language have English words in them.
	}
	return likely
}

// IsFunctionWord reports whether one of the query's words says little about its subject.
func (g Guess) IsFunctionWord(word string) bool {
	if !known().isAnyFunctionWord[word] {
		return false
	}
	languages := g.Of(word)
	return len(languages) > 0 && languages[0].functionWords[word]
}
