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
	// next is where the read goes on, and paged says that it took more than one page.
	next  string
	paged bool
}

// absorb takes in a page, and returns how many rules it added.
func (n *noteRows) absorb(page table.Page, now int64) int {
	n.next = page.Next
	n.paged = n.paged || page.Next != ""
	before := len(n.rules)
	n.rules = slices.Grow(n.rules, len(page.Rows))
	for i := range page.Rows {
		row := &page.Rows[i]
		switch row.Sort {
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
	return len(n.rules) - before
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
	ctx context.Context, notes []noteKeys, from, to string, budget *replyBudget,
) ([]noteRows, error) {
	before := *budget
	for waits := 0; ; waits++ {
		*budget = before // A torn read is thrown away, and so spends nothing.
		found, err := s.readPages(ctx, notes, from, to, budget)
		if err != nil {
			return nil, err
		}
		torn, err := s.anyTorn(ctx, found)
		if err != nil || !torn {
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
	ctx context.Context, notes []noteKeys, from, to string, budget *replyBudget,
) ([]noteRows, error) {
	found := make([]noteRows, len(notes))
	unfinished := make([]*noteRows, len(notes))
	for i, note := range notes {
		found[i].keys = note
		unfinished[i] = &found[i]
	}
	for len(unfinished) > 0 {
		spans := make([]table.Range, len(unfinished))
		for i, rows := range unfinished {
			spans[i] = rows.keys.span(from, to)
			spans[i].After = rows.next
			spans[i].Limit = budget.itemsLeft()/len(spans) + 3
		}
		pages, err := s.table.Query(ctx, spans...)
		if err != nil {
			return nil, err
		}
		now := s.now().UnixMicro()
		for i, rows := range unfinished {
			newRules := rows.absorb(pages[i], now)
			if err := budget.spend(minItemBytes * newRules); err != nil {
				return nil, err
			}
		}
		unfinished = slices.DeleteFunc(unfinished, func(rows *noteRows) bool { return rows.next == "" })
	}
	for i := range found {
		slices.SortFunc(found[i].rules, func(a, b domain.Rule) int { return a.CreatedAt.Compare(b.CreatedAt) })
	}
	return found, nil
}

// anyTorn reports whether a note was deleted or rewritten between its pages. Its
// rules would then be cut short, or open a text that they never guarded.
func (s *Store) anyTorn(ctx context.Context, found []noteRows) (bool, error) {
	var checks []table.Action
	for _, rows := range found {
		switch {
		case !rows.paged || rows.gate == nil:
		case rows.content != nil: // The summary has the content's version, and costs less to read.
			checks = append(checks, table.Check(rows.keys.row(summarySort), table.Unchanged(rows.content)))
		default:
			checks = append(checks, table.Check(rows.gate.Key, table.Exists()))
		}
	}
	if len(checks) == 0 {
		return false, nil
	}
	keys := make([]table.Key, len(checks))
	for i, check := range checks {
		keys[i] = check.Row.Key
	}
	rows, err := s.table.Get(ctx, keys...)
	if err != nil {
		return false, err
	}
	for i, row := range rows {
		if !checks[i].Condition.Holds(row) {
			return true, nil
		}
	}
	return false, nil
}
