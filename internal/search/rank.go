package search

import (
	"cmp"
	"math"
	"slices"
	"sync"
)

const (
	// saturation and lengthBias are BM25's k1 and b.
	saturation = 1.0
	lengthBias = 0.75
	// shortNote is a number of words. Below both it and the average, being shorter earns a note nothing more: among
	// remarks, the shortest have the least to tell.
	shortNote = 30
)

// Hit is a note with its score.
type Hit struct {
	Note
	Score float32
}

// Compare puts the better hit first, and of two as good the newer.
func Compare(a, b Hit) int {
	if a.Score != b.Score {
		return cmp.Compare(b.Score, a.Score)
	}
	return cmp.Or(cmp.Compare(b.Version, a.Version), cmp.Compare(b.ID, a.ID))
}

// Ranking is the answer of an index to a query. Nothing in it depends on a note outside the view.
type Ranking struct {
	// Hits are the best notes, best first. Judge gives a note the same score, unless it has changed or a hash misled.
	Hits []Hit

	query *Query
	// weights are those of the query's terms: the rarer, the higher.
	weights []float32
	scale   scale
}

// scale weighs a note's length against those of the others.
type scale struct {
	shortest, perWord float32
}

func newScale(notes, totalLength int) scale {
	average := max(1, float32(totalLength)/float32(max(1, notes)))
	return scale{shortest: min(shortNote, average), perWord: saturation * lengthBias / average}
}

// score is what one term adds to a note's score.
func (s scale) score(weight float32, count int, length float32) float32 {
	if length < s.shortest {
		length = s.shortest
	}
	// The conversion forbids fused arithmetic, which could round differently in two places.
	damping := saturation*(1-lengthBias) + float32(s.perWord*length)
	return weight * float32(count) / (float32(count) + damping)
}

// tally is the working memory of a ranking, which is as large as the index has notes.
type tally struct {
	scores  []float32
	holders []counted
}

var tallies = sync.Pool{New: func() any { return &tally{} }}

// Rank returns the best notes in view, at most so many.
func (x *Index) Rank(query *Query, view View, most int) *Ranking {
	isInView := x.inView(view)
	notes, totalLength := 0, 0
	for slot, length := range x.lengths {
		if isInView[slot] {
			notes++
			totalLength += int(length)
		}
	}
	ranking := &Ranking{query: query, scale: newScale(notes, totalLength)}

	work := tallies.Get().(*tally)
	defer tallies.Put(work)
	work.scores = append(work.scores[:0], make([]float32, len(x.notes))...)
	for _, term := range query.terms {
		work.holders = x.appendHolders(work.holders[:0], term.hash, isInView)
		weight := term.share * rarity(len(work.holders), notes)
		ranking.weights = append(ranking.weights, weight)
		for _, holder := range work.holders {
			slot := holder.number()
			work.scores[slot] += ranking.scale.score(weight, holder.count(), x.lengths[slot])
		}
	}
	ranking.Hits = x.best(work.scores, most)
	return ranking
}

// appendHolders appends the slots in view that have a hash, each with its count.
func (x *Index) appendHolders(holders []counted, h hash, isInView []bool) []counted {
	listed := x.postings[h]
	holders = slices.Grow(holders, len(listed))
	for _, holder := range listed {
		if isInView[holder.number()] {
			holders = append(holders, holder)
		}
	}
	for slot, hashes := range x.ownWords {
		if !isInView[slot] {
			continue
		}
		if count := countIn(hashes, h); count > 0 {
			holders = append(holders, withCount(slot, count))
		}
	}
	return holders
}

func rarity(holders, notes int) float32 {
	return float32(math.Log(1 + (float64(notes-holders)+0.5)/(float64(holders)+0.5)))
}

// best picks the highest scores. It sorts only now and then, because most notes are below the worst that it has kept.
func (x *Index) best(scores []float32, most int) []Hit {
	var hits []Hit
	floor := float32(math.SmallestNonzeroFloat32)
	trim := func() {
		slices.SortFunc(hits, Compare)
		if len(hits) >= most {
			hits = hits[:most]
			floor = hits[most-1].Score
		}
	}
	for slot, score := range scores {
		if score < floor {
			continue
		}
		hits = append(hits, Hit{Note: x.notes[slot], Score: score})
		if len(hits) == 2*most {
			trim()
		}
	}
	trim()
	return hits
}

// Judge scores a note by its text, and picks the part of the body that matches best. A note that has none of the
// query's words scores 0.
func (r *Ranking) Judge(title, body string) (score float32, snippet string) {
	counts, length := make([]int, len(r.weights)), 0
	eachWord(title, func(w *word) {
		length++
		if term, has := r.query.find(w); has {
			counts[term] += titleCount
		}
	})
	window := newWindow(body, r.weights)
	eachWord(body, func(w *word) {
		length++
		if term, has := r.query.find(w); has {
			counts[term]++
			window.add(term, w.start, w.end)
		}
	})
	for term, count := range counts {
		score += r.scale.score(r.weights[term], min(count, maxCount), float32(length))
	}
	return score, window.snippet()
}
