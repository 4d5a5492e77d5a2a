package store

import (
	"context"
	"errors"
	"slices"

	"notegate/internal/store/kv"
	"notegate/internal/store/schema"
)

// ErrUnfinishedImport says that the store holds only part of an export.
var ErrUnfinishedImport = errors.New("an import into this store is not finished: repeat it with the same file")

// RequireWhole keeps part of an organization from being taken for all of it. An orgID of "" asks it of every one.
func (s *Store) RequireWhole(ctx context.Context, orgID string) error {
	pending, err := kv.Load(ctx, s.db, schema.ImportKey, schema.ImportOf)
	if err != nil || pending == nil {
		return err
	}
	if orgID == "" || len(pending.Orgs) == 0 || slices.Contains(pending.Orgs, schema.InOrg(orgID)) {
		return ErrUnfinishedImport
	}
	return nil
}
