package store

import (
	"context"
	"slices"

	"notegate/internal/domain"
	"notegate/internal/table"
	"notegate/internal/table/backoff"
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
	// paged says that it took more than one page.
	paged bool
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

// readNotes reads the same span of many notes side by side.
func (s *Store) readNotes(
	ctx context.Context,
	notes []noteKeys,
	from, to string,
	budget *replyBudget,
) ([]noteRows, error) {
	before := *budget
	for waits := 0; ; waits++ {
		*budget = before // A torn read is thrown away, and so spends nothing.
		found, err := s.readPages(ctx, notes, from, to, budget)
		if err != nil {
			return nil, err
		}
		if torn, err := s.anyTorn(ctx, found); err != nil || !torn {
			return found, err
		}
		if err := backoff.Wait(ctx, waits); err != nil {
			return nil, err
		}
	}
}

// readPages shares what is left of the budget among the notes, so that no round
// of pages can hold much more than a reply.
func (s *Store) readPages(
	ctx context.Context,
	notes []noteKeys,
	from, to string,
	budget *replyBudget,
) ([]noteRows, error) {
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
				spans[kept], unfinished[kept], rows.paged = spans[i], rows, true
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

// anyTorn reports whether a note was deleted or rewritten between its pages. Its
// rules would then be cut short, or open a text that they never guarded.
func (s *Store) anyTorn(ctx context.Context, found []noteRows) (bool, error) {
	var keys []table.Key
	var intact []table.Condition
	for i := range found {
		switch rows := &found[i]; {
		case !rows.paged || rows.gate == nil:
		case rows.content != nil: // The summary has the content's version, and costs less to read.
			keys, intact = append(keys, rows.keys.row(summarySort)), append(intact, table.Unchanged(rows.content))
		default:
			keys, intact = append(keys, rows.gate.Key), append(intact, table.Exists())
		}
	}
	if len(keys) == 0 {
		return false, nil
	}
	rows, err := s.table.Get(ctx, keys...)
	for i, row := range rows {
		if !intact[i].Holds(row) {
			return true, err
		}
	}
	return false, err
}
