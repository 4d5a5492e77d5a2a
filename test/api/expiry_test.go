package api

import (
	"fmt"
	"testing"
	"time"

	"notegate/internal/table"
	. "notegate/test/support/testkit"
)

func TestGrantEndsAtItsInstantOnEveryPath(t *testing.T) {
	t.Parallel()
	OnEachStore(t, func(t *testing.T, data table.Table) {
		server := Serve(t, data)
		admin := server.NewOrg(t).Admin
		note, agent, end := admin.NewNote("text"), admin.NewAgent(), server.Clock.Now().Add(time.Hour)
		expiring := Grant{IdentityID: agent.ID, Terms: Terms{ExpiresAt: end}}
		first := As[Rule](admin.Post(note.AccessPath(), expiring).Is(201))
		signsOfAccess := func() []bool {
			return []bool{
				agent.Get(note.Path()).Status != 404,
				agent.Get(note.AccessPath()).Status != 404,
				agent.Patch(note.Path(), Object{"title": "new"}).Status != 404,
				admin.Get(note.RulePath(agent.ID)).Status != 404,
				len(agent.NoteIDs("")) > 0,
				len(agent.NoteIDs("q=text")) > 0,
				len(admin.NoteIDs("identity_id="+agent.ID)) > 0,
				len(agent.Search("text")) > 0,
				len(agent.Summaries("")) > 0,
				admin.Verdicts([]Check{{NoteID: note.ID, IdentityID: agent.ID}})[0].Allowed,
				len(admin.Rules(note)) > 0,
				len(admin.Note(note).Access) > 0,
				len(As[[]Note](admin.Get("/notes"))[0].Access) > 0,
				len(As[[]Rule](admin.Patch(note.AccessPath(), "{}"))) > 0,
			}
		}

		server.Clock.Set(end.Add(-time.Microsecond))
		Equal(t, "just before", Tally(signsOfAccess()), map[bool]int{true: 14})
		admin.Grant(note, agent.ID).Is(409)

		server.Clock.Set(end)
		Equal(t, "at the instant", signsOfAccess(), make([]bool, 14))
		agent.Delete(note.Path()).Is(404)
		agent.Delete(note.RulePath(agent.ID)).Is(404)
		admin.Delete(note.RulePath(agent.ID)).Is(404)
		admin.Post(note.AccessPath(), expiring).Is(422, "future")
		if again := As[Rule](admin.Grant(note, agent.ID).Is(201)); again.ID == first.ID {
			t.Error("the new grant has the expired one's id")
		}
		Equal(t, "after granting again", Tally(signsOfAccess()), map[bool]int{true: 14})
	})
}

func TestKeyEndsAtItsInstant(t *testing.T) {
	t.Parallel()
	server := Serve(t, Embedded(t, t.TempDir()))
	owner, end := server.NewOrg(t).Owner, server.Clock.Now().Add(time.Hour)
	holder := owner.WithKey(
		As[Minted](owner.Post("/api-keys", Object{"label": "brief", "expires_at": end}).Is(201)).Key,
	)
	server.Clock.Set(end.Add(-time.Microsecond))
	holder.Get("/notes").Is(200)
	server.Clock.Set(end)
	holder.Get("/notes").Is(401)
}

func TestTTLComesAfterExpiryAndSparesTheLog(t *testing.T) {
	t.Parallel()
	dynamo := NewFakeDynamo(t)
	admin := Serve(t, dynamo.Table).NewOrg(t).Admin
	end := time.Now().Add(time.Minute)
	expiring := Grant{IdentityID: admin.NewIdentity().ID, Terms: Terms{ExpiresAt: end}}
	admin.Post(admin.NewNote("text").AccessPath(), expiring).Is(201)
	var deadlines []string
	for _, item := range dynamo.Items(TableName) {
		if ttl := item["ttl"].N; ttl != nil {
			deadlines = append(deadlines, (*item["sk"].S)[:4]+" "+*ttl)
		}
	}
	anHourLater := fmt.Sprint(end.Add(time.Hour).Unix())
	Equal(t, "the items with a ttl", deadlines, []string{"note " + anHourLater, "gran " + anHourLater})
}
