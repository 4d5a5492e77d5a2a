package search

import (
	"slices"
	"sync"
)

// roomForRelatives is the most bytes that the index's relativesCache takes.
func (x *Index) roomForRelatives() int { return min(64*x.vocabulary.Len(), 3<<20) }

// relativesCache has the words that recent terms relate to. Queries share most of their words, and finding these would
// otherwise be a third of a search's work. It is the same for every view, and may be used by several searches at once.
type relativesCache struct {
	mu     sync.Mutex
	byTerm map[termKey]relatives
	bytes  int
}

// relatives are those among the first words of a vocabulary, which only ever grows.
type relatives struct {
	words []relative
	// searched is the number of those first words, and candidates says how many of them have a fragment of the term.
	searched   uint32
	candidates int
}

type relative struct {
	id       uint32
	relation relation
}

// relativesOf returns the words that relate to a term, in any note. It gives up if there are too many candidates.
func (x *Index) relativesOf(t *term) (_ []relative, isAll bool) {
	found := x.relatives.get(t.termKey)
	if found.candidates <= maxCandidates && int(found.searched) < x.vocabulary.Len() {
		found.words = slices.Clip(found.words)
		for id, w := range x.vocabulary.With(t.fragments, found.searched) {
			if found.candidates++; found.candidates > maxCandidates {
				found.words = nil
				break
			}
			if r := t.relate(w.Text()); r != unrelated {
				found.words = append(found.words, relative{id: id, relation: r})
			}
		}
		found.searched = uint32(x.vocabulary.Len()) //nolint:gosec // memory ends long before
		x.relatives.put(t.termKey, found, x.roomForRelatives())
	}
	return found.words, found.candidates <= maxCandidates
}

func (c *relativesCache) get(key termKey) relatives {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.byTerm[key]
}

// put forgets all the others when there is no room.
func (c *relativesCache) put(key termKey, found relatives, room int) {
	const entryBytes, relativeBytes = 160, 8
	c.mu.Lock()
	defer c.mu.Unlock()
	if old, isKnown := c.byTerm[key]; isKnown {
		c.bytes += relativeBytes * (len(found.words) - len(old.words))
	} else {
		c.bytes += entryBytes + relativeBytes*len(found.words)
	}
	if c.bytes > room {
		c.byTerm, c.bytes = nil, 0
		return
	}
	if c.byTerm == nil {
		c.byTerm = map[termKey]relatives{}
	}
	found.words = slices.Clone(found.words)
	c.byTerm[key] = found
}
