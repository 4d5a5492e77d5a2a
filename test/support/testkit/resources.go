package testkit

import (
	"net/http"
	"slices"
	"time"

	"github.com/google/uuid"
)

// Terms are a grant's, as they are on the wire.
type Terms struct {
	Role      string    `json:"role,omitempty"`
	ExpiresAt time.Time `json:"expires_at,omitzero"`
}

// Grant is a request for access.
type Grant struct {
	IdentityID string `json:"identity_id"`
	Terms
}

// Rule is a grant in force.
type Rule struct {
	ID      string
	NoteID  string `json:"note_id"`
	SpaceID string `json:"space_id"`
	Grant
	CreatedAt time.Time `json:"created_at"`
}

// Actor is who did something.
type Actor struct{ Type, ID string }

// LogEntry is an item of the access log or of the audit log.
type LogEntry struct {
	ID, Action  string
	NoteID      string `json:"note_id"`
	SpaceID     string `json:"space_id"`
	FromSpaceID string `json:"from_space_id"`
	KeyID       string `json:"key_id"`
	Handle      string `json:"agent_handle"`
	Grant
	Actor Actor
	At    time.Time
}

// Page is part of a list that has a cursor.
type Page[T any] struct {
	Items      []T
	NextCursor string `json:"next_cursor"`
}

// LogPage is a page of a log.
type LogPage = Page[LogEntry]

// AllPages follows the cursors of a list, given its path with a query string.
func AllPages[T any](c Client, path string) (items []T) {
	c.T.Helper()
	for cursor := ""; ; {
		page := As[Page[T]](c.Get(path + "&cursor=" + cursor).Is(http.StatusOK))
		items = append(items, page.Items...)
		cursor = page.NextCursor
		if cursor == "" {
			return items
		}
	}
}

// Note is a note.
type Note struct {
	ID, Body  string
	Title     *string
	CreatedBy string    `json:"created_by"`
	CreatedAt time.Time `json:"created_at"`
	UpdatedAt time.Time `json:"updated_at"`
	SpaceID   string    `json:"space_id"`
	Access    []Rule
}

// Path returns the note's path.
func (n Note) Path() string { return "/notes/" + n.ID }

// AccessPath returns the path of the note's rules.
func (n Note) AccessPath() string { return n.Path() + "/access" }

// RulePath returns the path of an identity's rule.
func (n Note) RulePath(identityID string) string { return n.AccessPath() + "/" + identityID }

// LogPath returns the path of the note's access log.
func (n Note) LogPath() string { return n.Path() + "/access-log" }

// Identity is an agent identity.
type Identity struct {
	ID     string
	Handle string `json:"agent_handle"`
}

// Path returns the identity's path.
func (i Identity) Path() string { return "/identities/" + i.Handle }

// Agent is an identity, and a client with its key.
type Agent struct {
	Identity
	Client
	KeyID string
}

// Minted is a new key.
type Minted struct {
	Key    string `json:"api_key"`
	Record struct{ ID string }
}

// NewHandle returns a handle that nobody has.
func NewHandle() string { return "test-" + uuid.NewString() }

// NewIdentity creates an identity.
func (c Client) NewIdentity() Identity {
	c.T.Helper()
	return As[Identity](c.Post("/identities", Object{"agent_handle": NewHandle()}).Is(http.StatusCreated))
}

// NewAgent creates an identity with a key.
func (c Client) NewAgent() Agent {
	c.T.Helper()
	return c.KeyFor(c.NewIdentity())
}

// KeyFor mints a key for an identity.
func (c Client) KeyFor(identity Identity) Agent {
	c.T.Helper()
	minted := As[Minted](
		c.Post("/api-keys", Object{"label": "test", "scoped_identity_id": identity.ID}).Is(http.StatusCreated),
	)
	return Agent{identity, c.WithKey(minted.Key), minted.Record.ID}
}

// NewNote creates a note.
func (c Client) NewNote(body string) Note {
	c.T.Helper()
	return As[Note](c.Post("/notes", Object{"body": body}).Is(http.StatusCreated))
}

// Grant asks for a plain grant.
func (c Client) Grant(note Note, identityID string) Reply {
	return c.Post(note.AccessPath(), Grant{IdentityID: identityID})
}

// Note returns a note as it is now.
func (c Client) Note(note Note) Note {
	c.T.Helper()
	return As[Note](c.Get(note.Path()).Is(http.StatusOK))
}

// NoteIDs returns the ids that GET /notes lists for a query string.
func (c Client) NoteIDs(query string) []string {
	c.T.Helper()
	return Map(As[[]Note](c.Get("/notes?"+query).Is(http.StatusOK)), func(note Note) string { return note.ID })
}

// Rules returns a note's rules.
func (c Client) Rules(note Note) []Rule {
	c.T.Helper()
	return As[[]Rule](c.Get(note.AccessPath()).Is(http.StatusOK))
}

// Grantees returns the identities in a note's rules.
func (c Client) Grantees(note Note) []string {
	c.T.Helper()
	return Map(c.Rules(note), func(rule Rule) string { return rule.IdentityID })
}

// Log returns a note's whole access log, oldest first.
func (c Client) Log(note Note) []LogEntry {
	c.T.Helper()
	entries := AllPages[LogEntry](c, note.LogPath()+"?limit=200")
	slices.Reverse(entries)
	return entries
}

// AuditLog returns the organization's whole audit log, oldest first.
func (c Client) AuditLog() []LogEntry {
	c.T.Helper()
	entries := AllPages[LogEntry](c, "/audit-log?limit=200")
	slices.Reverse(entries)
	return entries
}

// Actions returns what a note's log says happened, oldest first.
func (c Client) Actions(note Note) []string {
	c.T.Helper()
	return Map(c.Log(note), func(entry LogEntry) string { return entry.Action })
}
