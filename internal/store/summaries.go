package store

import (
	"context"

	"notegate/internal/domain"
	"notegate/internal/search"
	"notegate/internal/table"
)

// Summaries returns up to limit summaries that follow a place, and the place that follows them.
func (s *Store) Summaries(
	ctx context.Context, org string, query domain.SummaryQuery, after domain.Place, limit int,
) ([]domain.Summary, domain.Place, error) {
	keys := inOrg(org)
	held := s.newHoldings(keys, query.GrantedTo)
	wanted := limit + 1 // The one to spare shows whether more follow.
	listing := proposal{
		store:  s,
		org:    keys,
		order:  query.Order,
		after:  after,
		named:  query.IDs,
		held:   held,
		wanted: wanted,
	}

	page := summaryPage{held: held, places: map[string]domain.Place{}}
	for c, err := range listing.candidates(ctx) {
		if err != nil {
			return nil, domain.Place{}, err
		}
		page.unread = append(page.unread, c)
		if len(page.items)+len(page.unread) < wanted {
			continue
		}
		if err := page.read(ctx); err != nil {
			return nil, domain.Place{}, err
		}
		if len(page.items) == wanted {
			break
		}
	}
	if err := page.read(ctx); err != nil {
		return nil, domain.Place{}, err
	}
	items, next := domain.CutPage(page.items, limit, page.placeOf)
	return items, next, nil
}

type summaryPage struct {
	held   *holdings
	room   workspace
	unread []candidate
	items  []domain.Summary
	// places are where the notes stood when they were proposed, whatever has been written since.
	places map[string]domain.Place
}

func (p *summaryPage) placeOf(item domain.Summary) domain.Place { return p.places[item.ID] }

// read turns the unread candidates into items.
func (p *summaryPage) read(ctx context.Context) error {
	var glimpses []*glimpse
	for _, c := range p.unread {
		sort := summarySort
		if c.version == 0 {
			sort = contentSort
		}
		glimpses = append(glimpses, p.held.glimpse(c, sort))
	}

	found := map[string]domain.Summary{}
	for len(glimpses) > 0 {
		var again []*glimpse
		err := p.held.look(ctx, &p.room, glimpses, func(g *glimpse) {
			switch {
			case g.text == nil:
			case g.sort == contentSort:
				found[g.id] = g.summary(search.Opening(g.text.Attrs.Get("body")))
			case hasSnippet(g.text):
				found[g.id] = g.summary(g.text.Attrs.Get("snippet"))
			default: // The first release has rewritten the note since it was proposed.
				g.sort = contentSort
				again = append(again, g)
			}
		})
		if err != nil {
			return err
		}
		glimpses = again
	}

	for _, c := range p.unread {
		if summary, isShown := found[c.id]; isShown {
			p.items = append(p.items, summary)
			p.places[c.id] = c.place()
		}
	}
	p.unread = nil
	return nil
}

func hasSnippet(summary *table.Row) bool {
	_, has := summary.Attrs.Lookup("snippet")
	return has
}
