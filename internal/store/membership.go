package store

import (
	"context"

	"notegate/internal/domain"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// requireMembers counts the other spaces of each identity, and rewrites its keyring. That row exists while the
// identity does, and of two writes that counted at once it lets only one through.
func (s *Store) requireMembers(
	ctx context.Context, w *accessWrite, grants []domain.Grant, unknown func(identityID string) error,
) error {
	org := w.gate.On.Org
	spans := make([]table.Range, len(grants))
	for i, grant := range grants {
		spans[i] = org.KeyringAndMemberships(grant.IdentityID)
	}
	found, err := s.db.QueryAll(ctx, spans...)
	if err != nil {
		return err
	}
	for i, rows := range found {
		identityID := grants[i].IdentityID
		ringKey := org.Keyring(identityID)
		if len(rows) == 0 || rows[0].Key != ringKey {
			w.require(table.Check(ringKey, table.Exists()), unknown(identityID))
			continue
		}
		if w.countOtherSpaces(rows[1:]) >= domain.MaxMemberships {
			const full = "Identity %s has reached its limit of %d spaces: remove it from one first."
			return domain.Invalidf(full, identityID, domain.MaxMemberships)
		}
		ring := schema.KeyringOf(ringKey, &rows[0])
		w.add(ring.Save(s.db.StampAfter(ring.ChangedAt)))
	}
	return nil
}

func (w *accessWrite) countOtherSpaces(memberships []table.Row) (others int) {
	for _, row := range memberships {
		if row.Live(w.now) && schema.ReverseGrantOf(&row).On != w.gate.On.Resource {
			others++
		}
	}
	return others
}
