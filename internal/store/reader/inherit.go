package reader

import (
	"context"
	"slices"

	"notegate/internal/domain"
	"notegate/internal/store/schema"
	"notegate/internal/table"
	"notegate/internal/table/backoff"
)

// A note and a membership of its space lie in different partitions. Read in either order, they can show access that
// never was: the agent is removed and then a secret is written, or a secret is taken out and then the agent is added.
//
// So the membership is read second, and counts if it was already in force when the note was read. That is certain if
// it is older than any commit can lag, or if an earlier attempt saw it. Otherwise the note must still be unchanged.

// membershipState is one state of one membership.
type membershipState struct {
	ruleID    string
	changedAt int64
}

// untilConsistent repeats a read of notes, and then of what they inherit, until each stood so at one instant.
func (r *Reader) untilConsistent(ctx context.Context, read func() ([]NoteRows, error)) ([]NoteRows, error) {
	var seenBefore map[membershipState]bool
	for waits := 0; ; waits++ {
		committedBy := r.db.Now().Add(-domain.MaxCommitLag)
		found, err := read()
		if err != nil {
			return nil, err
		}
		mayBeNew := func(rule domain.Rule) bool { return rule.ChangedAt.After(committedBy) && !seenBefore[stateOf(rule)] }
		var checks []table.Action
		for i := range found {
			hasNewMember := slices.ContainsFunc(found[i].Inherited, mayBeNew)
			checks = append(checks, found[i].recheck(hasNewMember)...)
		}
		changed, err := r.db.Failing(ctx, checks)
		if err != nil || len(changed) == 0 {
			return found, err
		}

		seenBefore = map[membershipState]bool{}
		for i := range found {
			for _, rule := range found[i].Inherited {
				seenBefore[stateOf(rule)] = true
			}
		}
		if err := backoff.Wait(ctx, waits); err != nil {
			return nil, err
		}
	}
}

func stateOf(rule domain.Rule) membershipState {
	return membershipState{ruleID: rule.ID, changedAt: schema.Stamp(rule.ChangedAt)}
}

// recheck returns the test, if a second read is needed, that the note has not changed. Rules that came in
// several pages need it too: they could be cut short, or open a text that they never guarded.
func (n *NoteRows) recheck(hasNewMember bool) []table.Action {
	switch {
	case n.Gate == nil || !n.paged && !hasNewMember:
		return nil
	case n.Content != nil: // The summary has the content's version, and costs less to read.
		return []table.Action{table.Check(n.Content.Note.Summary(), table.VersionIs(n.Content.ChangedAt()))}
	case hasNewMember:
		return []table.Action{table.Check(n.On.Gate(), table.VersionIs(n.Gate.LoggedAt))}
	default:
		return []table.Action{table.Check(n.On.Gate(), table.Exists())}
	}
}

// readMemberships adds to each note the rules that it inherits for the identities that it is read for.
func (r *Reader) readMemberships(ctx context.Context, found []NoteRows) error {
	var keys []table.Key
	var heirs []*NoteRows
	for i := range found {
		rows := &found[i]
		if rows.spaceID() == "" {
			continue
		}
		for _, identityID := range rows.readFor {
			// Nothing is stronger than a plain grant.
			if own := domain.RuleFor(rows.Rules, identityID); own == nil || !own.Equal(domain.Terms{}) {
				keys = append(keys, rows.On.Org.Space(rows.spaceID()).Grant(identityID))
				heirs = append(heirs, rows)
			}
		}
	}
	if len(keys) == 0 {
		return nil
	}
	memberships, err := r.db.Get(ctx, keys...)
	now := r.db.NowMicros()
	for i, membership := range memberships {
		if membership.Live(now) {
			heirs[i].inherit(schema.RuleOf(membership))
		}
	}
	return err
}

func (n *NoteRows) inherit(rule domain.Rule) {
	rule.NoteID = n.On.ID
	n.Inherited = append(n.Inherited, rule)
}

// spaceID believes the content, if that was read, because it is in one row with the text.
func (n *NoteRows) spaceID() string {
	switch {
	case n.Gate == nil:
		return ""
	case n.Content != nil:
		return n.Content.SpaceID
	default:
		return n.Gate.SpaceID
	}
}
