package store

import (
	"context"
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// A keyring lists every usable key of one holder, and some that no longer are.
// It lets an identity's deletion revoke them all at once, so that
// authentication needs to read nothing but the key.

func idsOn(ring *table.Row) []string {
	if ring == nil {
		return nil
	}
	return strings.Fields(ring.Attrs.Get("keys"))
}

func (s *Store) addToKeyring(ctx context.Context, key domain.Key, limit int) (table.Action, error) {
	ringKey := inOrg(key.Org).keyring(key.IdentityID)
	ring, err := s.get(ctx, ringKey)
	if err != nil {
		return table.Action{}, err
	}
	// An identity's keyring is created and deleted with it.
	if ring == nil && key.IdentityID != "" {
		return table.Action{}, domain.ErrIdentityNotFound
	}
	ids := idsOn(ring)
	if len(ids) >= limit {
		ids, err = s.usableKeysOn(ctx, ring)
		if err != nil {
			return table.Action{}, err
		}
	}
	if len(ids) >= limit {
		full := domain.Invalidf("The limit of %d usable keys for this holder is reached: revoke one first.", limit)
		return table.Action{}, full
	}
	return s.replace(ring, ringKey, table.Attrs{{"keys", strings.Join(append(ids, key.ID), " ")}}), nil
}

func (s *Store) usableKeysOn(ctx context.Context, ring *table.Row) ([]string, error) {
	rows, err := s.keysOn(ctx, ring)
	var usable []string
	for _, row := range rows {
		if key := keyOf(row); key.Usable(s.now()) {
			usable = append(usable, key.ID)
		}
	}
	return usable, err
}

func (s *Store) keysOn(ctx context.Context, ring *table.Row) ([]*table.Row, error) {
	ids := idsOn(ring)
	rows, err := s.keyRows(ctx, ids)
	if err == nil && len(rows) < len(ids) {
		return nil, table.ErrContended // The ring was read just ahead of its newest key.
	}
	return rows, err
}
