package store

import (
	"context"
	"slices"
	"strings"

	"notegate/internal/table"
)

// holdings are what has been read of the grants of some identities. A note counts if all of them hold it.
type holdings struct {
	store      *Store
	org        orgKeys
	identities []*holder
}

type holder struct {
	id string
	// rules are the versions of its rules in force, by note. The first release left them at 0.
	rules map[string]int64
	// unread is the rest of its holdings, until isComplete.
	unread     table.Range
	isComplete bool
}

func (s *Store) newHoldings(org orgKeys, identityIDs []string) *holdings {
	held := &holdings{store: s, org: org}
	for _, id := range identityIDs {
		identity := &holder{id: id, rules: map[string]int64{}, unread: org.identity(id).holdings()}
		held.identities = append(held.identities, identity)
	}
	return held
}

func (h *holdings) unfinished() []*holder {
	return slices.DeleteFunc(slices.Clone(h.identities), func(identity *holder) bool { return identity.isComplete })
}

func (h *holdings) isComplete() bool { return len(h.unfinished()) == 0 }

// isNearlyRead reports whether the first pages have covered an eighth of the holdings, so that one more page is likely
// to hold the rest. Note ids are random, and so tell how far a read has come.
func (h *holdings) isNearlyRead() bool {
	isBehind := func(identity *holder) bool { return identity.unread.After < holdingPrefix+"2" }
	return !slices.ContainsFunc(h.unfinished(), isBehind)
}

// knows reports whether the pages have come far enough to tell who holds a note.
func (h *holdings) knows(noteID string) bool {
	return !slices.ContainsFunc(h.identities, func(identity *holder) bool { return !identity.knows(noteID) })
}

func (h *holder) knows(noteID string) bool {
	return h.isComplete || holdingPrefix+noteID <= h.unread.After
}

// readPage reads on in each identity's holdings. In the same round trip it reads the other ranges, and returns those.
func (h *holdings) readPage(ctx context.Context, limit int, others ...table.Range) ([]table.Page, error) {
	unfinished := h.unfinished()
	var ranges []table.Range
	for _, identity := range unfinished {
		identity.unread.Limit = limit
		ranges = append(ranges, identity.unread)
	}
	pages, err := h.store.table.Query(ctx, append(ranges, others...)...)
	if err != nil {
		return nil, err
	}
	now := h.store.now().UnixMicro()
	for i, identity := range unfinished {
		for j := range pages[i].Rows {
			identity.absorb(&pages[i].Rows[j], now)
		}
		identity.unread.After = pages[i].Next
		identity.isComplete = pages[i].Next == ""
	}
	return pages[len(unfinished):], nil
}

// readBeside is readPage with one other range.
func (h *holdings) readBeside(ctx context.Context, limit int, other table.Range) (table.Page, error) {
	pages, err := h.readPage(ctx, limit, other)
	if err != nil {
		return table.Page{}, err
	}
	return pages[0], nil
}

func (h *holdings) readAll(ctx context.Context) error {
	for !h.isComplete() {
		if _, err := h.readPage(ctx, 0); err != nil {
			return err
		}
	}
	return nil
}

// probe reads the holdings of some notes by their keys, where the pages have not come that far.
func (h *holdings) probe(ctx context.Context, noteIDs []string) error {
	var keys []table.Key
	var owners []*holder
	for _, identity := range h.unfinished() {
		for _, noteID := range noteIDs {
			if !identity.knows(noteID) {
				keys = append(keys, h.org.note(noteID).holding(identity.id))
				owners = append(owners, identity)
			}
		}
	}
	rows, err := h.store.table.Get(ctx, keys...)
	now := h.store.now().UnixMicro()
	for i, row := range rows {
		owners[i].absorb(row, now)
	}
	return err
}

func (h *holder) absorb(holding *table.Row, now int64) {
	if holding.Live(now) {
		h.rules[strings.TrimPrefix(holding.Sort, holdingPrefix)] = holding.Version
	}
}

// has reports whether all are known to hold a note. With no identity, that is every note.
func (h *holdings) has(noteID string) bool {
	for _, identity := range h.identities {
		if _, holds := identity.rules[noteID]; !holds {
			return false
		}
	}
	return true
}

// noteIDs yields the notes that all hold. There must be an identity.
func (h *holdings) noteIDs(yield func(string) bool) {
	for noteID := range h.identities[0].rules {
		if h.has(noteID) && !yield(noteID) {
			return
		}
	}
}

func (h *holdings) count() (notes int) {
	for range h.noteIDs {
		notes++
	}
	return notes
}

// drop forgets a note that turned out not to be held.
func (h *holdings) drop(noteID string) {
	for _, identity := range h.identities {
		delete(identity.rules, noteID)
	}
}

// ruleVersions returns the version of each identity's rule on a note.
func (h *holdings) ruleVersions(noteID string) (versions []int64) {
	for _, identity := range h.identities {
		versions = append(versions, identity.rules[noteID])
	}
	return versions
}
