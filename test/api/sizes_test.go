package api

import (
	"bufio"
	"bytes"
	"fmt"
	"net"
	"net/http"
	"slices"
	"strings"
	"testing"

	"notegate/internal/domain"
	"notegate/internal/table"
	"notegate/test/support/bulk"
	. "notegate/test/support/testkit"
)

func TestPageOfFullNotesIsRefusedBeforeItIsRead(t *testing.T) {
	dynamo := NewFakeDynamo(t)
	org := Serve(t, dynamo.Table).NewOrg(t)
	load, body := bulk.NewLoader(t.Context(), org.Caller()), strings.Repeat("😀", 100_000)
	for range 200 {
		load.Note(body)
	}
	Must(t, load.CopyTo(dynamo.Table))

	usage := dynamo.Measure(0, func() { org.Admin.Get("/notes?limit=200").Is(422, "lower limit") })
	if usage.ReadUnits > 20 {
		t.Errorf("the refusal read %d units; one note has 98", usage.ReadUnits)
	}
	Equal(t, "the notes in a page that fits", len(org.Admin.NoteIDs("limit=15")), 15)
}

// Go's client reads while it sends; Python's, like this one, sends everything first.
func TestClientThatSendsTooMuchStillGetsIts413(t *testing.T) {
	admin := Serve(t, Embedded(t, t.TempDir())).NewOrg(t).Admin
	request, err := http.NewRequestWithContext(
		t.Context(),
		http.MethodPost,
		admin.URL+"/api/v1/notes",
		bytes.NewReader(make([]byte, 20<<20)),
	)
	Must(t, err)
	request.Header = admin.Header
	connection, err := new(net.Dialer).DialContext(t.Context(), "tcp", request.Host)
	Must(t, err)
	defer connection.Close()
	Must(t, request.Write(connection))
	statusLine, err := bufio.NewReader(connection).ReadString('\n')
	Must(t, err)
	Equal(t, "the status", strings.Fields(statusLine)[1], "413")
}

func TestReplyLimitCountsEscapes(t *testing.T) {
	admin := Serve(t, Embedded(t, t.TempDir())).NewOrg(t).Admin
	for range 16 {
		admin.NewNote(strings.Repeat(`"`, 100_000)) // 200 kB as JSON, and 400 kB inside Lambda's reply.
	}
	admin.Get("/notes").Is(422, "lower limit")
	admin.Get("/notes?limit=15").Is(200)
}

func TestListsAtTheLimitOfIdentitiesAreWhole(t *testing.T) {
	OnEachStoreInProcess(t, func(t *testing.T, data table.Table) {
		org := Serve(t, data).NewOrg(t)
		load := bulk.NewLoader(t.Context(), org.Caller())
		ids := load.Identities(domain.MaxIdentities)
		note := Note{ID: load.Note("text", ids...)}
		Must(t, load.CopyTo(data))

		unchecked := func(path string) Reply { // The schema's check of lists this long is slow.
			reply, err := org.Admin.Try("GET", path, nil)
			Must(t, err)
			return reply.Is(200)
		}
		rules := As[[]Rule](unchecked(note.AccessPath()))
		Equal(t, "the rules", Map(rules, func(rule Rule) string { return rule.IdentityID }), ids)
		Equal(t, "the listed note's rules", len(As[[]Note](unchecked("/notes"))[0].Access), len(ids))
		Equal(t, "the identities", len(As[[]Identity](unchecked("/identities"))), len(ids))

		org.Admin.Post("/identities", Object{"agent_handle": "one-more"}).Is(422, "10000")
		org.Admin.Delete("/identities/agent-0").Is(204)
		org.Admin.Post("/identities", Object{"agent_handle": "one-more"}).Is(201)
	})
}

// The agent holds the oldest notes, which the top of the index does not reach, and a few of the newest.
func TestAgentWithManyGrantsPagesThroughAll(t *testing.T) {
	OnEachStoreInProcess(t, func(t *testing.T, data table.Table) {
		org := Serve(t, data).NewOrg(t)
		load := bulk.NewLoader(t.Context(), org.Caller())
		holder := load.Identities(1)
		var want []string
		for i := range 1500 {
			if i < 200 || i%50 == 0 {
				want = append(want, load.Note("text", holder...))
			} else {
				load.Note("text")
			}
		}
		Must(t, load.CopyTo(data))
		slices.Reverse(want)

		agent := org.Admin.KeyFor(Identity{ID: holder[0]})
		Equal(t, "the pages", append(agent.NoteIDs("limit=200"), agent.NoteIDs("limit=200&offset=200")...), want)
		Equal(t, "the end of a search", agent.NoteIDs(fmt.Sprint("q=text&offset=", len(want)-1)), want[len(want)-1:])
	})
}

func TestSearchWorkIsBounded(t *testing.T) {
	data := Embedded(t, t.TempDir())
	org := Serve(t, data).NewOrg(t)
	load := bulk.NewLoader(t.Context(), org.Caller())
	for _, body := range []string{"needle", "hay", "hay"} {
		load.Note(body)
	}
	Must(t, load.CopyTo(data))
	Equal(t, "matches inside the bound", len(org.Admin.NoteIDs("q=needle")), 1)

	// A search weighs a note by its index entry, so the text itself need not be large.
	pages, err := data.Query(t.Context(), table.Range{Partition: "recent#" + org.ID, From: "0", To: ":"})
	Must(t, err)
	middle := pages[0].Rows[1]
	middle.Attrs = table.Attrs{{"bytes", fmt.Sprint(domain.MaxSearchedBytes)}}
	Must(t, data.Write(t.Context(), table.Put(middle)))
	org.Admin.Get("/notes?q=needle").Is(422, "search")
	Equal(t, "a page that fills before the bound", len(org.Admin.NoteIDs("q=hay&limit=1")), 1)
}

func TestLimitOfKeysCountsUsableOnes(t *testing.T) {
	OnEachStoreInProcess(t, func(t *testing.T, data table.Table) {
		admin := Serve(t, data).NewOrg(t).Admin
		identity := admin.NewIdentity()
		var holders []Agent
		for range domain.MaxAgentKeys {
			holders = append(holders, admin.KeyFor(identity))
		}
		admin.Post("/api-keys", Object{"label": "one more", "scoped_identity_id": identity.ID}).Is(422, "90")
		admin.Delete("/api-keys/" + holders[0].KeyID).Is(204)
		holders = append(holders, admin.KeyFor(identity))

		admin.Delete(identity.Path()).Is(204)
		for _, holder := range holders {
			holder.Get("/notes").Is(401)
		}
	})
}
