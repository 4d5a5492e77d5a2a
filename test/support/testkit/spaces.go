package testkit

import "net/http"

// Space is a space.
type Space struct {
	ID, Name    string
	Description *string
	Rule        *Rule
}

// Path returns the space's path.
func (s Space) Path() string { return "/spaces/" + s.ID }

// AccessPath returns the path of the space's rules.
func (s Space) AccessPath() string { return s.Path() + "/access" }

// RulePath returns the path of a member's rule.
func (s Space) RulePath(identityID string) string { return s.AccessPath() + "/" + identityID }

// Filter returns the query parameter that selects the space's notes.
func (s Space) Filter() string { return "space_id=" + s.ID }

// NewSpace creates a space, and makes the identities its editors.
func (c Client) NewSpace(name string, editors ...string) Space {
	c.T.Helper()
	space := As[Space](c.Post("/spaces", Object{"name": name}).Is(http.StatusCreated))
	for _, identityID := range editors {
		c.AddMember(space, identityID).Is(http.StatusCreated)
	}
	return space
}

// AddMember asks for a plain membership.
func (c Client) AddMember(space Space, identityID string) Reply {
	return c.Post(space.AccessPath(), Grant{IdentityID: identityID})
}

// CreateIn asks for a note in a space.
func (c Client) CreateIn(space Space, body string) Reply {
	return c.Post("/notes", Object{"body": body, "space_id": space.ID})
}

// NewNoteIn creates a note in a space.
func (c Client) NewNoteIn(space Space, body string) Note {
	c.T.Helper()
	return As[Note](c.CreateIn(space, body).Is(http.StatusCreated))
}

// Move asks for a note to be in a space, or for the zero Space in none.
func (c Client) Move(note Note, space Space) Reply {
	body := Object{"space_id": nil}
	if space.ID != "" {
		body["space_id"] = space.ID
	}
	return c.Do(http.MethodPut, note.Path()+"/space", body)
}

// SpaceNames returns the names that GET /spaces lists for a query string, over all its pages.
func (c Client) SpaceNames(query string) []string {
	c.T.Helper()
	return Map(AllPages[Space](c, "/spaces?"+query), func(space Space) string { return space.Name })
}

// SpaceLog returns a space's whole access log, newest first.
func (c Client) SpaceLog(space Space) []LogEntry {
	c.T.Helper()
	return AllPages[LogEntry](c, space.Path()+"/access-log?limit=200")
}
