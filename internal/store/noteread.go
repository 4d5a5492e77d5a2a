package store

import (
	"context"
	"slices"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// Note returns a note with its rules, in one round trip.
func (s *Store) Note(ctx context.Context, org, noteID string) (domain.Note, error) {
	rows, err := s.readNote(ctx, inOrg(org).note(noteID), contentSort, afterGrants)
	if err != nil {
		return domain.Note{}, err
	}
	note, exists := rows.note(org)
	if !exists {
		return domain.Note{}, domain.ErrNoteNotFound
	}
	return note, nil
}

// noteRows is what a query found in a note's partition.
type noteRows struct {
	keys                              noteKeys
	content, gate, summary, tombstone *table.Row
	// rules leaves out the expired ones.
	rules []domain.Rule
}

func (n *noteRows) absorb(rows []table.Row, now int64) {
	n.rules = slices.Grow(n.rules, len(rows))
	for i := range rows {
		switch row := &rows[i]; row.Sort {
		case contentSort:
			n.content = row
		case gateSort:
			n.gate = row
		case summarySort:
			n.summary = row
		case tombstoneSort:
			n.tombstone = row
		default:
			if row.Live(now) {
				n.rules = append(n.rules, ruleOf(n.keys.id, row))
			}
		}
	}
}

func (n *noteRows) note(org string) (note domain.Note, exists bool) {
	if n.gate == nil || n.content == nil {
		return domain.Note{}, false
	}
	return domain.Note{
		ID:        n.keys.id,
		Org:       org,
		CreatedBy: n.content.Attrs.Get("created_by"),
		Title:     textOf(n.content, "title"),
		Body:      n.content.Attrs.Get("body"),
		CreatedAt: timeOf(n.content, "created_at"),
		UpdatedAt: toTime(n.content.Version),
		Rules:     n.rules,
	}, true
}

func (s *Store) readNote(ctx context.Context, note noteKeys, from, to string) (*noteRows, error) {
	found, err := s.readNotes(ctx, []noteKeys{note}, from, to, &replyBudget{})
	if err != nil {
		return nil, err
	}
	return &found[0], nil
}

// readNotes reads the same span of many notes side by side. They share what is
// left of the budget, so that no round of pages can hold much more than a reply.
func (s *Store) readNotes(ctx context.Context, notes []noteKeys, from, to string, budget *replyBudget) ([]noteRows, error) {
	found := make([]noteRows, len(notes))
	unfinished := make([]*noteRows, len(notes))
	spans := make([]table.Range, len(notes))
	for i, note := range notes {
		found[i].keys, unfinished[i], spans[i] = note, &found[i], note.span(from, to)
	}
	for len(spans) > 0 {
		for i := range spans {
			spans[i].Limit = budget.itemsLeft()/len(spans) + 3
		}
		pages, err := s.table.Query(ctx, spans...)
		if err != nil {
			return nil, err
		}
		now, kept := s.now().UnixMicro(), 0
		for i, page := range pages {
			rows := unfinished[i]
			before := len(rows.rules)
			rows.absorb(page.Rows, now)
			if err := budget.spend(minItemBytes * (len(rows.rules) - before)); err != nil {
				return nil, err
			}
			if spans[i].After = page.Next; page.Next != "" {
				spans[kept], unfinished[kept] = spans[i], rows
				kept++
			}
		}
		spans = spans[:kept]
	}
	for i := range found {
		slices.SortFunc(found[i].rules, func(a, b domain.Rule) int { return a.CreatedAt.Compare(b.CreatedAt) })
	}
	return found, nil
}
