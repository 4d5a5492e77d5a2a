package search

import (
	"bytes"
	"cmp"
	"strings"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/blevesearch/snowballstem"
	"github.com/blevesearch/snowballstem/english"
)

// longestEnglishWord keeps the stemmer away from keys, hashes and their like.
const longestEnglishWord = 40

// rememberedStems take up to 5 MB.
const rememberedStems = 1 << 15

// irregularForms are those that no ending explains, each group behind its plain form. Forms that are as often another
// word, such as left and rose, are not here.
const irregularForms = `become became,begin began begun,bend bent,bite bitten,blow blew blown,break broke broken,
bring brought,build built,burn burnt,buy bought,catch caught,choose chose chosen,come came,deal dealt,dig dug,
draw drew drawn,dream dreamt,drink drank drunk,drive drove driven,eat ate eaten,fall fell fallen,feed fed,feel felt,
fight fought,find found,fly flew flown,forget forgot forgotten,forgive forgave forgiven,freeze froze frozen,
get got gotten,give gave given,go goes went gone,grow grew grown,hang hung,hear heard,hide hid hidden,hold held,
keep kept,know knew known,lead led,learn learnt,lend lent,lose lost,make made,mean meant,meet met,overcome overcame,
pay paid,ride rode ridden,run ran,say said,see saw seen,seek sought,sell sold,send sent,shake shook shaken,shoot shot,
show shown,sing sang sung,sink sank sunk,sleep slept,speak spoke spoken,spend spent,stand stood,steal stole stolen,
stick stuck,strike struck,swim swam swum,take took taken,teach taught,tear tore torn,tell told,think thought,
throw threw thrown,understand understood,wake woke woken,wear wore worn,win won,withdraw withdrew withdrawn,
write wrote written,child children,foot feet,knife knives,man men,mouse mice,shelf shelves,tooth teeth,wife wives,
woman women`

// functionWords give a question its form and say little about its subject.
const functionWords = `a about after also am an and any are as at be been before being but by can could d did do does
doing during for from had has have having he her hers him his how i if in into is it its just ll m many me much my of
on or our re s she should so some such t than that the their them then there these they this those to ve very was we
were what when where which while who whom whose why will with would you your`

// lexicon is what a process knows of English. It is built on first use.
type lexicon struct {
	isFunctionWord map[string]bool
	// plainStem maps the stem of an irregular form to that of the plain one.
	plainStem map[string]string
	// recent has the words that were stemmed last, by hash. Stemming would otherwise be most of a search's work.
	recent [rememberedStems]atomic.Pointer[stemmed]
}

type stemmed struct {
	word string
	stem []byte
}

var (
	builtLexicon *lexicon
	lexiconOnce  sync.Once
)

func englishLexicon() *lexicon {
	lexiconOnce.Do(func() {
		builtLexicon = &lexicon{isFunctionWord: map[string]bool{}, plainStem: map[string]string{}}
		for listed := range strings.FieldsSeq(functionWords) {
			builtLexicon.isFunctionWord[listed] = true
		}
		for group := range strings.SplitSeq(irregularForms, ",") {
			forms := strings.Fields(group)
			for _, form := range forms[1:] {
				builtLexicon.plainStem[withoutEnding(form)] = withoutEnding(forms[0])
			}
		}
	})
	return builtLexicon
}

// term returns what all the forms of a word have in common. It is valid as long as the word, and must not be changed.
func (w *word) term() []byte {
	if w.kind != spelled || len(w.text) > longestEnglishWord {
		return w.text
	}
	return englishLexicon().stem(w.text)
}

func (l *lexicon) stem(text []byte) []byte {
	place := &l.recent[hashOf(text)%rememberedStems]
	if last := place.Load(); last != nil && last.word == string(text) {
		return last.stem
	}
	if bytes.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return text
	}
	word := string(text)
	regular := withoutEnding(word)
	stem := []byte(cmp.Or(l.plainStem[regular], regular))
	place.Store(&stemmed{word: word, stem: stem})
	return stem
}

func withoutEnding(text string) string {
	stemmer := snowballstem.NewEnv(text)
	english.Stem(stemmer)
	return stemmer.Current()
}
