package domain

import (
	"strings"
	"time"
)

// Identity is an agent that notes can be granted to.
type Identity struct {
	ID          string
	Org         string
	Handle      string
	DisplayName *string
	Description *string
	// Paused stops all its keys, and changes nothing else.
	Paused    bool
	CreatedAt time.Time
	UpdatedAt time.Time
}

// IdentityChange is a partial update of an identity.
type IdentityChange struct {
	Handle      Optional[string]
	DisplayName Optional[*string]
	Description Optional[*string]
	Paused      Optional[bool]
}

// HandleRule ends a sentence about a handle that ParseHandle refuses.
const HandleRule = "must have 3 to 63 letters, digits and single inner hyphens"

// ParseHandle returns the canonical form of a handle as people type it.
func ParseHandle(typed string) (string, bool) {
	handle := []byte(strings.TrimPrefix(typed, "@"))
	valid := len(handle) >= 3 && len(handle) <= 63
	for i, c := range handle {
		switch {
		case c >= 'A' && c <= 'Z':
			// Not strings.ToLower, which turns the Kelvin sign into "k".
			handle[i] = c - 'A' + 'a'
		case c >= 'a' && c <= 'z', c >= '0' && c <= '9':
		case c == '-' && i > 0 && i < len(handle)-1 && handle[i-1] != '-':
		default:
			valid = false
		}
	}
	return string(handle), valid
}
