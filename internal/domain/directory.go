package domain

import (
	"slices"
	"strings"
)

// DirectoryQuery selects some of an organization's identities or keys. The zero value takes them all.
type DirectoryQuery struct {
	Window
	// IDs, if there are any, are the only ones to consider.
	IDs []string
	// Text must be part of a name, in any case.
	Text string
}

// IsInAny reports whether one of the names has the text.
func (q DirectoryQuery) IsInAny(names ...string) bool {
	hasText := func(name string) bool { return strings.Contains(strings.ToLower(name), strings.ToLower(q.Text)) }
	return q.Text == "" || slices.ContainsFunc(names, hasText)
}

// Matches reports whether an identity is asked for.
func (q DirectoryQuery) Matches(identity Identity) bool {
	names := []string{"@" + identity.Handle}
	if identity.DisplayName != nil {
		names = append(names, *identity.DisplayName)
	}
	return (len(q.IDs) == 0 || slices.Contains(q.IDs, identity.ID)) && q.IsInAny(names...)
}

// Select applies the query to a short list.
func (q DirectoryQuery) Select(identities []Identity) (selected []Identity) {
	for _, identity := range identities {
		if q.Matches(identity) && !q.Skip() && (q.Limit == 0 || len(selected) < q.Limit) {
			selected = append(selected, identity)
		}
	}
	return selected
}

// KeyQuery selects keys. Their names are the id, the label, the last four characters and the holder's names.
type KeyQuery struct {
	DirectoryQuery
	// IdentityID, if set, is their holder.
	IdentityID string
}
