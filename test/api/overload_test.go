package api

import (
	"bufio"
	"context"
	"fmt"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"notegate/internal/admission"
	"notegate/internal/httpapi"
	"notegate/internal/table"
	"notegate/test/support/bulk"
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
	agent.Get(large.Path()).Is(404)
	agent.Patch(large.Path(), Object{"title": "new"}).Is(404)
	agent.Delete(large.Path()).Is(404)
	admin.Rewrite(small, "still small")

	leave()
	for _, call := range heavy {
		Equal(t, "whether it succeeds afterwards", call(admin).Status < 300, true)
	}
}

func TestStalledUploadGivesItsBytesBack(t *testing.T) {
	t.Parallel()
	budget := admission.New(1 << 20)
	admin := Serve(t, Embedded(t, t.TempDir()), func(api *httpapi.API) { api.Budget = budget }).NewOrg(t).Admin
	large := admin.NewNote(strings.Repeat("x", 100_000))

	connection, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(admin.URL, "http://"))
	Must(t, err)
	defer connection.Close()
	_, err = fmt.Fprintf(connection, "POST /api/v1/notes HTTP/1.1\r\nHost: test\r\nX-API-Key: %s\r\n"+
		"Expect: 100-continue\r\nContent-Length: %d\r\n\r\n", admin.Key(), 2<<20)
	Must(t, err)
	statusLine, err := bufio.NewReader(connection).ReadString('\n')
	Must(t, err)
	Equal(t, "the sign that it was admitted", strings.Fields(statusLine)[1], "100")

	admin.Get(large.Path()).Is(200)
}

// stalledTable holds up the reading of one note's text, as a busy processor would.
type stalledTable struct {
	table.Table
	noteID string
	resume chan struct{}
}

func (s stalledTable) Get(ctx context.Context, keys ...table.Key) ([]*table.Row, error) {
	for _, key := range keys {
		if key.Sort == "content" && strings.HasSuffix(key.Partition, s.noteID) {
			<-s.resume
		}
	}
	return s.Table.Get(ctx, keys...)
}

func TestOneAgentsFloodTurnsNobodyElseAway(t *testing.T) {
	t.Parallel()
	data, body := Embedded(t, t.TempDir()), strings.Repeat("some words ", 9000)
	plain := Serve(t, data)
	admin, stranger := plain.NewOrg(t).Admin, plain.NewOrg(t).Admin
	greedy, colleague := admin.NewAgent().Client, admin.NewAgent().Client
	var newest Note
	for range 6 {
		newest = greedy.NewNote(body)
		colleague.NewNote(body)
		stranger.NewNote(body)
	}
	stalled := stalledTable{Table: data, noteID: newest.ID, resume: make(chan struct{})}
	url := Serve(t, stalled, func(api *httpapi.API) { api.Budget = admission.New(15 << 20) }).URL
	greedy.URL, colleague.URL, stranger.URL = url, url, url

	const requests = 300
	statuses := make(chan int, requests)
	for range requests {
		go func() {
			reply, _ := greedy.Try("GET", "/notes?q=nothing", nil)
			statuses <- reply.Status
		}()
	}
	flood := []int{<-statuses} // Only a refusal can come back, so the agent's queue is full.
	var others []int
	for _, other := range []Client{colleague, stranger} {
		for _, path := range []string{"/notes", "/notes?q=nothing", "/search?q=words"} {
			others = append(others, other.Get(path).Status)
		}
	}
	close(stalled.resume)
	for len(flood) < requests {
		flood = append(flood, <-statuses)
	}
	Equal(t, "the statuses of the others", Tally(others), map[int]int{200: 6})
	Equal(t, "the flood's requests that got 200 or 503", Tally(flood)[200]+Tally(flood)[503], requests)
}

func TestAllThatGrowsWithTheDataIsAdmitted(t *testing.T) {
	t.Parallel()
	data, budget := Embedded(t, t.TempDir()), admission.New(1<<20)
	plain := Serve(t, data, func(api *httpapi.API) { api.Budget = budget })
	org := plain.NewOrg(t)
	load := bulk.NewLoader(t.Context(), org.Caller())
	ids := load.Identities(1000)
	popular := Note{ID: load.Note("popular", ids[1:]...)}
	for range 2500 {
		load.Note("small", ids[0])
	}
	Must(t, load.CopyTo(data))
	admin, agent := org.Admin, org.Admin.KeyFor(Identity{ID: ids[0]}).Client
	calls := []struct {
		Client
		path string
	}{
		{agent, "/note-summaries?limit=1"},    // Grants.
		{admin, "/notes?limit=1&offset=2000"}, // Candidates.
		{admin, "/search?q=absent"},           // A ranking.
		{admin, "/identities?limit=1&offset=900"},
		{admin, popular.AccessPath()},
	}
	hasty := Serve(t, data, func(api *httpapi.API) { api.Budget, api.Deadline = budget, 4*time.Second }).URL

	hog, leave := budget.Enter(t.Context(), 0)
	Must(t, admission.Need(hog, 1<<20))
	for _, reply := range AtOnce(len(calls), func(i int) Reply {
		client := calls[i].Client
		client.URL = hasty
		return client.Get(calls[i].path)
	}) {
		reply.Is(http.StatusServiceUnavailable, "busy with other large requests")
	}
	agent.Get(popular.Path()).Is(404)

	leave()
	for _, call := range calls {
		call.Get(call.path).Is(200)
	}
	Equal(t, "the rules, read in pages", len(admin.Rules(popular)), len(ids)-1)
	Equal(t, "the agent's last notes", len(agent.NoteIDs("offset=2490")), 10)
	admin.Delete(popular.Path()).Is(204)
}
