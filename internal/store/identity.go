package store

import (
	"context"
	"errors"
	"strings"

	"notegate/internal/admission"
	"notegate/internal/domain"
	"notegate/internal/table"
)

// Identity returns the identity that has a handle.
func (s *Store) Identity(ctx context.Context, org, handle string) (domain.Identity, error) {
	row, err := s.identityRow(ctx, inOrg(org), handle)
	if err != nil {
		return domain.Identity{}, err
	}
	return identityOf(org, row), nil
}

// IdentityByID returns the identity that has an id.
func (s *Store) IdentityByID(ctx context.Context, org, id string) (identity domain.Identity, err error) {
	key := inOrg(org).identity(id).marker()
	err = s.settle(ctx, key, func() error {
		marker, err := s.get(ctx, key)
		if err != nil {
			return err
		}
		if marker == nil {
			return domain.ErrIdentityNotFound
		}
		identity, err = s.Identity(ctx, org, marker.Attrs.Get("handle"))
		if errors.Is(err, domain.ErrIdentityNotFound) || err == nil && identity.ID != id {
			return table.ErrContended // It was renamed or deleted between the reads.
		}
		return err
	})
	return identity, err
}

// Identities returns an organization's identities in the order of their handles, from after a handle if one is given.
func (s *Store) Identities(ctx context.Context, org, after string, window domain.Window) ([]domain.Identity, error) {
	span := inOrg(org).handles()
	if after != "" {
		span.After = inOrg(org).handle(after).Sort
	}
	if window.Limit > 0 {
		span.Limit = window.Offset + window.Limit
	}
	existing := func(yield func(*table.Row, error) bool) {
		for row, err := range s.scan(ctx, span) {
			if err == nil && isBeingDeleted(row) {
				continue
			}
			if !yield(row, err) {
				return
			}
		}
	}
	var budget replyBudget
	rows, err := collect(existing, window, &budget)
	if err != nil {
		return nil, err
	}
	identities := make([]domain.Identity, len(rows))
	for i, row := range rows {
		identities[i] = identityOf(org, row)
	}
	return identities, admission.Need(ctx, budget.spent)
}

func (s *Store) identityRow(ctx context.Context, org orgKeys, handle string) (*table.Row, error) {
	row, err := s.get(ctx, org.handle(handle))
	if err == nil && (row == nil || isBeingDeleted(row)) {
		return nil, domain.ErrIdentityNotFound
	}
	return row, err
}

func handleRow(org orgKeys, identity domain.Identity) table.Row {
	attrs := table.Attrs{{"id", identity.ID}}
	attrs = withTime(attrs, "created_at", identity.CreatedAt)
	attrs = withText(attrs, "display_name", identity.DisplayName)
	attrs = withText(attrs, "description", identity.Description)
	return table.Row{Key: org.handle(identity.Handle), Version: toMicros(identity.UpdatedAt), Attrs: attrs}
}

func markerRow(org orgKeys, identity domain.Identity) table.Row {
	return table.Row{Key: org.identity(identity.ID).marker(), Attrs: table.Attrs{{"handle", identity.Handle}}}
}

func identityOf(org string, row *table.Row) domain.Identity {
	return domain.Identity{
		ID:          row.Attrs.Get("id"),
		Org:         org,
		Handle:      strings.TrimPrefix(row.Sort, handlePrefix),
		DisplayName: textOf(row, "display_name"),
		Description: textOf(row, "description"),
		CreatedAt:   timeOf(row, "created_at"),
		UpdatedAt:   toTime(row.Version),
	}
}
