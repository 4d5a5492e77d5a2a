package domain

import (
	"slices"
	"strings"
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

// ParseRole reads the name of a role in any case.
func ParseRole(name string) (readOnly, ok bool) {
	switch strings.ToLower(name) {
	case "reader":
		return true, true
	case "editor":
		return false, true
	default:
		return false, false
	}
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

// Check asks whether an identity has access to a note.
type Check struct {
	NoteID, IdentityID string
}

// Verdict answers a Check.
type Verdict struct {
	Check
	// Rule is nil if the identity has no access.
	Rule *Rule
}
