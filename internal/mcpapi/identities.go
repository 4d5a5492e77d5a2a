package mcpapi

import (
	"unicode/utf8"

	"notegate/internal/domain"
	"notegate/internal/jsonbody"
	"notegate/internal/wire"
)

// These keep a page of identities or spaces within a context, where the route's could hold 900,000 characters.
const (
	maxListed           = 50
	maxShownDescription = 200
)

type identityJSON struct {
	ID          string  `json:"id"`
	Handle      string  `json:"agent_handle"`
	DisplayName *string `json:"display_name"`
	Description *string `json:"description"`
}

func showIdentity(identity domain.Identity) identityJSON {
	return identityJSON{
		ID:          identity.ID,
		Handle:      identity.Handle,
		DisplayName: identity.DisplayName,
		Description: shorten(identity.Description),
	}
}

func shorten(description *string) *string {
	if description == nil || utf8.RuneCountInString(*description) <= maxShownDescription {
		return description
	}
	return new(string([]rune(*description)[:maxShownDescription-1]) + "…")
}

func listIdentities(c *call) (any, error) {
	request := c.pageRequest(maxListed, maxListed)
	if err := c.arguments.Err(); err != nil {
		return nil, err
	}
	page, err := c.service.IdentitiesPage(c.ctx, c.caller, request)
	return wire.ShowPage(page, showIdentity), err
}

// identityName has either an id or a handle.
type identityName struct {
	id, handle string
}

// readIdentityName always takes a UUID for an id, so that no handle can pose as another identity's.
func readIdentityName(value jsonbody.Value) identityName {
	text := value.Text()
	if id, isID := domain.ParseUUID(text); isID {
		return identityName{id: id}
	}
	handle, ok := domain.ParseHandle(text)
	if !ok {
		value.Refuse("must be an id or a handle, and a handle " + domain.HandleRule)
	}
	return identityName{handle: handle}
}

func (c *call) identityID(name identityName) (string, error) {
	if name.id != "" {
		return name.id, nil
	}
	identity, err := c.service.Identity(c.ctx, c.caller, name.handle)
	return identity.ID, err
}
