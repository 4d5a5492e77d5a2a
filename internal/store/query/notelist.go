package query

import (
	"context"
	"slices"

	"notegate/internal/admission"
	"notegate/internal/domain"
	"notegate/internal/search/analysis"
	"notegate/internal/store/reader"
	"notegate/internal/store/schema"
)

// Notes returns a page of an organization's notes.
func (f *Finder) Notes(ctx context.Context, org string, wanted domain.NoteQuery) ([]domain.Note, error) {
	keys := schema.InOrg(org)
	grants := f.newGrantSets(keys, wanted.GrantedTo)
	list := listing{Finder: f, org: keys, order: wanted.Order, grants: grants, wanted: wanted.Offset + wanted.Limit}
	proposed := list.candidates(ctx)

	page := notePage{Finder: f, grantedTo: wanted.GrantedTo}
	if wanted.Text != "" {
		page.phrase = analysis.NewPhrase(wanted.Text)
		proposed = f.matching(ctx, proposed, page.phrase)
	}

	for c, err := range proposed {
		if err != nil {
			return nil, err
		}
		if wanted.Skip() {
			continue
		}
		if err := page.budget.Spend(c.Bytes); err != nil {
			return nil, err
		}
		page.unread = append(page.unread, c.Note)
		if len(page.notes)+len(page.unread) < wanted.Limit {
			continue
		}
		if err := page.read(ctx); err != nil || len(page.notes) == wanted.Limit {
			return page.notes, err
		}
	}
	err := page.read(ctx)
	return page.notes, err
}

type notePage struct {
	*Finder
	grantedTo []string
	// phrase is nil if any text will do.
	phrase *analysis.Phrase
	budget reader.ReplyBudget
	// admitted is the part of the budget spent that the request has been admitted for.
	admitted int
	unread   []schema.NoteKeys
	notes    []domain.Note
}

// read turns the unread candidates into notes.
func (p *notePage) read(ctx context.Context) error {
	if err := p.admit(ctx); err != nil {
		return err
	}
	found, err := p.reader.ReadNotes(ctx, p.unread, schema.ContentSort, schema.AfterGrants, &p.budget)
	if err != nil {
		return err
	}
	p.unread = nil
	p.notes = slices.Grow(p.notes, len(found))
	for _, rows := range found {
		if rows.IsLive() && p.isGranted(rows.Rules) && (p.phrase == nil || hasPhrase(rows.Content, p.phrase)) {
			p.notes = append(p.notes, rows.Note())
		}
	}
	return p.admit(ctx) // The rules could not be measured before they were read.
}

func (p *notePage) admit(ctx context.Context) error {
	more := p.budget.Spent - p.admitted
	p.admitted = p.budget.Spent
	return admission.Need(ctx, more)
}

func (p *notePage) isGranted(rules []domain.Rule) bool {
	for _, identityID := range p.grantedTo {
		if domain.RuleFor(rules, identityID) == nil {
			return false
		}
	}
	return true
}
