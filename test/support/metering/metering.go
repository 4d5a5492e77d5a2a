// Package metering counts, on the wire, what each route asks of DynamoDB. Tests
// hold the counts, and the benchmark prints and prices them.
package metering

import (
	"strings"
	"testing"
	"time"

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

// Routes calls each route once with an API key, on a note with a body of that many characters and ten grants.
func Routes(t testing.TB, bodyLength int) []Reading {
	dynamo := NewFakeDynamo(t)
	org := Serve(t, dynamo.Table).NewOrg(t)
	load, body := bulk.NewLoader(t.Context(), org.Caller()), strings.Repeat("x", bodyLength)
	ids := load.Identities(11)
	note := Note{ID: load.Note(body, ids[:10]...)}
	Must(t, load.CopyTo(dynamo.Table))
	admin, agent, spare := org.Admin, org.Admin.KeyFor(Identity{ID: ids[0], Handle: "agent-0"}), ids[10]
	org.Owner.Get("/api/whoami").Is(200) // Its signing key is now cached.

	var readings []Reading
	meter := func(name, function string, status int, call func() Reply) {
		readings = append(readings, Reading{name, function, dynamo.Measure(quiet, func() { call().Is(status) })})
	}
	meter("authenticate a key", "", 403, func() Reply { return agent.Get("/api-keys") })
	meter("authenticate a token", "", 200, func() Reply { return org.Owner.Get("/api/whoami") })
	meter("grant", "grant", 201, func() Reply { return admin.Grant(note, spare) })
	meter("list rules", "list", 200, func() Reply { return agent.Get(note.AccessPath()) })
	meter("check", "list", 200, func() Reply { return agent.Get(note.RulePath(spare)) })
	meter("revoke", "revoke", 204, func() Reply { return admin.Delete(note.RulePath(spare)) })
	meter("move a grant", "grant", 200, func() Reply {
		return admin.Patch(note.AccessPath(), Object{"grant": []Grant{{IdentityID: spare}}, "revoke": ids[1:2]})
	})
	meter("read the log", "list", 200, func() Reply { return admin.Get(note.LogPath()) })
	meter("create a note", "notes", 201, func() Reply { return agent.Post("/notes", Object{"body": body}) })
	meter("get a note", "notes", 200, func() Reply { return agent.Get(note.Path()) })
	meter("update a note", "notes", 200, func() Reply { return agent.Patch(note.Path(), Object{"title": "new"}) })
	meter("delete a note", "notes", 204, func() Reply { return agent.Delete(note.Path()) })
	meter(
		"create an identity",
		"identities",
		201,
		func() Reply { return admin.Post("/identities", Object{"agent_handle": "new"}) },
	)
	meter("get an identity", "identities", 200, func() Reply { return admin.Get(agent.Path()) })
	meter("list identities", "identities", 200, func() Reply { return admin.Get("/identities") })
	meter(
		"rename an identity",
		"identities",
		200,
		func() Reply { return admin.Patch("/identities/new", Object{"agent_handle": "newer"}) },
	)
	meter(
		"mint a key",
		"keys",
		201,
		func() Reply { return admin.Post("/api-keys", Object{"label": "new", "scoped_identity_id": agent.ID}) },
	)
	meter("list keys", "keys", 200, func() Reply { return admin.Get("/api-keys") })
	meter("whoami", "keys", 200, func() Reply { return agent.Get("/api/whoami") })
	meter("revoke a key", "keys", 204, func() Reply { return admin.Delete("/api-keys/" + agent.KeyID) })
	meter("delete an identity", "identities", 204, func() Reply { return admin.Delete(agent.Path()) })
	return readings
}
