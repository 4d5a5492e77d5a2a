package domain

import (
	"strings"

	"github.com/google/uuid"
)

// ParseUUID returns a hyphenated UUID of any version in lower case.
func ParseUUID(sent string) (string, bool) {
	// The length rules out the forms with braces, a urn: prefix or no hyphens.
	if len(sent) != 36 || uuid.Validate(sent) != nil {
		return "", false
	}
	return strings.ToLower(sent), true
}
