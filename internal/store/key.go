package store

import (
	"context"
	"slices"
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// Key returns the record of an API key of any organization, in one read.
func (s *Store) Key(ctx context.Context, keyID string) (domain.Key, error) {
	row, err := s.get(ctx, apiKey(keyID))
	if err != nil {
		return domain.Key{}, err
	}
	if row == nil {
		return domain.Key{}, domain.ErrKeyNotFound
	}
	return keyOf(row), nil
}

// Keys returns an organization's keys, newest first.
func (s *Store) Keys(ctx context.Context, org string, window domain.Window) ([]domain.Key, error) {
	entries, err := collect(s.scan(ctx, inOrg(org).keyIndex()), window, &replyBudget{})
	if err != nil {
		return nil, err
	}
	var keys []domain.Key
	var budget replyBudget
	for batch := range slices.Chunk(entries, 500) {
		ids := make([]string, len(batch))
		for i, entry := range batch {
			ids[i] = entry.Sort[strings.LastIndexByte(entry.Sort, '#')+1:]
		}
		rows, err := s.keyRows(ctx, ids)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			if err := budget.spendOn(row); err != nil {
				return nil, err
			}
			keys = append(keys, keyOf(row))
		}
	}
	return keys, nil
}

// CreateKey gives the key its time and stores it, unless its holder already has limit usable keys.
func (s *Store) CreateKey(ctx context.Context, key domain.Key, limit int) (domain.Key, error) {
	org := inOrg(key.Org)
	err := s.settle(ctx, org.keyring(key.IdentityID), func() error {
		addToRing, err := s.addToKeyring(ctx, key, limit)
		if err != nil {
			return err
		}
		stamp := s.stampAfter(0)
		key.CreatedAt = toTime(stamp)
		return s.table.Write(ctx,
			addToRing,
			table.Put(table.Row{Key: apiKey(key.ID), Version: stamp, Attrs: keyAttrs(key)}).If(table.Absent()),
			table.Put(table.Row{Key: org.keyIndexEntry(stamp, key.ID)}),
		)
	})
	return key, err
}

// RevokeKey stops a key. Revoking it again changes nothing.
func (s *Store) RevokeKey(ctx context.Context, org, keyID string) error {
	return s.settle(ctx, apiKey(keyID), func() error {
		row, err := s.get(ctx, apiKey(keyID))
		if err != nil {
			return err
		}
		if row == nil || keyOf(row).Org != org {
			return domain.ErrKeyNotFound
		}
		if revocation := s.revocations(row); len(revocation) > 0 {
			return s.table.Write(ctx, revocation...)
		}
		return nil
	})
}

// revocations revokes those of the keys that are not yet.
func (s *Store) revocations(rows ...*table.Row) []table.Action {
	var actions []table.Action
	for _, row := range rows {
		if key := keyOf(row); key.RevokedAt.IsZero() {
			key.RevokedAt = toTime(s.stampAfter(row.Version))
			actions = append(actions, s.replace(row, row.Key, keyAttrs(key)))
		}
	}
	return actions
}

// keyRows leaves out a key that an index shows just ahead of its record.
func (s *Store) keyRows(ctx context.Context, ids []string) ([]*table.Row, error) {
	keys := make([]table.Key, len(ids))
	for i, id := range ids {
		keys[i] = apiKey(id)
	}
	rows, err := s.table.Get(ctx, keys...)
	return slices.DeleteFunc(rows, func(row *table.Row) bool { return row == nil }), err
}

func keyAttrs(key domain.Key) table.Attrs {
	attrs := table.Attrs{
		{"org", key.Org}, {"identity", key.IdentityID}, {"label", key.Label},
		{"secret_hash", key.SecretHash}, {"last4", key.Last4},
	}
	attrs = withText(withActor(attrs, key.Creator), "description", key.Description)
	attrs = withTime(attrs, "created_at", key.CreatedAt)
	return withTime(withTime(attrs, "expires_at", key.ExpiresAt), "revoked_at", key.RevokedAt)
}

func keyOf(row *table.Row) domain.Key {
	return domain.Key{
		ID:  strings.TrimPrefix(row.Partition, keyPrefix),
		Org: row.Attrs.Get("org"),
		KeyRequest: domain.KeyRequest{
			Label:       row.Attrs.Get("label"),
			Description: textOf(row, "description"),
			IdentityID:  row.Attrs.Get("identity"),
			ExpiresAt:   timeOf(row, "expires_at"),
		},
		Creator:    actorOf(row),
		SecretHash: row.Attrs.Get("secret_hash"),
		Last4:      row.Attrs.Get("last4"),
		CreatedAt:  timeOf(row, "created_at"),
		RevokedAt:  timeOf(row, "revoked_at"),
	}
}
