package fsck

import (
	"context"

	"notegate/internal/store/kv"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// A copy can have a new member beside an old text, or a removed one beside a new text, and no check would find that.
// So where members changed while the table was copied, they are read anew, then the notes, and then the members once
// more. A member that is the same both times had access to the texts between.

// maxSpacePasses bounds the tries to find all members the same. Those that still change are left out of the copy.
const maxSpacePasses = 3

// spaceCopier brings the spaces of a copy into line with their notes.
type spaceCopier struct {
	checker
	rows   table.Bulk
	copied *kv.DB
	// committedBy is a stamp below which a change was over before the copying began.
	committedBy int64
}

// recopy reports whether it changed the copy.
func (s spaceCopier) recopy(ctx context.Context) (bool, error) {
	var unsteady []table.Key
	for range maxSpacePasses {
		spaces, err := s.spacesInCopy(ctx)
		if err != nil {
			return false, err
		}
		recent, err := s.withRecentMembers(ctx, spaces)
		if err != nil || len(recent) == 0 {
			return false, err
		}
		if err := s.copySpaces(ctx, recent, spaces); err != nil {
			return false, err
		}
		unsteady, err = s.unsteadyMembers(ctx, spaces)
		if err != nil || len(unsteady) == 0 {
			return true, err
		}
	}
	for _, key := range unsteady {
		if err := s.copied.Write(ctx, table.Delete(key)); err != nil {
			return false, err
		}
	}
	return true, nil
}

// summariesBySpace has, for each space, the checks that its notes are as the copy has them.
type summariesBySpace map[schema.SpaceKeys][]table.Action

func (s spaceCopier) spacesInCopy(ctx context.Context) (summariesBySpace, error) {
	spaces := summariesBySpace{}
	for page, err := range s.rows.Scan(ctx) {
		if err != nil {
			return nil, err
		}
		for _, row := range page {
			at := schema.AddressOf(&row)
			placement, _ := schema.PlacementOf(&row)
			if space := at.Org.Space(at.ID); at.Kind == schema.MemberRow && spaces[space] == nil {
				spaces[space] = nil
			}
			if space := at.Org.Space(placement.SpaceID); at.Kind == schema.ContentRow && space.ID != "" {
				spaces[space] = append(spaces[space], table.Check(at.Org.Note(at.ID).Summary(), table.Unchanged(&row)))
			}
		}
	}
	return spaces, nil
}

// withRecentMembers returns the spaces whose members may have changed since the copying began, or that are gone.
func (s spaceCopier) withRecentMembers(ctx context.Context, spaces summariesBySpace) ([]schema.SpaceKeys, error) {
	var checks []table.Action
	for space := range spaces {
		checks = append(checks, table.Check(space.Gate(), table.VersionBelow(s.committedBy)))
	}
	gates, err := s.db.Failing(ctx, checks)
	recent := make([]schema.SpaceKeys, len(gates))
	for i, gate := range gates {
		recent[i] = schema.SpaceKeys{Resource: schema.AddressOf(&table.Row{Key: gate}).Resource()}
	}
	return recent, err
}

// copySpaces reads all the members first, since a note may turn out to have moved from one space to another.
func (s spaceCopier) copySpaces(ctx context.Context, recent []schema.SpaceKeys, spaces summariesBySpace) error {
	var summaries []table.Action
	for _, space := range recent {
		if err := s.copyResource(ctx, s.copied, space.Resource); err != nil {
			return err
		}
		summaries = append(summaries, spaces[space]...)
	}
	outdated, err := s.db.Failing(ctx, summaries)
	for i := 0; i < len(outdated) && err == nil; i++ {
		err = s.copyResource(ctx, s.copied, schema.AddressOf(&table.Row{Key: outdated[i]}).Resource())
	}
	return err
}

// unsteadyMembers returns the rules of the copy's spaces that the table no longer has as they were.
func (s spaceCopier) unsteadyMembers(ctx context.Context, spaces summariesBySpace) ([]table.Key, error) {
	var checks []table.Action
	for space := range spaces {
		for rule, err := range s.copied.Scan(ctx, space.Grants()) {
			if err != nil {
				return nil, err
			}
			checks = append(checks, table.Check(rule.Key, table.Unchanged(rule)))
		}
	}
	return s.db.Failing(ctx, checks)
}
