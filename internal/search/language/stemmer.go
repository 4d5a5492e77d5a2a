package language

import (
	"hash/maphash"
	"strings"
	"sync/atomic"

	"github.com/blevesearch/snowballstem"
)

const (
	// longestInflected is in bytes. It keeps the rules of grammar away from keys, hashes and their like.
	longestInflected = 60
	// rememberedStems take up to 1 MiB for each language.
	rememberedStems = 1 << 17
)

// stemmer knows forms by their common stem.
type stemmer struct {
	snowball func(*snowballstem.Env) bool
	// irregular maps a stem to the forms that no ending explains, the plain one first.
	irregular map[string][]string
	// recent has 32 more bits of the hash of each word that was stemmed last, and 32 of its stem's. Stemming would
	// otherwise be most of a search's work.
	recent [rememberedStems]atomic.Uint64
	seed   maphash.Seed
}

func newStemmer(snowball func(*snowballstem.Env) bool) *stemmer {
	return &stemmer{snowball: snowball, seed: maphash.MakeSeed()}
}

func (s *stemmer) formsOf(word string) Forms {
	stem := s.stem(word)
	starts := []string{sureStart(stem)}
	for _, form := range s.irregular[stem] {
		starts = append(starts, sureStart(s.snowballStem(form)), form)
	}
	stemHash := s.hash(stem)
	forms := Forms{Has: func(other string) bool {
		for _, start := range starts {
			if strings.HasPrefix(other, start) {
				return s.hashOfStem(other) == stemHash
			}
		}
		return false
	}}
	for _, start := range starts {
		forms.Fragments = append(forms.Fragments, " "+start)
	}
	return forms
}

// sureStart is what the words of a stem begin with. Its last letter may be the stemmer's own, as in "happi" and "hope".
func sureStart(stem string) string {
	if last := len(stem) - 1; last >= 2 && strings.IndexByte("eily", stem[last]) >= 0 {
		return stem[:last]
	}
	return stem
}

func (s *stemmer) hash(text string) uint64 { return maphash.String(s.seed, text) >> 32 }

func (s *stemmer) hashOfStem(word string) uint64 {
	hash := maphash.String(s.seed, word)
	slot := &s.recent[hash%rememberedStems]
	if last := slot.Load(); last>>32 == hash>>32 {
		return last & (1<<32 - 1)
	}
	stemHash := s.hash(s.stem(word))
	slot.Store(hash>>32<<32 | stemHash)
	return stemHash
}

func (s *stemmer) stem(word string) string {
	if len(word) > longestInflected {
		return word
	}
	stem := s.snowballStem(word)
	if forms := s.irregular[stem]; forms != nil {
		return s.snowballStem(forms[0])
	}
	return stem
}

func (s *stemmer) snowballStem(word string) string {
	env := snowballstem.NewEnv(word)
	s.snowball(env)
	return env.Current()
}
