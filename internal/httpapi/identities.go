package httpapi

import (
	"errors"

	"notegate/internal/domain"
	"notegate/internal/httpapi/jsonbody"
)

type identityJSON struct {
	ID          string  `json:"id"`
	Org         string  `json:"organization_id"`
	Handle      string  `json:"agent_handle"`
	DisplayName *string `json:"display_name"`
	Description *string `json:"description"`
	// Email is always null: there are no mailboxes.
	Email     *string `json:"email_address"`
	CreatedAt string  `json:"created_at"`
	UpdatedAt string  `json:"updated_at"`
}

func showIdentity(identity domain.Identity) identityJSON {
	return identityJSON{
		identity.ID, identity.Org, identity.Handle, identity.DisplayName, identity.Description, nil,
		timestamp(identity.CreatedAt), timestamp(identity.UpdatedAt),
	}
}

func readHandle(value jsonbody.Value) string {
	handle, ok := domain.ParseHandle(value.Text())
	if !ok {
		value.Refuse(domain.HandleRule)
	}
	return handle
}

func (c *call) pathHandle() string {
	handle, ok := domain.ParseHandle(c.pathValue("agent_handle"))
	if !ok {
		c.refuse(domain.Invalidf("agent_handle %s.", domain.HandleRule))
	}
	return handle
}

// byHandle keeps a 404 for an id from passing for "already deleted".
func byHandle(handle string, err error) error {
	if _, isID := domain.ParseUUID(handle); isID && errors.Is(err, domain.ErrIdentityNotFound) {
		return domain.Errorf(domain.NotFound, "Identity not found: this path takes its agent_handle, not its id.")
	}
	return err
}

func createIdentity(c *call) (any, error) {
	body := c.body()
	handle := readHandle(body.Field("agent_handle"))
	displayName, description := body.Field("display_name").TextOrNil(), body.Field("description").TextOrNil()
	if err := c.invalid(); err != nil {
		return nil, err
	}
	identity, err := c.service.CreateIdentity(c.ctx, c.caller, handle, displayName, description)
	return showIdentity(identity), err
}

func listIdentities(c *call) (any, error) {
	window := c.window(0)
	if err := c.invalid(); err != nil {
		return nil, err
	}
	identities, err := c.service.Identities(c.ctx, c.caller, window)
	return showAll(identities, showIdentity), err
}

func getIdentity(c *call) (any, error) {
	handle := c.pathHandle()
	if err := c.invalid(); err != nil {
		return nil, err
	}
	identity, err := c.service.Identity(c.ctx, c.caller, handle)
	return showIdentity(identity), byHandle(handle, err)
}

func updateIdentity(c *call) (any, error) {
	handle, body := c.pathHandle(), c.body()
	change := domain.IdentityChange{
		Handle:      patch(body.Field("agent_handle"), readHandle),
		DisplayName: patch(body.Field("display_name"), jsonbody.Value.TextOrNil),
		Description: patch(body.Field("description"), jsonbody.Value.TextOrNil),
	}
	if err := c.invalid(); err != nil {
		return nil, err
	}
	identity, err := c.service.UpdateIdentity(c.ctx, c.caller, handle, change)
	return showIdentity(identity), byHandle(handle, err)
}

func deleteIdentity(c *call) (any, error) {
	handle := c.pathHandle()
	if err := c.invalid(); err != nil {
		return nil, err
	}
	return nil, byHandle(handle, c.service.DeleteIdentity(c.ctx, c.caller, handle))
}
