package httpapi

import (
	"net/http"
	"slices"

	"notegate/internal/policy"
)

// Function names a group of routes, and the folder in functions/ that serves it.
type Function string

// The groups of routes.
const (
	Grant      Function = "grant"
	List       Function = "list"
	Revoke     Function = "revoke"
	Notes      Function = "notes"
	Identities Function = "identities"
	Keys       Function = "keys"
	// Public routes need no credential.
	Public Function = "public"
	// All is every route: the gateway sends here what matches none of its own,
	// such as a path with a trailing slash.
	All Function = "fallback"
)

// Route is one method on one path.
type Route struct {
	Function        Function
	Method, Pattern string
	// Status is that of a success.
	Status int
	// screen refuses by the kind of caller before anything is read or validated.
	screen func(*call) error
	handle func(*call) (reply any, err error)
}

var routes = []Route{
	{Grant, http.MethodPost, "/api/v1/notes/{note_id}/access", http.StatusCreated, managers, grant},
	{Grant, http.MethodPatch, "/api/v1/notes/{note_id}/access", http.StatusOK, managers, changeAccess},
	{List, http.MethodGet, "/api/v1/notes/{note_id}/access", http.StatusOK, anyone, listRules},
	{List, http.MethodGet, "/api/v1/notes/{note_id}/access/{identity_id}", http.StatusOK, anyone, checkRule},
	{List, http.MethodGet, "/api/v1/notes/{note_id}/access-log", http.StatusOK, managers, listLog},
	{
		Revoke,
		http.MethodDelete,
		"/api/v1/notes/{note_id}/access/{identity_id}",
		http.StatusNoContent,
		managersOrGrantee,
		revoke,
	},

	{Notes, http.MethodPost, "/api/v1/notes", http.StatusCreated, anyone, createNote},
	{Notes, http.MethodGet, "/api/v1/notes", http.StatusOK, anyone, listNotes},
	{Notes, http.MethodGet, "/api/v1/notes/{note_id}", http.StatusOK, anyone, getNote},
	{Notes, http.MethodPatch, "/api/v1/notes/{note_id}", http.StatusOK, anyone, updateNote},
	{Notes, http.MethodDelete, "/api/v1/notes/{note_id}", http.StatusNoContent, anyone, deleteNote},

	{Identities, http.MethodPost, "/api/v1/identities", http.StatusCreated, managers, createIdentity},
	{Identities, http.MethodGet, "/api/v1/identities", http.StatusOK, anyone, listIdentities},
	{Identities, http.MethodGet, "/api/v1/identities/{agent_handle}", http.StatusOK, anyone, getIdentity},
	{Identities, http.MethodPatch, "/api/v1/identities/{agent_handle}", http.StatusOK, managers, updateIdentity},
	{
		Identities,
		http.MethodDelete,
		"/api/v1/identities/{agent_handle}",
		http.StatusNoContent,
		managers,
		deleteIdentity,
	},

	{Keys, http.MethodPost, "/api/v1/api-keys", http.StatusCreated, managers, mintKey},
	{Keys, http.MethodGet, "/api/v1/api-keys", http.StatusOK, managers, listKeys},
	{Keys, http.MethodDelete, "/api/v1/api-keys/{key_id}", http.StatusNoContent, managersOrKeyHolder, revokeKey},
	{Keys, http.MethodGet, "/api/whoami", http.StatusOK, anyone, whoami},

	{Public, http.MethodGet, "/healthz", http.StatusOK, anyone, health},
	{Public, http.MethodGet, "/api/openapi.json", http.StatusOK, anyone, describeAPI},
}

// preflight answers OPTIONS on any path. The gateway adds the CORS headers.
var preflight = Route{
	Public,
	http.MethodOptions,
	"/{proxy+}",
	http.StatusNoContent,
	anyone,
	func(*call) (any, error) { return nil, nil },
}

// Routes returns every route of the API.
func Routes() []Route { return append(slices.Clone(routes), preflight) }

func anyone(*call) error { return nil }

func managers(c *call) error { return policy.Manage(c.caller) }

func managersOrGrantee(c *call) error { return policy.Revoke(c.caller, c.pathValue("identity_id")) }

func managersOrKeyHolder(c *call) error { return policy.RevokeKey(c.caller, c.pathValue("key_id")) }
