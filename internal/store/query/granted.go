package query

import (
	"context"
	"slices"

	"notegate/internal/store/kv"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// An identity has no ordered index of its own, which every update would have to write once for each grant. Its notes
// are picked out of the organization's index while that pays, and the rest are sorted by their summaries.
const (
	// fewGrants is how many summaries are cheaper to fetch than a page of an index.
	fewGrants = 200
	// firstGrants are read before anything is known of an identity.
	firstGrants = 1024
	// maxProbes cost as much as reading 10,000 grantSets in pages.
	maxProbes = 400
	// entriesPerGrant bounds how much of an index is read in position of an identity's summaries.
	entriesPerGrant = 4
)

func (p *listing) proposeGranted(ctx context.Context, yield func(candidate) bool) error {
	picked, passed := map[string]bool{}, 0
	page, err := p.readTop(ctx)
	for err == nil {
		if err := p.learnGrants(ctx, page.Rows, len(picked), passed); err != nil {
			return err
		}
		for i := range page.Rows {
			noteID := schema.PositionOf(&page.Rows[i]).ID
			if !p.grants.has(noteID) {
				continue
			}
			picked[noteID] = true
			if !yield(schema.IndexEntryOf(&page.Rows[i])) {
				return nil
			}
		}
		if page.Next == "" {
			return nil
		}
		passed += len(page.Rows)
		more := p.entriesWorthReading(len(picked), passed)
		if more == 0 {
			isPicked := func(noteID string) bool { return picked[noteID] }
			return p.proposeSorted(ctx, slices.DeleteFunc(slices.Collect(p.grants.noteIDs), isPicked), yield)
		}
		page, err = p.readOn(ctx, page, more)
	}
	return err
}

func (p *listing) readOn(ctx context.Context, page table.Page, entries int) (table.Page, error) {
	if err := kv.AdmitPage(ctx, entries); err != nil {
		return table.Page{}, err
	}
	pages, err := p.db.Query(ctx, p.indexAfter(page, entries))
	if err != nil {
		return table.Page{}, err
	}
	return pages[0], nil
}

func (p *listing) indexAfter(page table.Page, entries int) table.Range {
	index := p.index()
	index.After, index.Limit = page.Next, entries
	return index
}

// readTop reads the top of the index beside the first reverse grants. If those show that it will not fill the page, and one
// more round trip can finish them, it reads on in both.
func (p *listing) readTop(ctx context.Context) (table.Page, error) {
	index := p.index()
	index.Limit = min(p.wanted+p.wanted/4, maxProbes)
	top, err := p.grants.readBeside(ctx, firstGrants, index)
	if err != nil || top.Next == "" || p.grants.isComplete() || !p.grants.isNearlyRead() {
		return top, err
	}
	var known, granted int
	for i := range top.Rows {
		if noteID := schema.PositionOf(&top.Rows[i]).ID; p.grants.knows(noteID) {
			known++
			if p.grants.has(noteID) {
				granted++
			}
		}
	}
	if granted == known {
		return top, nil
	}
	entries := min(3*p.wanted*known/max(granted, 1), entriesPerGrant*firstGrants)
	if err := kv.AdmitPage(ctx, entries); err != nil {
		return table.Page{}, err
	}
	more, err := p.grants.readBeside(ctx, 0, p.indexAfter(top, entries))
	more.Rows = append(top.Rows, more.Rows...)
	return more, err
}

// learnGrants finds out which of the entries are grants: one by one while many have been, or else by reading all.
func (p *listing) learnGrants(ctx context.Context, entries []table.Row, picked, passed int) error {
	if p.grants.isComplete() {
		return nil
	}
	if passed+len(entries) > maxProbes || passed > entriesPerGrant*picked {
		return p.grants.readAll(ctx)
	}
	noteIDs := make([]string, len(entries))
	for i := range entries {
		noteIDs[i] = schema.PositionOf(&entries[i]).ID
	}
	return p.grants.probe(ctx, noteIDs)
}

// entriesWorthReading returns the size of the index's next page, or 0 if the summaries are the better way.
func (p *listing) entriesWorthReading(picked, passed int) int {
	// At the rate so far, so many more entries would fill the page.
	expected := max(p.wanted-picked, 0) * passed / max(picked, 1)
	if !p.grants.isComplete() {
		return max(expected+expected/4, passed/2, 1)
	}
	grants := p.grants.count()
	affordable := entriesPerGrant*grants - passed
	isLongShot := picked == 0 || 2*expected > affordable
	if grants <= fewGrants || affordable <= 0 || isLongShot && grants <= firstGrants {
		return 0
	}
	return min(max(4*expected, passed, 1), affordable)
}
