// Package metering counts, on the wire, what each route asks of DynamoDB. Tests
// hold the counts, and the benchmark prints and prices them.
package metering

import (
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"notegate/test/support/bulk"
	"notegate/test/support/fakedynamo"
	. "notegate/test/support/testkit"
)

// quiet is far longer than a client takes to send calls that it makes side by side.
const quiet = 100 * time.Millisecond

// Reading is the cost of one request, authentication included.
type Reading struct {
	Name, Function string
	fakedynamo.Usage
}

// meter takes readings of the calls to one function.
type meter struct {
	dynamo   FakeDynamo
	function string
	readings []Reading
}

func (m *meter) call(name string, status int, caller Client, method, path string, body any) (reply Reply) {
	usage := m.dynamo.Measure(quiet, func() { reply = caller.Do(method, path, body).Is(status) })
	m.readings = append(m.readings, Reading{Name: name, Function: m.function, Usage: usage})
	return reply
}

// Routes calls each route once with an API key, on a note with a body of that many characters and ten grants.
func Routes(t testing.TB, bodyLength int) []Reading {
	m := meter{dynamo: NewFakeDynamo(t)}
	org := Serve(t, m.dynamo.Table).NewOrg(t)
	load, body := bulk.NewLoader(t.Context(), org.Caller()), strings.Repeat("x", bodyLength)
	ids := load.Identities(11)
	note, spare := Note{ID: load.Note(body, ids[:10]...)}, ids[10]
	Must(t, load.CopyTo(m.dynamo.Table))
	holder := org.Admin.KeyFor(Identity{ID: ids[0], Handle: "agent-0"})
	admin, agent := org.Admin, holder.Client
	for _, caller := range []Client{org.Owner, admin, agent} {
		caller.Get("/api/whoami").Is(200) // The signing key is now cached, and each key's use recorded.
	}

	m.call("authenticate a key", 403, agent, "GET", "/api-keys", nil)
	m.call("authenticate a token", 200, org.Owner, "GET", "/api/whoami", nil)

	m.function = "grant"
	m.call("grant", 201, admin, "POST", note.AccessPath(), Grant{IdentityID: spare})
	admin.Delete(note.RulePath(spare)).Is(204)
	move := Object{"grant": []Grant{{IdentityID: spare}}, "revoke": ids[1:2]}
	m.call("move a grant", 200, admin, "PATCH", note.AccessPath(), move)

	m.function = "revoke"
	m.call("revoke", 204, admin, "DELETE", note.RulePath(ids[2]), nil)
	admin.Grant(note, ids[2]).Is(201)

	m.function = "list"
	m.call("list rules", 200, agent, "GET", note.AccessPath(), nil)
	m.call("check", 200, agent, "GET", note.RulePath(spare), nil)
	checks := Map(make([]int, 100), func(int) Check { return Check{NoteID: uuid.NewString(), IdentityID: spare} })
	m.call("check 100 notes", 200, admin, "POST", "/access/check", Object{"checks": checks})
	m.call("read the log", 200, admin, "GET", note.LogPath(), nil)
	m.call("read the audit log", 200, admin, "GET", "/audit-log", nil)

	m.function = "notes"
	m.call("create a note", 201, agent, "POST", "/notes", Object{"body": body})
	first := m.call("get a note", 200, agent, "GET", note.Path(), nil).Version()
	m.call("update a note", 200, agent, "PATCH", note.Path(), Object{"title": "new"})
	m.call("update with an idempotency key", 200, agent.Once("key"), "PATCH", note.Path(), Object{"title": "newer"})
	forgetful := Serve(t, m.dynamo.Table)
	forgetful.Store.KeepHistory(0)
	withoutHistory := Client{T: t, URL: forgetful.URL}.WithKey(agent.Key())
	withoutHistory.Get(note.Path()).Is(200) // A server's first call also checks the format.
	m.call("update with no history kept", 200, withoutHistory, "PATCH", note.Path(), Object{"title": "newest"})
	m.call("list versions", 200, admin, "GET", note.VersionsPath(), nil)
	m.call("delete a note, as an agent", 204, agent, "DELETE", note.Path(), nil)
	m.call("restore it", 200, admin, "POST", note.Path()+"/restore", Object{"version": first})

	m.function = "keys"
	m.call("mint a key", 201, admin, "POST", "/api-keys", Object{"label": "new", "scoped_identity_id": holder.ID})
	m.call("list keys", 200, admin, "GET", "/api-keys", nil)
	m.call("whoami", 200, agent, "GET", "/api/whoami", nil)
	m.call("revoke a key", 204, admin, "DELETE", "/api-keys/"+holder.KeyID, nil)

	m.function = "identities"
	m.call("create an identity", 201, admin, "POST", "/identities", Object{"agent_handle": "new"})
	m.call("get an identity", 200, admin, "GET", holder.Path(), nil)
	m.call("list identities", 200, admin, "GET", "/identities", nil)
	m.call("rename an identity", 200, admin, "PATCH", "/identities/new", Object{"agent_handle": "newer"})
	m.call("delete an identity", 204, admin, "DELETE", holder.Path(), nil)
	return m.readings
}
