package store

import (
	"cmp"
	"context"
	"errors"

	"notegate/internal/admission"
	"notegate/internal/domain"
	"notegate/internal/store/kv"
	"notegate/internal/store/reader"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// Identity returns the identity that has a handle.
func (s *Store) Identity(ctx context.Context, org, handle string) (domain.Identity, error) {
	record, err := s.identityRecord(ctx, schema.InOrg(org), handle)
	if err != nil {
		return domain.Identity{}, err
	}
	return record.Identity, nil
}

func (s *Store) identityRecord(ctx context.Context, org schema.OrgKeys, handle string) (*schema.Identity, error) {
	record, err := kv.Load(ctx, s.db, org.Handle(handle), schema.IdentityOf)
	if err == nil && (record == nil || record.Deleter != nil) {
		return nil, domain.ErrIdentityNotFound
	}
	return record, err
}

// IdentityByID returns the identity that has an id.
func (s *Store) IdentityByID(ctx context.Context, org, id string) (identity domain.Identity, err error) {
	key := schema.InOrg(org).Marker(id)
	err = s.db.RetryWrite(ctx, key, func() error {
		marker, err := kv.Load(ctx, s.db, key, schema.MarkerOf)
		if marker == nil {
			return cmp.Or(err, domain.ErrIdentityNotFound)
		}
		identity, err = s.Identity(ctx, org, marker.Handle)
		if errors.Is(err, domain.ErrIdentityNotFound) || err == nil && identity.ID != id {
			return table.ErrContended // It was renamed or deleted between the reads.
		}
		return err
	})
	return identity, err
}

// Identities returns an organization's identities in the order of their handles, from after a handle if one is given.
func (s *Store) Identities(ctx context.Context, org, after string, window domain.Window) ([]domain.Identity, error) {
	span := schema.InOrg(org).Handles()
	if after != "" {
		span.After = schema.InOrg(org).Handle(after).Sort
	}
	if window.Limit > 0 {
		span.Limit = window.Offset + window.Limit
	}
	var identities []domain.Identity
	var budget reader.ReplyBudget
	for row, err := range s.db.Scan(ctx, span) {
		if err != nil {
			return nil, err
		}
		record := schema.IdentityOf(row)
		if record.Deleter != nil || window.Skip() {
			continue
		}
		if err := budget.SpendOnItem(record.Description); err != nil {
			return nil, err
		}
		identities = append(identities, record.Identity)
		if len(identities) == window.Limit {
			break
		}
	}
	return identities, admission.Need(ctx, budget.Spent)
}
