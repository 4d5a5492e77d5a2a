// Package domain holds Notegate's nouns, limits and errors. It does no I/O.
package domain

// CallerKind is how a caller proved who it is.
type CallerKind string

// The kinds of caller.
const (
	Human    CallerKind = "human"
	AdminKey CallerKind = "admin_key"
	Agent    CallerKind = "agent"
)

// Actor is who did something, as audit records name it.
type Actor struct {
	Kind CallerKind
	// ID is the Clerk user's, the admin key's or the agent identity's.
	ID string
}

// Caller is an authenticated actor inside one organization.
type Caller struct {
	Actor
	Org string
	// KeyID is the API key in use; empty for a human.
	KeyID string
	// OrgRole, OrgSlug, Email and Name come from a human's token.
	OrgRole, OrgSlug, Email, Name string
}

// Valid reports whether the caller is whole. The zero Caller is not.
func (c Caller) Valid() bool {
	known := c.Kind == Human || (c.Kind == AdminKey || c.Kind == Agent) && c.KeyID != ""
	return known && ValidExternalID(c.ID) && ValidExternalID(c.Org)
}
