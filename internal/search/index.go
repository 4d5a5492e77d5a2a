package search

import (
	"slices"
	"strings"
)

// A note with more distinct words than this keeps them to itself. Most are rare, and would each start a list.
const maxListedWords = 256

// What the parts of an index take in memory, with the room that maps and slices keep free.
const (
	noteBytes    = 200
	listBytes    = 72
	postingBytes = 6
	ownWordBytes = 4
)

// Note names one version of a note in an index.
type Note struct {
	ID      string
	Version int64
	// Bytes is the size of its text.
	Bytes int
	// HasStoredWords says that they need not be worked out from the text.
	HasStoredWords bool
	// Seen is the holder's number for the last time at which it knew the note to exist.
	Seen uint64
}

// View selects notes by their ids. The nil View has all of them.
type View = func(yield func(id string) bool)

// Index ranks the notes of one organization. Its methods that change it must not run beside any other.
type Index struct {
	// only, if set, is the one query whose words are kept.
	only *Query

	// A note has a slot in each of these. A change takes a new slot, and leaves the old one dead until compact.
	notes   []Note
	lengths []float32
	isLive  []bool

	slots map[string]uint32
	// postings are the slots that have a hash, with its count in each.
	postings map[hash][]counted
	// ownWords are the hashes of the notes that are in no postings.
	ownWords map[uint32][]counted
	// lacking are the slots whose words are unknown, or those of an earlier version.
	lacking map[uint32]bool

	wordBytes int
}

// NewIndex returns an empty index. Given a query, it keeps only what ranks that one, and so stays small.
func NewIndex(only *Query) *Index {
	x := &Index{only: only}
	x.clear()
	return x
}

func (x *Index) clear() {
	x.notes, x.lengths, x.isLive = nil, nil, nil
	x.slots = map[string]uint32{}
	x.postings = map[hash][]counted{}
	x.ownWords = map[uint32][]counted{}
	x.lacking = map[uint32]bool{}
	x.wordBytes = 0
}

// WordsOf returns as much of a note's words as the index keeps. It may run beside any method.
func (x *Index) WordsOf(title, body string) *Words {
	if x.only == nil {
		return WordsOf(title, body)
	}
	return wordsAmong(title, body, x.only.has)
}

// Len returns the number of notes.
func (x *Index) Len() int { return len(x.slots) }

// Bytes estimates the memory that the index takes.
func (x *Index) Bytes() int { return noteBytes*len(x.notes) + listBytes*len(x.postings) + x.wordBytes }

// Put records that a note exists, unless a later version is known. It calls words only if it needs them, and takes
// nil for "not at hand": see Lacking.
func (x *Index) Put(note Note, words func() *Words) {
	slot, isKnown := x.slots[note.ID]
	if isKnown {
		held := &x.notes[slot]
		held.Seen = max(held.Seen, note.Seen)
		if note.Version < held.Version || note.Version == held.Version && !x.lacking[slot] {
			return
		}
		note.ID, note.Seen = held.ID, held.Seen
	} else {
		note.ID = strings.Clone(note.ID) // It may be part of a longer text.
	}

	given := words()
	switch {
	case given != nil:
		x.Remove(note.ID, note.Version)
		x.add(note, given)
	case isKnown: // The old words stay, for a search that has already asked what is lacking.
		x.notes[slot], x.lacking[slot] = note, true
	default:
		x.lacking[x.add(note, &Words{})] = true
	}
}

func (x *Index) add(note Note, words *Words) (slot uint32) {
	slot = uint32(len(x.notes)) //nolint:gosec // memory ends long before 24 bits do
	x.slots[note.ID] = slot
	x.notes = append(x.notes, note)
	x.lengths = append(x.lengths, float32(words.length))
	x.isLive = append(x.isLive, true)
	if x.only == nil && len(words.hashes) > maxListedWords {
		x.ownWords[slot] = words.hashes
		x.wordBytes += ownWordBytes * cap(words.hashes)
		return slot
	}
	for _, c := range words.hashes {
		if h := hash(c.number()); x.only == nil || x.only.has(h) {
			x.postings[h] = append(x.postings[h], withCount(slot, c.count()))
			x.wordBytes += postingBytes
		}
	}
	return slot
}

// Remove takes a note out, unless a later version is known.
func (x *Index) Remove(id string, version int64) {
	slot, isKnown := x.slots[id]
	if !isKnown || x.notes[slot].Version > version {
		return
	}
	x.isLive[slot] = false
	x.wordBytes -= ownWordBytes * cap(x.ownWords[slot])
	delete(x.slots, id)
	delete(x.ownWords, slot)
	delete(x.lacking, slot)
	if dead := len(x.notes) - len(x.slots); dead > len(x.slots)/4 {
		x.compact()
	}
}

// Forget takes out a note that turned out to be gone, unless it has been seen since the index named it.
func (x *Index) Forget(note Note) {
	if slot, isKnown := x.slots[note.ID]; isKnown && x.notes[slot] == note {
		x.Remove(note.ID, note.Version)
	}
}

// Sweep takes out the notes that were last seen before the given time.
func (x *Index) Sweep(seen uint64) {
	var unseen []Note
	for _, slot := range x.slots {
		if x.notes[slot].Seen < seen {
			unseen = append(unseen, x.notes[slot])
		}
	}
	for _, note := range unseen {
		x.Forget(note)
	}
}

// Lacking returns the notes in view whose words must be Put before a ranking is right.
func (x *Index) Lacking(view View) (notes []Note) {
	if len(x.lacking) == 0 {
		return nil
	}
	for slot, isInView := range x.inView(view) {
		if isInView && x.lacking[uint32(slot)] {
			notes = append(notes, x.notes[slot])
		}
	}
	return notes
}

// Lacks reports whether a note that Lacking returned is still without its words.
func (x *Index) Lacks(note Note) bool {
	slot, isKnown := x.slots[note.ID]
	return isKnown && x.lacking[slot]
}

// inView says for each slot whether it is that of a note in view.
func (x *Index) inView(view View) []bool {
	if view == nil {
		return x.isLive
	}
	isInView := make([]bool, len(x.notes))
	for id := range view {
		if slot, isKnown := x.slots[id]; isKnown {
			isInView[slot] = true
		}
	}
	return isInView
}

// compact gives the live notes new slots with no dead ones between.
func (x *Index) compact() {
	old := *x
	x.clear()
	moved := make([]uint32, len(old.notes))
	for _, slot := range old.slots {
		moved[slot] = x.add(old.notes[slot], &Words{length: int(old.lengths[slot]), hashes: old.ownWords[slot]})
		if old.lacking[slot] {
			x.lacking[moved[slot]] = true
		}
	}
	for h, list := range old.postings {
		list = slices.DeleteFunc(list, func(c counted) bool { return !old.isLive[c.number()] })
		for i, c := range list {
			list[i] = withCount(moved[c.number()], c.count())
		}
		if len(list) > 0 {
			x.postings[h] = slices.Clone(list)
			x.wordBytes += postingBytes * len(list)
		}
	}
}
