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
	admin := Serve(t, data).NewOrg(t).Admin
	body := strings.Repeat("😀", 100_000)
	large, small, agent := admin.NewNote(body), admin.NewNote("small"), admin.NewAgent()
	version := admin.VersionOf(large)
	admin.Grant(large, agent.ID).Is(201)
	admin.URL = Serve(t, data, func(api *httpapi.API) { api.Budget, api.Deadline = budget, 2*time.Second }).URL

	hog, leave := budget.Enter(t.Context(), 0)
	Must(t, admission.Need(hog, 1<<20))
	heavy := []func() Reply{
		func() Reply { return admin.Post("/notes", Object{"body": body}) },
		func() Reply { return admin.Get(large.Path()) },
		func() Reply { return admin.Patch(large.Path(), Object{"title": "new"}) },
		func() Reply { return admin.Get(large.VersionPath(version)) },
		func() Reply { return admin.Get("/notes") },
		func() Reply { return admin.Get("/notes?q=absent") },
	}
	for _, reply := range AtOnce(len(heavy), func(i int) Reply { return heavy[i]() }) {
		reply.Is(http.StatusServiceUnavailable, "busy with other large requests")
	}
	admin.Get(large.RulePath(agent.ID)).Is(200)
	admin.Delete(large.RulePath(agent.ID)).Is(204)
	admin.Rewrite(small, "still small")

	leave()
	for _, call := range heavy {
		Equal(t, "whether it succeeds afterwards", call().Status < 300, true)
	}
}
