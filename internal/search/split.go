package search

import "unicode/utf8"

// word is a folded word, and the bytes of the text that it comes from. Its text is valid only during a visit.
type word struct {
	text       []byte
	start, end int
	// kind is spelled, unspaced or symbol.
	kind kind
	// isPair says that it is two neighbouring letters of a script without spaces.
	isPair bool
}

// eachWord visits the words of a text in the order of their ends. Where a script has no spaces, each letter counts as
// a word, and so does each pair of neighbours.
func eachWord(text string, visit func(*word)) {
	s := splitter{visit: visit}
	eachFolded(text, s.take)
	s.finish()
}

type splitter struct {
	visit func(*word)
	// current is the word being read, and pair begins with the unspaced letter just before it, if there is one.
	current, pair word
}

func (s *splitter) take(t traits, start, end int) {
	kind := t.kind()
	isOpen := len(s.current.text) > 0
	continues := isOpen && (kind == mark || kind == spelled && s.current.kind == spelled)
	if !continues {
		s.finish()
		if kind != unspaced {
			s.pair.text = s.pair.text[:0]
		}
		if kind != spelled && kind != unspaced && kind != symbol {
			return
		}
		s.current.kind, s.current.start = kind, start
	}
	s.current.text = utf8.AppendRune(s.current.text, t.folded())
	s.current.end = end
}

func (s *splitter) finish() {
	current, pair := &s.current, &s.pair
	if len(current.text) == 0 {
		return
	}
	s.visit(current)
	if len(pair.text) > 0 {
		pair.text = append(pair.text, current.text...)
		pair.end = current.end
		s.visit(pair)
	}
	if current.kind == unspaced {
		pair.text = append(pair.text[:0], current.text...)
		pair.start, pair.kind, pair.isPair = current.start, unspaced, true
	}
	current.text = current.text[:0]
}
