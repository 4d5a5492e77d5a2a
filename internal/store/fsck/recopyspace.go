package fsck

import (
	"context"
	"time"

	"notegate/internal/domain"
	"notegate/internal/store/kv"
	"notegate/internal/store/schema"
	"notegate/internal/table"
	"notegate/internal/table/backoff"
)

// recopySpaces reads anew each space whose members changed while the table was copied, and then its notes. No check
// could find that fault: a new member beside an old text, or a removed one beside a new text, is as tidy as any state.
func (c checker) recopySpaces(ctx context.Context, rows table.Bulk, copied *kv.DB, began time.Time) (bool, error) {
	committedBy := began.Add(-domain.MaxCommitLag).UnixMicro()
	// recopiedAt has each space's gate as it was before its rows were read anew.
	recopiedAt := map[schema.SpaceKeys]int64{}
	for waits := 0; ; waits++ {
		notesBySpace, err := spacesIn(ctx, rows)
		if err != nil {
			return false, err
		}
		isSteady := true
		for space, notes := range notesBySpace {
			changedAt, err := c.membersChangedAt(ctx, space)
			if err != nil {
				return false, err
			}
			if last, isRecopied := recopiedAt[space]; changedAt < committedBy || isRecopied && last == changedAt {
				continue
			}
			isSteady, recopiedAt[space] = false, changedAt
			for _, on := range append([]schema.Resource{space.Resource}, notes...) {
				if err := c.copyResource(ctx, copied, on); err != nil {
					return false, err
				}
			}
		}
		if isSteady {
			return len(recopiedAt) > 0, nil
		}
		if err := backoff.Wait(ctx, waits); err != nil {
			return false, err
		}
	}
}

// membersChangedAt takes a space that is gone for one that has just changed.
func (c checker) membersChangedAt(ctx context.Context, space schema.SpaceKeys) (int64, error) {
	gate, err := kv.Load(ctx, c.db, space.Gate(), schema.GateOf)
	if gate == nil {
		return schema.EndOfTime, err
	}
	return gate.LoggedAt, nil
}

// spacesIn returns the notes of each space that has any.
func spacesIn(ctx context.Context, rows table.Bulk) (map[schema.SpaceKeys][]schema.Resource, error) {
	notesBySpace := map[schema.SpaceKeys][]schema.Resource{}
	for page, err := range rows.Scan(ctx) {
		if err != nil {
			return nil, err
		}
		for i := range page {
			placement, _ := schema.PlacementOf(&page[i])
			if at := schema.AddressOf(&page[i]); at.Kind == schema.ContentRow && placement.SpaceID != "" {
				space := at.Org.Space(placement.SpaceID)
				notesBySpace[space] = append(notesBySpace[space], at.Resource())
			}
		}
	}
	return notesBySpace, nil
}
