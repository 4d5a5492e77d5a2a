package store

import (
	"context"
	"slices"
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// glimpse is a read of one row of a note, with the rules of only the identities that must hold one.
//
// Rows that are read together need not be from the same moment, and a rule must never open a text that it did not
// guard. So a text counts only once two reads in a row agree on its version and on those of the rules, for then all of
// them stood between the two. The index entry and the holdings serve as the first read.
type glimpse struct {
	candidate
	// sort names the row: the summary or the content.
	sort         string
	ruleVersions []int64

	// text is the row, or nil if the note is gone or not granted. isGone tells which.
	text   *table.Row
	isGone bool
	// rule is that of the last identity, if there is one.
	rule *domain.Rule
}

func (h *holdings) glimpse(c candidate, sort string) *glimpse {
	return &glimpse{candidate: c, sort: sort, ruleVersions: h.ruleVersions(c.id)}
}

// weight is about the size of the row.
func (g *glimpse) weight() int {
	if g.sort == summarySort {
		return minItemBytes
	}
	return g.bytes
}

// summary describes the note, once its text is read.
func (g *glimpse) summary(snippet string) domain.Summary {
	summary := domain.Summary{ID: g.id, Snippet: snippet, UpdatedAt: toTime(g.text.Version), Rule: g.rule}
	if title, has := g.text.Attrs.Lookup("title"); has {
		summary.Title = new(strings.Clone(title)) // It may share its memory with the body.
	}
	return summary
}

// look reads the glimpses in batches, and visits each. Its text is dropped afterwards.
func (h *holdings) look(ctx context.Context, room *workspace, glimpses []*glimpse, visit func(*glimpse)) error {
	for batch, bytes := range batches(glimpses, (*glimpse).weight) {
		if err := room.reserve(ctx, bytes); err != nil {
			return err
		}
		for unsure := batch; len(unsure) > 0; {
			var err error
			unsure, err = h.lookOnce(ctx, unsure)
			if err != nil {
				return err
			}
		}
		for _, g := range batch {
			visit(g)
			g.text = nil
		}
	}
	return nil
}

// lookOnce returns the glimpses that differ from the read before.
func (h *holdings) lookOnce(ctx context.Context, glimpses []*glimpse) (unsure []*glimpse, _ error) {
	rowsEach := 1 + len(h.identities)
	keys := make([]table.Key, 0, rowsEach*len(glimpses))
	for _, g := range glimpses {
		keys = append(keys, g.row(g.sort))
		for _, identity := range h.identities {
			keys = append(keys, g.grant(identity.id))
		}
	}
	rows, err := h.store.table.Get(ctx, keys...)
	if err != nil {
		return nil, err
	}
	now := h.store.now().UnixMicro()
	for i, g := range glimpses {
		own := rows[i*rowsEach : (i+1)*rowsEach]
		if !g.absorb(own[0], own[1:], now) {
			unsure = append(unsure, g)
		}
	}
	return unsure, nil
}

// absorb takes in one read, and reports whether that settles it.
func (g *glimpse) absorb(text *table.Row, rules []*table.Row, now int64) bool {
	g.isGone = text == nil
	if g.isGone || slices.ContainsFunc(rules, func(rule *table.Row) bool { return !rule.Live(now) }) {
		return true
	}
	agrees := len(rules) == 0 || text.Version == g.version
	g.version = text.Version
	for i, rule := range rules {
		agrees = agrees && rule.Version == g.ruleVersions[i]
		g.ruleVersions[i] = rule.Version
		g.rule = new(ruleOf(g.id, rule))
	}
	if agrees {
		g.text = text
	}
	return agrees
}
