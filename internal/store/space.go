package store

import (
	"cmp"
	"context"
	"slices"

	"notegate/internal/domain"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// Space returns a space, with the rule of the identity if one is named and has one.
func (s *Store) Space(ctx context.Context, org, spaceID, identityID string) (domain.Space, error) {
	found, err := s.readSpaces(ctx, []schema.SpaceKeys{schema.InOrg(org).Space(spaceID)}, identityID)
	if len(found) == 0 {
		return domain.Space{}, cmp.Or(err, domain.ErrSpaceNotFound)
	}
	return found[0], nil
}

// SpaceID returns the id of the space that has a name, in any case.
func (s *Store) SpaceID(ctx context.Context, org, name string) (string, error) {
	row, err := s.db.GetOne(ctx, schema.InOrg(org).SpaceName(name))
	if row == nil {
		return "", cmp.Or(err, domain.ErrSpaceNotFound)
	}
	return schema.SpaceNamedBy(row).ID, nil
}

// Spaces returns up to limit of an organization's spaces, by name, from after a NameOrder if one is given.
func (s *Store) Spaces(ctx context.Context, org, after string, limit int) (spaces []domain.Space, _ error) {
	names := schema.InOrg(org).SpaceNames()
	if after != "" {
		names.After = names.From + after
	}
	for len(spaces) < limit {
		names.Limit = limit - len(spaces)
		pages, err := s.db.Query(ctx, names)
		if err != nil {
			return nil, err
		}
		var named []schema.SpaceKeys
		listedAs := map[string]table.Key{}
		for _, row := range pages[0].Rows {
			space := schema.SpaceNamedBy(&row)
			named, listedAs[space.ID] = append(named, space), row.Key
		}
		found, err := s.readSpaces(ctx, named, "")
		// One that was renamed meanwhile belongs elsewhere in the list, and would take the cursor there.
		isRenamed := func(space domain.Space) bool { return schema.InOrg(org).SpaceName(space.Name) != listedAs[space.ID] }
		spaces = append(spaces, slices.DeleteFunc(found, isRenamed)...)
		if err != nil || pages[0].Next == "" {
			return spaces, err
		}
		names.After = pages[0].Next
	}
	return spaces, nil
}

// SpacesOf returns the spaces that an identity is a member of, each with its rule, by name.
func (s *Store) SpacesOf(ctx context.Context, orgID, identityID string) ([]domain.Space, error) {
	org := schema.InOrg(orgID)
	var proposed []schema.SpaceKeys
	for row, err := range s.db.Scan(ctx, org.KeyringAndMemberships(identityID)) {
		if err != nil {
			return nil, err
		}
		if on := schema.ReverseGrantOf(row).On; on.IsSpace && row.Live(s.db.NowMicros()) {
			proposed = append(proposed, org.Space(on.ID))
		}
	}
	spaces, err := s.readSpaces(ctx, proposed, identityID)
	spaces = slices.DeleteFunc(spaces, func(space domain.Space) bool { return space.Rule == nil })
	slices.SortFunc(spaces, func(a, b domain.Space) int { return cmp.Compare(SpaceOrder(a), SpaceOrder(b)) })
	return spaces, err
}

// SpaceOrder is a space's position in a list.
func SpaceOrder(space domain.Space) string { return schema.NameOrder(space.Name) }

// readSpaces returns those that exist, with the identity's rules unless that is "".
func (s *Store) readSpaces(ctx context.Context, wanted []schema.SpaceKeys, identityID string) ([]domain.Space, error) {
	var records, rules []table.Key
	for _, space := range wanted {
		records = append(records, space.Record())
		if identityID != "" {
			rules = append(rules, space.Grant(identityID))
		}
	}
	rows, err := s.db.Get(ctx, append(records, rules...)...)
	if err != nil {
		return nil, err
	}
	var spaces []domain.Space
	for i := range wanted {
		record := schema.SpaceOf(rows[i])
		if record == nil {
			continue
		}
		if identityID != "" && rows[len(wanted)+i].Live(s.db.NowMicros()) {
			record.Rule = new(schema.RuleOf(rows[len(wanted)+i]))
		}
		spaces = append(spaces, record.Space)
	}
	return spaces, nil
}
