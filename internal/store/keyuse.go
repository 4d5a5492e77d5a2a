package store

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"notegate/internal/domain"
	"notegate/internal/store/kv"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// Key returns the record of an API key of any organization, in one read. It has no LastUsedAt.
func (s *Store) Key(ctx context.Context, keyID string) (domain.Key, error) {
	record, err := kv.Load(ctx, s.db, schema.APIKey(keyID), schema.KeyOf)
	if record == nil {
		return domain.Key{}, cmp.Or(err, domain.ErrKeyNotFound)
	}
	return record.Key, nil
}

// KeyWithLastUse is Key with LastUsedAt, in the same round trip.
func (s *Store) KeyWithLastUse(ctx context.Context, keyID string) (domain.Key, error) {
	keys, err := s.keysWithLastUse(ctx, []string{keyID})
	if len(keys) == 0 {
		return domain.Key{}, cmp.Or(err, domain.ErrKeyNotFound)
	}
	return keys[0].Key, nil
}

// keysWithLastUse leaves out a key that an index shows just ahead of its record.
func (s *Store) keysWithLastUse(ctx context.Context, ids []string) (records []*schema.Key, _ error) {
	var keys []table.Key
	for _, id := range ids {
		keys = append(keys, schema.APIKey(id), schema.APIKeyUse(id))
	}
	rows, err := s.db.Get(ctx, keys...)
	for pair := range slices.Chunk(rows, 2) {
		if record := schema.KeyOf(pair[0]); record != nil {
			record.LastUsedAt = schema.LastUseOf(pair[1])
			records = append(records, record)
		}
	}
	return records, err
}

// RecordKeyUse stores a key's LastUsedAt.
func (s *Store) RecordKeyUse(ctx context.Context, key domain.Key) error {
	err := s.db.Write(ctx, table.Put(schema.KeyUseRowOf(key)))
	if errors.Is(err, table.ErrContended) {
		return nil // Another process is recording it.
	}
	return err
}
