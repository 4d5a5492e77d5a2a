package store

import (
	"context"
	"errors"
	"strings"

	"github.com/google/uuid"

	"notegate/internal/domain"
	"notegate/internal/table"
)

var errTooManyIdentities = domain.Invalidf(
	"The organization has reached its limit of %d identities: delete one first.",
	domain.MaxIdentities,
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

// Identities returns an organization's identities in the order of their handles.
func (s *Store) Identities(ctx context.Context, org string, window domain.Window) ([]domain.Identity, error) {
	existing := func(yield func(*table.Row, error) bool) {
		for row, err := range s.scan(ctx, inOrg(org).handles()) {
			if (err != nil || !isBeingDeleted(row)) && !yield(row, err) {
				return
			}
		}
	}
	rows, err := collect(existing, window, &replyBudget{})
	identities := make([]domain.Identity, len(rows))
	for i, row := range rows {
		identities[i] = identityOf(org, row)
	}
	return identities, err
}

// CreateIdentity gives the identity an id and times, and stores it.
func (s *Store) CreateIdentity(ctx context.Context, identity domain.Identity) (domain.Identity, error) {
	org := inOrg(identity.Org)
	identity.ID = uuid.NewString()
	err := s.claimHandle(ctx, org, org.identityCount(), func() error {
		rows, err := s.table.Get(ctx, org.handle(identity.Handle), org.identityCount())
		if err != nil {
			return err
		}
		holder, counter := rows[0], rows[1]
		if holder != nil {
			return handleHeldBy(holder)
		}
		if countIn(counter) >= domain.MaxIdentities {
			return errTooManyIdentities
		}
		stamp := s.stampAfter(0)
		identity.CreatedAt, identity.UpdatedAt = toTime(stamp), toTime(stamp)
		return s.table.Write(ctx,
			table.Put(handleRow(org, identity)).If(table.Absent()),
			table.Put(markerRow(org, identity)),
			table.Put(table.Row{Key: org.keyring(identity.ID), Version: stamp}),
			s.recount(org, counter, +1),
		)
	})
	return identity, err
}

// UpdateIdentity applies a change on top of the latest state of an identity.
func (s *Store) UpdateIdentity(
	ctx context.Context,
	orgID, handle string,
	change domain.IdentityChange,
) (identity domain.Identity, err error) {
	org := inOrg(orgID)
	err = s.claimHandle(ctx, org, org.handle(handle), func() error {
		current, err := s.identityRow(ctx, org, handle)
		if err != nil {
			return err
		}
		identity = identityOf(orgID, current)
		identity.Handle = change.Handle.Or(handle)
		identity.DisplayName = change.DisplayName.Or(identity.DisplayName)
		identity.Description = change.Description.Or(identity.Description)
		identity.UpdatedAt = toTime(s.stampAfter(current.Version))
		put := table.Put(handleRow(org, identity))
		if identity.Handle == handle {
			return s.table.Write(ctx, put.If(table.Unchanged(current)))
		}
		holder, err := s.get(ctx, put.Row.Key)
		if err != nil {
			return err
		}
		if holder != nil {
			return handleHeldBy(holder)
		}
		return s.table.Write(ctx,
			table.Delete(current.Key).If(table.Unchanged(current)),
			put.If(table.Absent()),
			table.Put(markerRow(org, identity)),
		)
	})
	return identity, err
}

// unfinishedDeletion says that a handle is held only by a deletion that was cut off.
type unfinishedDeletion struct{ tombstone *table.Row }

func (*unfinishedDeletion) Error() string { return "an unfinished deletion holds the handle" }

func handleHeldBy(holder *table.Row) error {
	if isBeingDeleted(holder) {
		return &unfinishedDeletion{holder}
	}
	return domain.ErrHandleTaken
}

// claimHandle settles attempt, first finishing any deletion that is in its way.
func (s *Store) claimHandle(ctx context.Context, org orgKeys, subject table.Key, attempt func() error) error {
	for {
		err := s.settle(ctx, subject, attempt)
		unfinished, inTheWay := errors.AsType[*unfinishedDeletion](err)
		if !inTheWay {
			return err
		}
		if err := s.purgeIdentity(ctx, org, unfinished.tombstone); err != nil {
			return err
		}
	}
}

func (s *Store) identityRow(ctx context.Context, org orgKeys, handle string) (*table.Row, error) {
	row, err := s.get(ctx, org.handle(handle))
	if err == nil && (row == nil || isBeingDeleted(row)) {
		return nil, domain.ErrIdentityNotFound
	}
	return row, err
}

func countIn(counter *table.Row) int64 {
	if counter == nil {
		return 0
	}
	return numberOf(counter, "count")
}

func (s *Store) recount(org orgKeys, counter *table.Row, change int64) table.Action {
	return s.replace(counter, org.identityCount(), table.Attrs{numberAttr("count", countIn(counter)+change)})
}

func handleRow(org orgKeys, identity domain.Identity) table.Row {
	attrs := withTime(table.Attrs{{"id", identity.ID}}, "created_at", identity.CreatedAt)
	attrs = withText(withText(attrs, "display_name", identity.DisplayName), "description", identity.Description)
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
