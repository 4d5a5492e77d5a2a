package store

import (
	"context"
	"slices"

	"notegate/internal/table"
)

// copyIdentities reads an identity anew, and then each other one that had or has one of its handles.
func (s *Store) copyIdentities(ctx context.Context, copied table.Bulk, org orgKeys, first string) error {
	queue := []string{first}
	for i := 0; i < len(queue); i++ {
		holders, err := s.copyIdentity(ctx, copied, org, queue[i])
		if err != nil {
			return err
		}
		for _, identityID := range holders {
			if !slices.Contains(queue, identityID) {
				queue = append(queue, identityID)
			}
		}
	}
	return nil
}

// copyIdentity tries until the marker is the same before and after the records
// are read. It returns the ids in the records that it replaced, and in the new ones.
func (s *Store) copyIdentity(
	ctx context.Context, copied table.Bulk, org orgKeys, identityID string,
) (holders []string, err error) {
	var records []table.Key
	for record, err := range New(copied, s.now).scan(ctx, org.handles()) {
		if err != nil {
			return nil, err
		}
		if record.Attrs.Get("id") == identityID {
			records = append(records, record.Key)
		}
	}
	for isFirstTry := true; ; isFirstTry = false {
		stale, marker, err := s.copyRow(ctx, copied, org.identity(identityID).marker())
		if err != nil || !isFirstTry && handleIn(stale) == handleIn(marker) {
			return holders, err
		}
		if marker != nil {
			records = append(records, org.handle(handleIn(marker)))
		}
		for _, key := range records {
			stale, fresh, err := s.copyRow(ctx, copied, key)
			if err != nil {
				return nil, err
			}
			holders = append(holders, idsIn(stale, fresh)...)
		}
	}
}

// copyRow returns the row as the copy had it and as it has it now. Either may be nil.
func (s *Store) copyRow(ctx context.Context, copied table.Bulk, key table.Key) (stale, fresh *table.Row, err error) {
	stale, err = New(copied, s.now).get(ctx, key)
	if err != nil {
		return nil, nil, err
	}
	fresh, err = s.get(ctx, key)
	if err != nil {
		return nil, nil, err
	}
	if fresh == nil {
		return stale, nil, copied.Write(ctx, table.Delete(key))
	}
	return stale, fresh, copied.Write(ctx, table.Put(*fresh))
}

func handleIn(marker *table.Row) string {
	if marker == nil {
		return ""
	}
	return marker.Attrs.Get("handle")
}

func idsIn(records ...*table.Row) (ids []string) {
	for _, record := range records {
		if record != nil {
			ids = append(ids, record.Attrs.Get("id"))
		}
	}
	return ids
}
