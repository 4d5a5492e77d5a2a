package reader

import (
	"context"
	"slices"

	"notegate/internal/domain"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// Rules returns a space's rules in force, or a note's own and all that it inherits, oldest first.
func (r *Reader) Rules(ctx context.Context, org string, on domain.Resource) ([]domain.Rule, error) {
	readRules := func(of schema.Resource) ([]NoteRows, error) {
		return r.readPages(ctx, []schema.Resource{of}, schema.GateSort, schema.AfterGrants, &ReplyBudget{})
	}
	found, err := r.untilConsistent(ctx, func() ([]NoteRows, error) {
		found, err := readRules(schema.InOrg(org).Resource(on))
		if err != nil || found[0].spaceID() == "" {
			return found, err
		}
		space, err := readRules(schema.InOrg(org).Space(found[0].spaceID()).Resource)
		if err != nil {
			return nil, err
		}
		for _, rule := range space[0].Rules {
			found[0].inherit(rule)
		}
		return found, nil
	})
	if err != nil {
		return nil, err
	}
	if found[0].Gate == nil {
		return nil, on.ErrNotFound()
	}
	rules := found[0].KnownRules()
	if len(found[0].Inherited) > 0 {
		sortOldestFirst(rules)
	}
	return rules, nil
}

func sortOldestFirst(rules []domain.Rule) {
	slices.SortFunc(rules, func(a, b domain.Rule) int { return domain.NewestFirst(b.Position(), a.Position()) })
}

// RulesOf is Rules for only the named identities, at a cost that does not grow with the resource.
func (r *Reader) RulesOf(
	ctx context.Context, org string, on domain.Resource, identityIDs ...string,
) ([]domain.Rule, error) {
	found, err := r.readRulesOf(ctx, []NoteRows{{On: schema.InOrg(org).Resource(on), readFor: identityIDs}})
	if err != nil {
		return nil, err
	}
	if found[0].Gate == nil {
		return nil, on.ErrNotFound()
	}
	return found[0].KnownRules(), nil
}

// CheckAccess answers checks on any notes, in one round trip and one more for all those that are in spaces.
func (r *Reader) CheckAccess(ctx context.Context, org string, checks []domain.Check) ([]domain.Verdict, error) {
	wanted := make([]NoteRows, len(checks))
	for i, check := range checks {
		wanted[i] = NoteRows{On: schema.InOrg(org).Note(check.NoteID).Resource, readFor: []string{check.IdentityID}}
	}
	found, err := r.readRulesOf(ctx, wanted)
	verdicts := make([]domain.Verdict, len(found))
	for i := range found {
		rule := domain.RuleFor(found[i].KnownRules(), checks[i].IdentityID)
		verdicts[i] = domain.Verdict{Check: checks[i], Rule: rule}
	}
	return verdicts, err
}

// ReadOwnRules reads the gate and some identities' rules, without what they inherit.
func (r *Reader) ReadOwnRules(ctx context.Context, on schema.Resource, identityIDs []string) (*NoteRows, error) {
	found := []NoteRows{{On: on, readFor: identityIDs}}
	return &found[0], r.readOwnRules(ctx, found)
}

func (r *Reader) readRulesOf(ctx context.Context, found []NoteRows) ([]NoteRows, error) {
	return r.untilConsistent(ctx, func() ([]NoteRows, error) {
		if err := r.readOwnRules(ctx, found); err != nil {
			return nil, err
		}
		return found, r.readMemberships(ctx, found)
	})
}

// readOwnRules fills in each gate, and the rules of the identities that it is read for.
func (r *Reader) readOwnRules(ctx context.Context, found []NoteRows) error {
	keys := make([]table.Key, 0, 3*len(found))
	for _, n := range found {
		keys = append(keys, n.On.Gate())
		for _, identityID := range n.readFor {
			keys = append(keys, n.On.Grant(identityID))
		}
	}
	rows, err := r.db.Get(ctx, keys...)
	if err != nil {
		return err
	}
	now, next := r.db.NowMicros(), 0
	for i := range found {
		n := &found[i]
		gate, grants := rows[next], rows[next+1:next+1+len(n.readFor)]
		next += 1 + len(grants)
		n.Gate, n.Rules, n.Inherited = schema.GateOf(gate), nil, nil
		for _, grant := range grants {
			if gate != nil && grant.Live(now) {
				n.Rules = append(n.Rules, schema.RuleOf(grant))
			}
		}
	}
	return nil
}
