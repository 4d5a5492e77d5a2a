package blackbox

import (
	"net/url"
	"strings"
	"testing"

	. "notegate/test/support/testkit"
)

func searchRanksAndShowsWhatMatches(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	const passage = "The BUDGET for the\nquarterly report is in the cafe\u0301."
	filler := strings.Repeat("Nothing to see here. ", 15)
	both := admin.NewNote(filler + passage + " " + filler)
	one := admin.NewNote("Reporting starts on Monday.")
	titled := As[Note](admin.Post("/notes", Object{"title": "Lisbon", "body": "Flights are booked."}).Is(201))

	hits := admin.Search("reports on budgets?")
	Equal(t, "the hits", SummaryIDs(hits), IDsOf(both, one))
	Equal(t, "the words in another order", admin.Search("budgets on reports"), hits)
	Equal(t, "the best alone", admin.Search("reports on budgets", "limit=1"), hits[:1])
	if snippet := hits[0].Snippet; !strings.Contains(snippet, passage) || !strings.Contains(both.Body, snippet) {
		t.Errorf("the snippet is %q", snippet)
	}
	Equal(t, "a hit in a title", admin.Search("LISBON"), []Summary{{
		ID:        titled.ID,
		Title:     titled.Title,
		Snippet:   titled.Body,
		Version:   admin.Get(titled.Path()).Version(),
		UpdatedAt: titled.UpdatedAt,
	}})
	Equal(t, "no word", admin.Search("?!"), []Summary{})

	admin.Patch(one.Path(), Object{"body": "Meet at the café."}).Is(200)
	Equal(t, "a new word", SummaryIDs(admin.Search("cafe")), IDsOf(one, both))
	admin.Delete(both.Path()).Is(204)
	Equal(t, "words that are gone", admin.Search("reports on budgets"), []Summary{})
}

func findingFollowsAccess(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	agent, peer := admin.NewAgent(), admin.NewAgent()
	own, shared, hidden := agent.NewNote("red"), agent.NewNote("red"), peer.NewNote("red")
	peerRule := As[Rule](admin.Post(shared.AccessPath(), Object{"identity_id": peer.ID, "role": "reader"}).Is(201))

	check := func(what string, caller Client, filter string, want []Note, rules ...*Rule) {
		t.Helper()
		named := "&ids=" + strings.Join(IDsOf(own, shared, hidden), ",")
		for _, got := range [][]Summary{
			caller.Search("red", filter), caller.Summaries(filter), caller.Summaries(filter + named),
		} {
			Equal(t, what, SummaryIDs(got), IDsOf(want...))
			for i, rule := range rules {
				Equal(t, what+": a rule", got[i].Rule, rule)
			}
		}
	}
	ofPeer := "identity_id=" + peer.ID
	check("a manager", admin, "", []Note{hidden, shared, own}, nil, nil, nil)
	check("a manager about an identity", admin, ofPeer, []Note{hidden, shared}, &hidden.Access[0], &peerRule)
	check("an agent", agent.Client, "", []Note{shared, own}, &shared.Access[0], &own.Access[0])
	check("an agent about another", agent.Client, ofPeer, []Note{shared}, &peerRule)
	check("an unknown identity", admin, "identity_id="+own.ID, nil)
	check("another organization", d.NewOrg(t).Admin, "", nil)

	admin.Delete(shared.RulePath(agent.ID)).Is(204)
	check("after a revoke", agent.Client, "", []Note{own})
	check("about another, after a revoke", agent.Client, ofPeer, nil)
}

func summariesAreOrderedFilteredAndPaged(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	agent := admin.NewAgent()
	a, b, c, e := agent.NewNote(strings.Repeat("😀", 300)), agent.NewNote("b"), agent.NewNote("c"), agent.NewNote("e")
	edited := admin.Patch(a.Path(), Object{"title": "touched"}).Is(200)
	Equal(t, "a summary", admin.SummaryPage("limit=1").Items, []Summary{{
		ID:        a.ID,
		Title:     new("touched"),
		Snippet:   strings.Repeat("😀", 200),
		Version:   edited.Version(),
		UpdatedAt: As[Note](edited).UpdatedAt,
	}})

	for _, caller := range []Client{admin, agent.Client} {
		for query, want := range map[string][]Note{
			"limit=1":               {a, e, c, b},
			"limit=3&order=created": {e, c, b, a},
			"limit=1&ids=" + b.ID + "," + strings.ToUpper(a.ID) + "," + agent.ID + "," + b.ID: {a, b},
		} {
			Equal(t, query, SummaryIDs(caller.Summaries(query)), IDsOf(want...))
		}
		Equal(t, "the cursor of a full last page", caller.SummaryPage("limit=4").NextCursor, "")
	}

	const byCreation = "order=created&limit=2&cursor="
	adminNext, agentNext := admin.SummaryPage(byCreation).NextCursor, agent.SummaryPage(byCreation).NextCursor
	agent.NewNote("new")
	admin.Patch(b.Path(), Object{"body": "changed"}).Is(200)
	admin.Delete(c.Path()).Is(204)
	Equal(t, "a manager's next page", SummaryIDs(admin.SummaryPage(byCreation+adminNext).Items), IDsOf(b, a))
	Equal(t, "an agent's next page", SummaryIDs(agent.SummaryPage(byCreation+agentNext).Items), IDsOf(b, a))
	admin.Get("/note-summaries?cursor="+adminNext).Is(422, "cursor")
	d.NewOrg(t).Admin.Get("/note-summaries?"+byCreation+adminNext).Is(422, "cursor")
}

func findingRefusesBadInput(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	id := admin.NewNote("text").ID
	for path, word := range map[string]string{
		"/search":         "q",
		"/search?q=+%09+": "q",
		"/search?q=" + url.QueryEscape(strings.Repeat("é", 1001)): "1000",
		"/search?q=a&limit=0":                                    "limit",
		"/search?q=a&limit=51":                                   "limit",
		"/search?q=a&identity_id=x":                              "identity_id",
		"/note-summaries?limit=201":                              "limit",
		"/note-summaries?order=best":                             "order",
		"/note-summaries?cursor=x":                               "cursor",
		"/note-summaries?ids=":                                   "ids",
		"/note-summaries?ids=" + id + ",x":                       "ids",
		"/note-summaries?ids=" + strings.Repeat(id+",", 50) + id: "50",
	} {
		admin.Get(path).Is(422, word)
	}
}
