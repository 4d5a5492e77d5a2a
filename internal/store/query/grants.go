package query

import (
	"context"
	"slices"

	"notegate/internal/admission"
	"notegate/internal/store/kv"
	"notegate/internal/store/reader"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// grantBytes is what a grant takes in a set.
const grantBytes = 100

// grantSets are what has been read of the grants of some identities. A note counts if all of them hold it.
type grantSets struct {
	*Finder
	org        schema.OrgKeys
	identities []*grantSet
}

type grantSet struct {
	id string
	// rules are the versions of its rules in force, by note. They may be 0.
	rules map[string]int64
	// unread is the rest of its reverse grants, until isComplete.
	unread     table.Range
	isComplete bool
}

func (f *Finder) newGrantSets(org schema.OrgKeys, identityIDs []string) *grantSets {
	grants := &grantSets{Finder: f, org: org}
	for _, id := range identityIDs {
		identity := &grantSet{id: id, rules: map[string]int64{}, unread: org.ReverseGrants(id)}
		grants.identities = append(grants.identities, identity)
	}
	return grants
}

func (h *grantSets) unfinished() []*grantSet {
	return slices.DeleteFunc(slices.Clone(h.identities), func(identity *grantSet) bool { return identity.isComplete })
}

func (h *grantSets) isComplete() bool { return len(h.unfinished()) == 0 }

// isNearlyRead reports whether the first pages have covered an eighth of the reverse grants, so that one more page is likely
// to hold the rest. Note ids are random, and so tell how far a read has come.
func (h *grantSets) isNearlyRead() bool {
	isBehind := func(identity *grantSet) bool { return !identity.knows("2") }
	return !slices.ContainsFunc(h.unfinished(), isBehind)
}

// knows reports whether the pages have come far enough to tell who holds a note.
func (h *grantSets) knows(noteID string) bool {
	return !slices.ContainsFunc(h.identities, func(identity *grantSet) bool { return !identity.knows(noteID) })
}

func (h *grantSet) knows(noteID string) bool {
	return h.isComplete || h.unread.From+noteID <= h.unread.After
}

// readPage reads on in each identity's reverse grants. In the same round trip it reads the other ranges, and returns those.
func (h *grantSets) readPage(ctx context.Context, limit int, others ...table.Range) ([]table.Page, error) {
	unfinished := h.unfinished()
	var ranges []table.Range
	for _, identity := range unfinished {
		if err := identity.limitNextPage(ctx, limit); err != nil {
			return nil, err
		}
		ranges = append(ranges, identity.unread)
	}
	pages, err := h.db.Query(ctx, append(ranges, others...)...)
	if err != nil {
		return nil, err
	}
	now, newGrants := h.db.NowMicros(), 0
	for i, identity := range unfinished {
		newGrants += len(pages[i].Rows)
		for j := range pages[i].Rows {
			identity.add(&pages[i].Rows[j], now)
		}
		identity.unread.After = pages[i].Next
		identity.isComplete = pages[i].Next == ""
	}
	return pages[len(unfinished):], admission.Need(ctx, grantBytes*newGrants)
}

// limitNextPage lets the pages grow with what has been read where memory is admitted, and asks for each but the first.
func (h *grantSet) limitNextPage(ctx context.Context, limit int) error {
	h.unread.Limit = kv.FirstPageLimit(ctx, limit, max(firstGrants, 3*len(h.rules)))
	if h.unread.After == "" {
		return nil
	}
	return kv.AdmitPage(ctx, h.unread.Limit)
}

// readBeside is readPage with one other range.
func (h *grantSets) readBeside(ctx context.Context, limit int, other table.Range) (table.Page, error) {
	pages, err := h.readPage(ctx, limit, other)
	if err != nil {
		return table.Page{}, err
	}
	return pages[0], nil
}

func (h *grantSets) readAll(ctx context.Context) error {
	for !h.isComplete() {
		if _, err := h.readPage(ctx, 0); err != nil {
			return err
		}
	}
	return nil
}

// probe reads the reverse grants of some notes by their keys, where the pages have not come that far.
func (h *grantSets) probe(ctx context.Context, noteIDs []string) error {
	var keys []table.Key
	var owners []*grantSet
	for _, identity := range h.unfinished() {
		for _, noteID := range noteIDs {
			if !identity.knows(noteID) {
				keys = append(keys, h.org.Note(noteID).ReverseGrant(identity.id))
				owners = append(owners, identity)
			}
		}
	}
	rows, err := h.db.Get(ctx, keys...)
	now := h.db.NowMicros()
	for i, row := range rows {
		owners[i].add(row, now)
	}
	return err
}

func (h *grantSet) add(row *table.Row, now int64) {
	if row.Live(now) {
		grant := schema.ReverseGrantOf(row)
		h.rules[grant.Note.ID] = grant.ChangedAt
	}
}

// has reports whether all are known to hold a note. With no identity, that is every note.
func (h *grantSets) has(noteID string) bool {
	for _, identity := range h.identities {
		if _, holds := identity.rules[noteID]; !holds {
			return false
		}
	}
	return true
}

// noteIDs yields the notes that all hold. There must be an identity.
func (h *grantSets) noteIDs(yield func(string) bool) {
	for noteID := range h.identities[0].rules {
		if h.has(noteID) && !yield(noteID) {
			return
		}
	}
}

func (h *grantSets) count() (notes int) {
	for range h.noteIDs {
		notes++
	}
	return notes
}

// drop forgets a note that turned out not to be grants.
func (h *grantSets) drop(noteID string) {
	for _, identity := range h.identities {
		delete(identity.rules, noteID)
	}
}

// confirm reads the candidates with the rules of all the identities.
func (h *grantSets) confirm(
	ctx context.Context, reads []*reader.CandidateRead, memory *kv.BatchMemory, visit func(*reader.CandidateRead),
) error {
	var identityIDs []string
	for _, identity := range h.identities {
		identityIDs = append(identityIDs, identity.id)
		for _, read := range reads {
			read.RuleVersions = append(read.RuleVersions, identity.rules[read.Note.ID])
		}
	}
	return h.reader.Confirm(ctx, identityIDs, reads, memory, visit)
}
