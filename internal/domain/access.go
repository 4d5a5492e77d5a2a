package domain

import (
	"slices"
	"time"
)

// Terms narrow a grant. The zero value is a plain grant: editor, for good.
type Terms struct {
	ReadOnly  bool
	ExpiresAt time.Time
}

// Equal reports whether both give the same access.
func (t Terms) Equal(other Terms) bool {
	return t.ReadOnly == other.ReadOnly && t.ExpiresAt.Equal(other.ExpiresAt)
}

// Grant asks that an identity have access on some terms.
type Grant struct {
	IdentityID string
	Terms
}

// Rule is a grant in force.
type Rule struct {
	ID     string
	NoteID string
	Grant
	CreatedAt time.Time
	// ChangedAt differs for every state that the rule has had.
	ChangedAt time.Time
}

// RuleFor returns the identity's rule, or nil.
func RuleFor(rules []Rule, identityID string) *Rule {
	for i := range rules {
		if rules[i].IdentityID == identityID {
			return &rules[i]
		}
	}
	return nil
}

// AccessChange is a set of grants and revokes that apply together.
type AccessChange struct {
	Grant  []Grant
	Revoke []string
}

// Named returns the identity of each entry.
func (c AccessChange) Named() []string {
	named := slices.Clone(c.Revoke)
	for _, grant := range c.Grant {
		named = append(named, grant.IdentityID)
	}
	return named
}

// LogAction is what happened to a note's access.
type LogAction string

// The actions in the access log.
const (
	Granted     LogAction = "granted"
	Changed     LogAction = "changed"
	Revoked     LogAction = "revoked"
	NoteDeleted LogAction = "note_deleted"
)

// LogEntry records one change of access. At is unique within a note and rises
// in the order in which the changes took effect.
type LogEntry struct {
	ID     string
	NoteID string
	Action LogAction
	// Grant is empty for NoteDeleted, and has no terms for Revoked.
	Grant
	Actor Actor
	At    time.Time
}
