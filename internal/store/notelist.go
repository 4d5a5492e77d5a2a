package store

import (
	"context"
	"slices"

	"notegate/internal/admission"
	"notegate/internal/domain"
	"notegate/internal/search"
)

// Notes returns a page of an organization's notes.
//
// The indexes only suggest notes. Each is then read with its rules, and that
// read alone decides whether it is in the page.
func (s *Store) Notes(ctx context.Context, org string, query domain.NoteQuery) ([]domain.Note, error) {
	keys := inOrg(org)
	held := s.newHoldings(keys, query.GrantedTo)
	listing := proposal{store: s, org: keys, order: query.Order, held: held, wanted: query.Offset + query.Limit}
	proposed := listing.candidates(ctx)

	page := notePage{store: s, org: org, grantedTo: query.GrantedTo}
	if query.Text != "" {
		page.phrase = search.NewPhrase(query.Text)
		proposed = s.matching(ctx, proposed, page.phrase)
	}

	skip := query.Offset
	for c, err := range proposed {
		if err != nil {
			return nil, err
		}
		if skip > 0 {
			skip--
			continue
		}
		if err := page.budget.spend(c.bytes); err != nil {
			return nil, err
		}
		page.unread = append(page.unread, c.noteKeys)
		if len(page.notes)+len(page.unread) < query.Limit {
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
	// phrase is nil if any text will do.
	phrase *search.Phrase
	budget replyBudget
	// admitted is the part of the budget spent for which the process has made room.
	admitted int
	unread   []noteKeys
	notes    []domain.Note
}

// read turns the unread candidates into notes.
func (p *notePage) read(ctx context.Context) error {
	if err := p.admit(ctx); err != nil {
		return err
	}
	found, err := p.store.readNotes(ctx, p.unread, contentSort, afterGrants, &p.budget)
	if err != nil {
		return err
	}
	p.unread = nil
	p.notes = slices.Grow(p.notes, len(found))
	for i := range found {
		note, exists := found[i].note(p.org)
		if exists && p.isGranted(note) && (p.phrase == nil || hasPhrase(found[i].content, p.phrase)) {
			p.notes = append(p.notes, note)
		}
	}
	return p.admit(ctx) // The rules could not be weighed before they were read.
}

func (p *notePage) admit(ctx context.Context) error {
	more := p.budget.spent - p.admitted
	p.admitted = p.budget.spent
	return admission.Need(ctx, more)
}

func (p *notePage) isGranted(note domain.Note) bool {
	for _, identityID := range p.grantedTo {
		if domain.RuleFor(note.Rules, identityID) == nil {
			return false
		}
	}
	return true
}
