//go:build bench

package bench

import (
	"strings"
	"testing"
	"time"

	"notegate/internal/domain"
	"notegate/internal/service"
	"notegate/internal/store"
	"notegate/internal/table/embedded"
	"notegate/test/support/bulk"
	. "notegate/test/support/testkit"
)

const (
	grantsPerNote = 10
	holders       = 100
	// spares hold nothing at first, so that every grant of a run is new.
	spares      = 100
	readsABurst = 200_000
	// grantsABurst doubles the data over a run, however fast the server is.
	grantsABurst = 2000
)

// dataset is notes with ten grants each, in a running notegate serve.
type dataset struct {
	server
	dir               string
	notes, identities []string
	adminKey          string
	agentKeys         []string
}

// holder returns the place in identities of a note's nth grantee.
func holder(note, nth int) int { return (note + nth*holders/grantsPerNote) % holders }

// held returns a note and the place of one of its grantees, scattered over the data.
func (d dataset) held(n int) (noteID string, identity int) {
	note := n * 7919 % len(d.notes)
	return d.notes[note], holder(note, n/len(d.notes)%grantsPerNote)
}

// unheld returns a different note and spare for each n.
func (d dataset) unheld(n int) (noteID, identityID string) {
	return d.notes[n*7919%len(d.notes)], d.identities[holders+(n+n/len(d.notes))%spares]
}

func benchOwner() domain.Caller { return Org{ID: "org_bench"}.Caller() }

func serveNotes(t *testing.T, count int) dataset {
	load := bulk.NewLoader(t.Context(), benchOwner())
	identities := load.Identities(holders + spares)
	var notes []string
	for note := range count {
		var grantees []string
		for nth := range grantsPerNote {
			grantees = append(grantees, identities[holder(note, nth)])
		}
		notes = append(notes, load.Note(strings.Repeat("Some text. ", 45), grantees...))
	}
	d := serveLoaded(t, load, identities[:holders])
	d.notes, d.identities = notes, identities
	return d
}

// serveLoaded starts a server on what was loaded, with an admin key and one for each of the agents.
func serveLoaded(t *testing.T, load *bulk.Loader, agents []string) (d dataset) {
	d.dir = t.TempDir()
	file, err := embedded.Open(d.dir)
	Must(t, err)
	Must(t, load.CopyTo(file))
	keys := service.New(store.New(file, time.Now))
	mint := func(identityID string) string {
		wanted := domain.KeyRequest{Label: "bench", IdentityID: identityID}
		minted, err := keys.MintKey(t.Context(), benchOwner(), wanted)
		Must(t, err)
		return minted.Key.Reveal()
	}
	d.adminKey, d.agentKeys = mint(""), Map(agents, mint)
	Must(t, file.Close())

	address := freeAddress(t)
	d.server = startServer(t, address, "../bin/notegate", "serve", "--listen", address, "--data", d.dir)
	return d
}

// idle does no work but HTTP and a log line, and so is the ceiling for the others.
func (d dataset) idle() *workload {
	return &workload{
		server:  d.server,
		status:  200,
		most:    readsABurst,
		request: func(int) string { return request("GET", "/healthz", "none", "") },
	}
}

func (d dataset) check() *workload {
	return &workload{
		server: d.server,
		status: 200,
		text:   "identity_id",
		most:   readsABurst,
		request: func(n int) string {
			note, identity := d.held(n)
			return request("GET", "/api/v1/notes/"+note+"/access/"+d.identities[identity], d.adminKey, "")
		},
	}
}

func (d dataset) listRules() *workload {
	return &workload{
		server: d.server,
		status: 200,
		text:   "identity_id",
		most:   readsABurst,
		request: func(n int) string {
			note, _ := d.held(n)
			return request("GET", "/api/v1/notes/"+note+"/access", d.adminKey, "")
		},
	}
}

func (d dataset) listNotes() *workload {
	return &workload{server: d.server, status: 200, text: "Some text", most: readsABurst, request: func(n int) string {
		return request("GET", "/api/v1/notes", d.agentKeys[n%holders], "")
	}}
}

func (d dataset) listSummaries() *workload {
	return &workload{server: d.server, status: 200, text: "Some text", most: readsABurst, request: func(n int) string {
		return request("GET", "/api/v1/note-summaries", d.agentKeys[n%holders], "")
	}}
}

// phrase finds nothing, and so reads every note.
func (d dataset) phrase() *workload {
	return &workload{server: d.server, status: 200, text: "[]", most: readsABurst, request: func(int) string {
		return request("GET", "/api/v1/notes?q=absent", d.adminKey, "")
	}}
}

func (d dataset) grant() *workload {
	return &workload{server: d.server, status: 201, most: grantsABurst, request: func(n int) string {
		note, identity := d.unheld(n)
		return request("POST", "/api/v1/notes/"+note+"/access", d.adminKey, `{"identity_id":"`+identity+`"}`)
	}}
}

// revoke undoes the first grants of a grant workload.
func (d dataset) revoke() *workload {
	return &workload{server: d.server, status: 204, most: grantsABurst, request: func(n int) string {
		note, identity := d.unheld(n)
		return request("DELETE", "/api/v1/notes/"+note+"/access/"+identity, d.adminKey, "")
	}}
}
