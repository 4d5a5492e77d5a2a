package store

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"notegate/internal/domain"
	"notegate/internal/table"
)

var errTooManyIdentities = domain.Invalidf(
	"The organization has reached its limit of %d identities: delete one first.", domain.MaxIdentities)

// CreateIdentity gives the identity an id and times, and stores it.
func (s *Store) CreateIdentity(
	ctx context.Context, by domain.Actor, identity domain.Identity,
) (domain.Identity, error) {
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
		events := s.newJournal(org, by)
		identity.CreatedAt = events.record(identityEvent(domain.IdentityCreated, identity), 0).At
		identity.UpdatedAt = identity.CreatedAt
		return events.commit(ctx,
			table.Put(handleRow(org, identity)).If(table.Absent()),
			table.Put(markerRow(org, identity)),
			table.Put(table.Row{Key: org.keyring(identity.ID), Version: toMicros(identity.CreatedAt)}),
			s.recount(org, counter, +1),
		)
	})
	return identity, err
}

// UpdateIdentity applies a change on top of the latest state of an identity.
func (s *Store) UpdateIdentity(
	ctx context.Context, by domain.Caller, handle string, change domain.IdentityChange,
) (domain.Identity, error) {
	org := inOrg(by.Org)
	var identity domain.Identity
	err := s.claimHandle(ctx, org, org.handle(handle), func() error {
		current, err := s.identityRow(ctx, org, handle)
		if err != nil {
			return err
		}
		identity = identityOf(by.Org, current)
		identity.Handle = change.Handle.Or(handle)
		identity.DisplayName = change.DisplayName.Or(identity.DisplayName)
		identity.Description = change.Description.Or(identity.Description)
		identity.UpdatedAt = toTime(s.stampAfter(current.Version))
		if identity.Handle != handle {
			return s.rename(ctx, by, current, identity)
		}
		return s.table.Write(ctx, table.Put(handleRow(org, identity)).If(table.Unchanged(current)))
	})
	return identity, err
}

// rename moves an identity's record from its current row to that of its new handle.
func (s *Store) rename(ctx context.Context, by domain.Caller, current *table.Row, identity domain.Identity) error {
	org := inOrg(by.Org)
	holder, err := s.get(ctx, org.handle(identity.Handle))
	if err != nil {
		return err
	}
	if holder != nil {
		return handleHeldBy(holder)
	}
	events := s.newJournal(org, by.Actor)
	events.record(identityEvent(domain.IdentityRenamed, identity), current.Version)
	return events.commit(ctx,
		table.Delete(current.Key).If(table.Unchanged(current)),
		table.Put(handleRow(org, identity)).If(table.Absent()),
		table.Put(markerRow(org, identity)),
	)
}

func identityEvent(action domain.Action, identity domain.Identity) domain.Event {
	return domain.Event{Action: action, Handle: identity.Handle, Grant: domain.Grant{IdentityID: identity.ID}}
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

func countIn(counter *table.Row) int64 {
	if counter == nil {
		return 0
	}
	return numberOf(counter, "count")
}

func (s *Store) recount(org orgKeys, counter *table.Row, change int64) table.Action {
	return s.replace(counter, org.identityCount(), table.Attrs{numberAttr("count", countIn(counter)+change)})
}
