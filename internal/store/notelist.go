package store

import (
	"context"
	"slices"

	"notegate/internal/domain"
)

// Notes returns a page of an organization's notes.
//
// The indexes only propose notes. Each is then read with its rules, and that
// read alone decides whether it is in the page.
func (s *Store) Notes(ctx context.Context, org string, query domain.NoteQuery) ([]domain.Note, error) {
	page := notePage{store: s, org: org, grantedTo: query.GrantedTo, search: newSearch(query.Text)}
	proposed := s.candidates(ctx, inOrg(org), query)
	if query.Text != "" {
		proposed = s.matching(ctx, proposed, page.search)
	}

	skip, seen := query.Offset, map[string]bool{}
	for candidate, err := range proposed {
		if err != nil {
			return nil, err
		}
		// An index read during an update can show a note in both places.
		if seen[candidate.id] {
			continue
		}
		if skip > 0 {
			skip--
			continue
		}
		seen[candidate.id] = true
		if err := page.budget.spend(candidate.bytes); err != nil {
			return nil, err
		}
		if page.unread = append(page.unread, candidate.noteKeys); len(page.notes)+len(page.unread) < query.Limit {
			continue
		}
		if err := page.read(ctx); err != nil || len(page.notes) == query.Limit {
			return page.notes, err
		}
	}
	err := page.read(ctx)
	return page.notes, err
}

type notePage struct {
	store     *Store
	org       string
	grantedTo []string
	search    search
	budget    replyBudget
	unread    []noteKeys
	notes     []domain.Note
}

func (p *notePage) read(ctx context.Context) error {
	found, err := p.store.readNotes(ctx, p.unread, contentSort, afterGrants, &p.budget)
	p.unread, p.notes = nil, slices.Grow(p.notes, len(found))
	for i := range found {
		if note, exists := found[i].note(p.org); exists && p.isGranted(note) && p.search.matches(found[i].content) {
			p.notes = append(p.notes, note)
		}
	}
	return err
}

func (p *notePage) isGranted(note domain.Note) bool {
	for _, identityID := range p.grantedTo {
		if domain.RuleFor(note.Rules, identityID) == nil {
			return false
		}
	}
	return true
}
