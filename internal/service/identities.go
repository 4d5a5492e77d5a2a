package service

import (
	"cmp"
	"context"
	"errors"

	"notegate/internal/domain"
	"notegate/internal/policy"
)

// CreateIdentity adds an agent identity to the caller's organization.
func (s *Service) CreateIdentity(
	ctx context.Context, caller domain.Caller, handle string, displayName, description *string,
) (domain.Identity, error) {
	if err := cmp.Or(policy.Manage(caller), checkIdentity(displayName, description)); err != nil {
		return domain.Identity{}, err
	}
	return s.store.CreateIdentity(ctx, caller.Actor, domain.Identity{
		Org: caller.Org, Handle: handle, DisplayName: cmp.Or(displayName, &handle), Description: description,
	})
}

// Identity returns an identity that the caller can see.
func (s *Service) Identity(ctx context.Context, caller domain.Caller, handle string) (domain.Identity, error) {
	identity, err := s.store.Identity(ctx, caller.Org, handle)
	if own, confined := policy.Confinement(caller); err == nil && confined && identity.ID != own {
		return domain.Identity{}, domain.ErrIdentityNotFound
	}
	return identity, err
}

// Identities returns some of the identities that the caller can see.
func (s *Service) Identities(
	ctx context.Context, caller domain.Caller, query domain.DirectoryQuery,
) ([]domain.Identity, error) {
	own, confined := policy.Confinement(caller)
	if !confined {
		return s.store.Identities(ctx, caller.Org, "", query)
	}
	identity, err := s.store.IdentityByID(ctx, caller.Org, own)
	if errors.Is(err, domain.ErrIdentityNotFound) {
		return nil, domain.ErrUnauthenticated // It was deleted, with its keys, a moment ago.
	}
	return query.Select([]domain.Identity{identity}), err
}

// IdentitiesPage returns a page of the organization's identities, by handle.
func (s *Service) IdentitiesPage(
	ctx context.Context, caller domain.Caller, request domain.PageRequest,
) (domain.Page[domain.Identity], error) {
	if err := policy.Manage(caller); err != nil {
		return domain.Page[domain.Identity]{}, err
	}
	read := func(after domain.Position, limit int) ([]domain.Identity, domain.Position, error) {
		oneMore := domain.DirectoryQuery{Window: domain.Window{Limit: limit + 1}}
		identities, err := s.store.Identities(ctx, caller.Org, after.ID, oneMore)
		identities, next := domain.CutPage(identities, limit, func(last domain.Identity) domain.Position {
			return domain.Position{Stamp: last.CreatedAt.UnixMicro(), ID: last.Handle}
		})
		return identities, next, err
	}
	return readPage(request, "identities"+caller.Org, read)
}

// UpdateIdentity renames, describes, pauses or resumes an identity.
func (s *Service) UpdateIdentity(
	ctx context.Context, caller domain.Caller, handle string, change domain.IdentityChange,
) (domain.Identity, error) {
	if err := cmp.Or(
		policy.Manage(caller),
		checkIdentity(change.DisplayName.Value, change.Description.Value),
	); err != nil {
		return domain.Identity{}, err
	}
	return s.store.UpdateIdentity(ctx, caller, handle, change)
}

// DeleteIdentity removes an identity with its keys and grants.
func (s *Service) DeleteIdentity(ctx context.Context, caller domain.Caller, handle string) error {
	if err := policy.Manage(caller); err != nil {
		return err
	}
	return s.store.DeleteIdentity(ctx, caller, handle)
}

func checkIdentity(displayName, description *string) error {
	return cmp.Or(
		checkOptional("display_name", displayName, domain.MaxName),
		checkOptional("description", description, domain.MaxDescription),
	)
}
