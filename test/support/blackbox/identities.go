package blackbox

import (
	"strings"
	"testing"

	. "notegate/test/support/testkit"
)

var identityCases = []func(*testing.T, Deployment){
	handlesAreCanonicalAndUnique,
	renameKeepsEverything,
	successorInheritsNothing,
	identitiesAreFoundByIDAndName,
}

func identitiesAreFoundByIDAndName(t *testing.T, d Deployment) {
	admin, stranger := d.NewOrg(t).Admin, d.NewOrg(t).Admin.NewIdentity()
	create := func(handle, name string) Identity {
		return As[Identity](admin.Post("/identities", Object{"agent_handle": handle, "display_name": name}).Is(201))
	}
	sales, clerk, gone := create("sales-bot", "Émile"), create("clerk", "Sales desk"), create("sales-old", "Old")
	admin.Delete(gone.Path()).Is(204)
	named := "ids=" + strings.Join([]string{sales.ID, stranger.ID, gone.ID, clerk.ID, sales.ID}, ",")
	agent := admin.KeyFor(sales)
	for _, c := range []struct {
		caller Client
		query  string
		want   []Identity
	}{
		{admin, named, []Identity{clerk, sales}},
		{admin, named + "&limit=1", []Identity{clerk}},
		{admin, named + "&q=bot", []Identity{sales}},
		{admin, "q=SALES", []Identity{clerk, sales}},
		{admin, "q=sales&offset=1", []Identity{sales}},
		{admin, "q=%40sales", []Identity{sales}},
		{admin, "q=%C3%A9mile", []Identity{sales}},
		{admin, "q=nobody", []Identity{}},
		{agent.Client, named, []Identity{sales}},
		{agent.Client, "ids=" + clerk.ID, []Identity{}},
		{agent.Client, "q=clerk", []Identity{}},
	} {
		Equal(t, c.query, As[[]Identity](c.caller.Get("/identities?"+c.query).Is(200)), c.want)
	}
	admin.Get("/identities?ids=").Is(422, "UUID")
	admin.Get("/identities?ids="+strings.Repeat(sales.ID+",", 50)+sales.ID).Is(422, "at most 50")
}

func handlesAreCanonicalAndUnique(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	created := As[Object](admin.Post("/identities", Object{"agent_handle": "@Sales-Bot"}).Is(201))
	defaults := []any{created["agent_handle"], created["display_name"], created["description"]}
	Equal(t, "the defaults", defaults, []any{"sales-bot", "sales-bot", nil})
	for _, typed := range []string{"sales-bot", "@SALES-BOT", "%40sales-bot"} {
		Equal(t, typed, As[Object](admin.Get("/identities/"+typed).Is(200)), created)
	}
	admin.Post("/identities", Object{"agent_handle": "sales-bot"}).Is(409, "handle", "already")
	d.NewOrg(t).Admin.Post("/identities", Object{"agent_handle": "sales-bot"}).Is(201)

	agent := admin.NewAgent()
	paths := Map(As[[]Identity](admin.Get("/identities").Is(200)), Identity.Path)
	Equal(t, "an admin's list", paths, []string{"/identities/sales-bot", agent.Path()})
	page := As[[]Identity](admin.Get("/identities?offset=1&limit=1").Is(200))
	Equal(t, "a page of it", page, []Identity{agent.Identity})
	Equal(t, "an agent's list", As[[]Identity](agent.Get("/identities").Is(200)), []Identity{agent.Identity})
}

func renameKeepsEverything(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	agent, rival := admin.NewAgent(), admin.NewIdentity()
	note := agent.NewNote("text")
	admin.Patch(agent.Path(), Object{"agent_handle": rival.Handle}).Is(409, "handle", "already")
	admin.Patch(agent.Path(), Object{"agent_handle": agent.Handle, "description": "kept"}).Is(200)
	renamed := As[Object](
		admin.Patch(agent.Path(), Object{"agent_handle": "renamed", "display_name": "Renamed"}).Is(200),
	)
	fields := []any{renamed["id"], renamed["display_name"], renamed["description"]}
	Equal(t, "the identity", fields, []any{agent.ID, "Renamed", "kept"})

	admin.Get(agent.Path()).Is(404)
	Equal(t, "as the agent sees it", As[[]Object](agent.Get("/identities").Is(200)), []Object{renamed})
	agent.Get(note.Path()).Is(200)
	admin.Post("/identities", Object{"agent_handle": agent.Handle}).Is(201)
	agent.Get(agent.Path()).Is(404)
}

func successorInheritsNothing(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	agent := admin.NewAgent()
	note := agent.NewNote("text")
	admin.Delete("/identities/"+agent.ID).Is(404, "not its id")
	admin.Delete(agent.Path()).Is(204)
	admin.Delete(agent.Path()).Is(404)
	admin.Grant(note, agent.ID).Is(404, "Identity")
	admin.Post("/api-keys", Object{"label": "late", "scoped_identity_id": agent.ID}).Is(404, "Identity")

	successor := admin.KeyFor(As[Identity](admin.Post("/identities", Object{"agent_handle": agent.Handle}).Is(201)))
	successor.Get(note.Path()).Is(404)
	agent.Get("/notes").Is(401)
	Equal(t, "the note's rules", admin.Grantees(note), []string{})
}
