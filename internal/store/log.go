package store

import (
	"context"
	"slices"

	"notegate/internal/domain"
	"notegate/internal/store/schema"
)

// Log returns up to limit entries of an access log, newest first, and the position that follows them.
func (s *Store) Log(
	ctx context.Context, org string, on domain.Resource, after domain.Position, limit int,
) ([]domain.Event, domain.Position, error) {
	keys := schema.InOrg(org).Resource(on)
	span := keys.Log()
	span.Limit = limit + 1
	if after.Stamp != 0 {
		span.To = schema.StampSort(after.Stamp - 1)
	}
	var events []domain.Event
	for row, err := range s.db.Scan(ctx, span) {
		if err != nil {
			return nil, domain.Position{}, err
		}
		events = append(events, schema.LogEventOf(row))
		if len(events) > limit {
			break
		}
	}
	if len(events) == 0 {
		// What was deleted has at least one entry, so this one is ungranted or never was.
		return nil, domain.Position{}, s.requireCreated(ctx, keys)
	}
	events, next := domain.CutPage(events, limit, func(last domain.Event) domain.Position {
		return domain.Position{Stamp: schema.Stamp(last.At)}
	})
	return events, next, nil
}

func (s *Store) requireCreated(ctx context.Context, on schema.Resource) error {
	gate, err := s.db.GetOne(ctx, on.Gate())
	if err != nil || gate != nil {
		return err
	}
	// It may have been deleted since the log was read.
	entry, err := s.db.First(ctx, on.Log())
	if err != nil || entry != nil {
		return err
	}
	return on.ErrNotFound()
}

// AuditLog returns up to limit of an organization's events, newest first, and the position that follows them.
func (s *Store) AuditLog(
	ctx context.Context, org string, after domain.Position, limit int,
) ([]domain.Event, domain.Position, error) {
	span := schema.InOrg(org).AuditLog()
	span.Limit = limit + 2 // The cursor's own row may have nothing left.
	if after.Stamp != 0 {
		span.To = schema.StampAndID(after.Stamp, after.ID)
	}

	var page []domain.Event
	var last domain.Position
	for row, err := range s.db.Scan(ctx, span) {
		if err != nil {
			return nil, domain.Position{}, err
		}
		audit, err := schema.AuditOf(row)
		if err != nil {
			return nil, domain.Position{}, err
		}
		position := schema.PositionOf(row)
		for _, event := range slices.Backward(audit.Events) {
			position.Skip++
			if row.Sort == span.To && position.Skip <= after.Skip {
				continue
			}
			if len(page) == limit {
				return page, last, nil
			}
			page = append(page, event)
			last = position
		}
	}
	return page, domain.Position{}, nil
}
