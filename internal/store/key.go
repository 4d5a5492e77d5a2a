package store

import (
	"context"
	"slices"
	"strings"

	"notegate/internal/admission"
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
			ids[i] = idAfterStamp(entry.Sort)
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
	return keys, admission.Need(ctx, budget.spent)
}

// CreateKey gives the key its time and stores it, unless its holder already has limit usable keys.
func (s *Store) CreateKey(ctx context.Context, key domain.Key, limit int) (domain.Key, error) {
	org := inOrg(key.Org)
	err := s.settle(ctx, org.keyring(key.IdentityID), func() error {
		addToRing, err := s.addToKeyring(ctx, key, limit)
		if err != nil {
			return err
		}
		events := s.newJournal(org, key.Creator)
		key.CreatedAt = events.record(keyEvent(domain.KeyMinted, key), 0).At
		stamp := toMicros(key.CreatedAt)
		return events.commit(ctx,
			addToRing,
			table.Put(table.Row{Key: apiKey(key.ID), Version: stamp, Attrs: keyAttrs(key)}).If(table.Absent()),
			table.Put(table.Row{Key: org.keyIndexEntry(stamp, key.ID)}),
		)
	})
	return key, err
}

// RevokeKey stops a key, and returns its record. Revoking it again changes nothing.
func (s *Store) RevokeKey(ctx context.Context, by domain.Caller, keyID string) (domain.Key, error) {
	var key domain.Key
	err := s.settle(ctx, apiKey(keyID), func() error {
		row, err := s.get(ctx, apiKey(keyID))
		if err != nil {
			return err
		}
		if row == nil || keyOf(row).Org != by.Org {
			return domain.ErrKeyNotFound
		}
		events := s.newJournal(inOrg(by.Org), by.Actor)
		actions := revocations(events, row)
		if len(actions) == 0 {
			key = keyOf(row)
			return nil
		}
		key = keyOf(&actions[0].Row)
		return events.commit(ctx, actions...)
	})
	return key, err
}

// revocations revokes those of the keys that are not yet.
func revocations(events *journal, rows ...*table.Row) []table.Action {
	var actions []table.Action
	for _, row := range rows {
		key := keyOf(row)
		if !key.RevokedAt.IsZero() {
			continue
		}
		key.RevokedAt = events.record(keyEvent(domain.KeyRevoked, key), row.Version).At
		revoked := table.Row{Key: row.Key, Version: toMicros(key.RevokedAt), Attrs: keyAttrs(key)}
		actions = append(actions, table.Put(revoked).If(table.Unchanged(row)))
	}
	return actions
}

func keyEvent(action domain.Action, key domain.Key) domain.Event {
	return domain.Event{Action: action, KeyID: key.ID, Grant: domain.Grant{IdentityID: key.IdentityID}}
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
	attrs = withActor(attrs, key.Creator)
	attrs = withText(attrs, "description", key.Description)
	attrs = withTime(attrs, "created_at", key.CreatedAt)
	attrs = withTime(attrs, "expires_at", key.ExpiresAt)
	return withTime(attrs, "revoked_at", key.RevokedAt)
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
