package api

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"notegate/internal/admission"
	"notegate/internal/httpapi"
	. "notegate/test/support/testkit"
)

func TestFullServerTurnsLargeWorkAwayAndServesTheRest(t *testing.T) {
	t.Parallel()
	data, budget := Embedded(t, t.TempDir()), admission.New(1<<20)
	admin := Serve(t, data, func(api *httpapi.API) { api.Budget = budget }).NewOrg(t).Admin
	body := strings.Repeat("😀", 100_000)
	large, small, agent := admin.NewNote(body), admin.NewNote("small"), admin.NewAgent()
	version := admin.VersionOf(large)
	admin.Grant(large, agent.ID).Is(201)
	hasty := admin
	hasty.URL = Serve(t, data, func(api *httpapi.API) { api.Budget, api.Deadline = budget, 2*time.Second }).URL

	hog, leave := budget.Enter(t.Context(), 0)
	Must(t, admission.Need(hog, 1<<20))
	heavy := []func(Client) Reply{
		func(c Client) Reply { return c.Post("/notes", Object{"body": body}) },
		func(c Client) Reply { return c.Get(large.Path()) },
		func(c Client) Reply { return c.Patch(large.Path(), Object{"title": "new"}) },
		func(c Client) Reply { return c.Get(large.VersionPath(version)) },
		func(c Client) Reply { return c.Get("/notes") },
		func(c Client) Reply { return c.Get("/notes?q=absent") },
	}
	for _, reply := range AtOnce(len(heavy), func(i int) Reply { return heavy[i](hasty) }) {
		reply.Is(http.StatusServiceUnavailable, "busy with other large requests")
	}
	admin.Get(large.RulePath(agent.ID)).Is(200)
	admin.Delete(large.RulePath(agent.ID)).Is(204)
	admin.Rewrite(small, "still small")

	leave()
	for _, call := range heavy {
		Equal(t, "whether it succeeds afterwards", call(admin).Status < 300, true)
	}
}
