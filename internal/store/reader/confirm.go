package reader

import (
	"context"
	"slices"

	"notegate/internal/domain"
	"notegate/internal/store/kv"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// CandidateRead is a read of one row of a note that an index has proposed, with the rules of only some identities.
//
// The row counts once two reads in a row agree on its version and on those of the rules, for then all of
// them stood between the two. The index entry and the reverse grants serve as the first read.
type CandidateRead struct {
	Note schema.NoteKeys
	// WantsContent chooses the row: the content, of about Bytes, or else the summary.
	WantsContent bool
	Bytes        int
	// Version and RuleVersions, one for each identity, are those of the read before.
	Version      int64
	RuleVersions []int64

	// Row is nil if the note is gone or not granted. IsGone tells which.
	Row    *table.Row
	IsGone bool
	// Rule is that of the last identity, if there is one.
	Rule *domain.Rule
}

func (c *CandidateRead) key() table.Key {
	if c.WantsContent {
		return c.Note.Content()
	}
	return c.Note.Summary()
}

func (c *CandidateRead) size() int {
	if c.WantsContent {
		return c.Bytes
	}
	return MinItemBytes
}

// Confirm makes the reads in batches, and visits each. Its row is dropped afterwards.
func (r *Reader) Confirm(
	ctx context.Context, identityIDs []string, reads []*CandidateRead, memory *kv.BatchMemory,
	visit func(*CandidateRead),
) error {
	for batch, bytes := range kv.Batches(reads, (*CandidateRead).size) {
		if err := memory.Reserve(ctx, bytes); err != nil {
			return err
		}
		for unsure := batch; len(unsure) > 0; {
			var err error
			unsure, err = r.confirmOnce(ctx, identityIDs, unsure)
			if err != nil {
				return err
			}
		}
		for _, read := range batch {
			visit(read)
			read.Row = nil
		}
	}
	return nil
}

// confirmOnce returns the reads that differ from the one before.
func (r *Reader) confirmOnce(
	ctx context.Context, identityIDs []string, reads []*CandidateRead,
) (unsure []*CandidateRead, _ error) {
	rowsEach := 1 + len(identityIDs)
	keys := make([]table.Key, 0, rowsEach*len(reads))
	for _, read := range reads {
		keys = append(keys, read.key())
		for _, identityID := range identityIDs {
			keys = append(keys, read.Note.Grant(identityID))
		}
	}
	rows, err := r.db.Get(ctx, keys...)
	if err != nil {
		return nil, err
	}
	now := r.db.NowMicros()
	for i, read := range reads {
		own := rows[i*rowsEach : (i+1)*rowsEach]
		if !read.decide(own[0], own[1:], now) {
			unsure = append(unsure, read)
		}
	}
	return unsure, nil
}

// decide takes in one read, and reports whether that is the last.
func (c *CandidateRead) decide(row *table.Row, rules []*table.Row, now int64) bool {
	c.IsGone = row == nil
	if c.IsGone || slices.ContainsFunc(rules, func(rule *table.Row) bool { return !rule.Live(now) }) {
		return true
	}
	agrees := len(rules) == 0 || row.Version == c.Version
	c.Version = row.Version
	for i, rule := range rules {
		agrees = agrees && rule.Version == c.RuleVersions[i]
		c.RuleVersions[i] = rule.Version
		c.Rule = new(schema.RuleOf(rule))
	}
	if agrees {
		c.Row = row
	}
	return agrees
}
