package store

import (
	"context"
	"fmt"
	"time"
	"unicode/utf8"

	"notegate/internal/domain"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// charactersPerWrite is how much of a body counts as one write.
const charactersPerWrite = 10_000

// countWrite returns the actions that count a write which leaves a body, or refuses the write. They go in the
// write's own transaction, so that only a success counts and no two processes count from the same number.
func (s *Store) countWrite(
	ctx context.Context, org schema.OrgKeys, permit Permit, body string,
) ([]table.Action, error) {
	if s.writesPerHour == 0 || len(permit.Writers) == 0 {
		return nil, nil
	}
	now := s.db.Now()
	hour, nextHour := now.Truncate(time.Hour), now.Truncate(time.Hour).Add(time.Hour)
	key := org.WriteCount(permit.Writers[0], schema.Stamp(hour))
	row, err := s.db.GetOne(ctx, key)
	if err != nil {
		return nil, err
	}
	count := schema.CountOf(key, row)
	if count.N >= s.writesPerHour {
		const reached = "This agent has reached its limit of %d writes in an hour, so nothing was changed. " +
			"Stop writing, and come back after %s. Reading still works."
		detail := fmt.Sprintf(reached, s.writesPerHour, domain.Timestamp(nextHour))
		return nil, &domain.Error{Code: domain.Limited, Detail: detail, RetryAfter: nextHour.Sub(now)}
	}
	started := (utf8.RuneCountInString(body) + charactersPerWrite - 1) / charactersPerWrite
	add := count.Add(max(started, 1), s.db.StampAfter(count.ChangedAt))
	add.Row.Expires = schema.Stamp(nextHour)
	return []table.Action{add}, nil
}
