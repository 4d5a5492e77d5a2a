//go:build bench

package bench

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	. "notegate/test/support/testkit"
)

const openFGAModel = `{"schema_version": "1.1",
	"type_definitions": [{"type": "agent"}, {"type": "note", "relations": {"editor": {"this": {}}},
	"metadata": {"relations": {"editor": {"directly_related_user_types": [{"type": "agent"}]}}}}]}`

// openFGA has a dataset's grants as tuples, on SQLite, with its defaults and no authentication.
type openFGA struct {
	server
	store, model string
}

func tuple(noteID, identityID string) string {
	return `{"object":"note:` + noteID + `","relation":"editor","user":"agent:` + identityID + `"}`
}

func writeOf(tuples ...string) string {
	return `"writes":{"tuple_keys":[` + strings.Join(tuples, ",") + `]}`
}

func serveOpenFGA(t *testing.T, d dataset) (f openFGA) {
	datastore := []string{"--datastore-engine", "sqlite", "--datastore-uri", filepath.Join(t.TempDir(), "openfga.db")}
	Must(t, exec.CommandContext(t.Context(), "openfga", append([]string{"migrate"}, datastore...)...).Run())
	address := freeAddress(t)
	f.server = startServer(t, address, "openfga", append([]string{
		"run",
		"--http-addr",
		address,
		"--grpc-addr",
		freeAddress(t),
		"--metrics-enabled=false",
		"--playground-enabled=false",
	}, datastore...)...)

	post := func(path, body, field string) string {
		sent, err := http.NewRequestWithContext(
			t.Context(),
			http.MethodPost,
			"http://"+address+path,
			strings.NewReader(body),
		)
		Must(t, err)
		reply, err := http.DefaultClient.Do(sent)
		Must(t, err)
		defer reply.Body.Close()
		var fields Object
		if Must(t, json.NewDecoder(reply.Body).Decode(&fields)); reply.StatusCode > 201 {
			t.Fatal(path, fields)
		}
		return fmt.Sprint(fields[field])
	}
	f.store = "/stores/" + post("/stores", `{"name": "bench"}`, "id")
	f.model = post(f.store+"/authorization-models", openFGAModel, "authorization_model_id")
	var tuples []string
	for note, noteID := range d.notes {
		for nth := range grantsPerNote {
			tuples = append(tuples, tuple(noteID, d.identities[holder(note, nth)]))
		}
	}
	for chunk := range slices.Chunk(tuples, 100) {
		post(f.store+"/write", "{"+writeOf(chunk...)+"}", "")
	}
	return f
}

func (f openFGA) workload(operation, text string, most int, fields func(n int) string) *workload {
	model := `,"authorization_model_id":"` + f.model + `"` // Naming it saves OpenFGA a look-up.
	if operation == "read" {
		model = ""
	}
	return &workload{server: f.server, status: 200, text: text, most: most, request: func(n int) string {
		return request("POST", f.store+"/"+operation, "none", "{"+fields(n)+model+"}")
	}}
}

func TestThroughput(t *testing.T) {
	d := serveNotes(t, 1000)
	f := serveOpenFGA(t, d)
	note := func(n int) string { noteID, _ := d.held(n); return noteID }

	heading(
		fmt.Sprintf("Requests a second on %d connections, median of %d bursts", connections, bursts),
		"Notegate",
		"Rate",
		"p99",
		"OpenFGA",
		"Rate",
		"p99",
		"Ratio",
	)
	compare := func(name string, ours *workload, theirName string, theirs *workload) {
		alternate(t, ours, theirs)
		row(
			name,
			int(ours.rate()),
			ms(ours.p99()),
			theirName,
			int(theirs.rate()),
			ms(theirs.p99()),
			ratio(ours.rate(), theirs.rate()),
		)
	}
	idle := d.idle()
	alternate(t, idle)
	row("/healthz, the ceiling", int(idle.rate()), ms(idle.p99()), "", "", "", "")
	compare("check", d.check(), "Check", f.workload("check", `"allowed":true`, readsABurst, func(n int) string {
		noteID, identity := d.held(n)
		return `"tuple_key":` + tuple(noteID, d.identities[identity])
	}))
	compare(
		"list a note's rules",
		d.listRules(),
		"ListUsers",
		f.workload("list-users", "agent", readsABurst, func(n int) string {
			return `"object":{"type":"note","id":"` + note(
				n,
			) + `"},"relation":"editor","user_filters":[{"type":"agent"}]`
		}),
	)
	compare("list a note's rules", d.listRules(), "Read", f.workload("read", "agent:", readsABurst, func(n int) string {
		return `"tuple_key":{"object":"note:` + note(n) + `"}`
	}))
	compare(
		"list an agent's notes: 50 whole",
		d.listNotes(),
		"ListObjects: 100 ids",
		f.workload("list-objects", "note:", readsABurst, func(n int) string {
			return `"type":"note","relation":"editor","user":"agent:` + d.identities[n%holders] + `"`
		}),
	)
	compare(
		"durable grant",
		d.grant(),
		"Write",
		f.workload("write", "{}", grantsABurst, func(n int) string { return writeOf(tuple(d.unheld(n))) }),
	)

	ours, theirs := peakResident(t, d.pid), peakResident(t, f.pid)
	row("peak resident", megabytes(ours), "", "", megabytes(theirs), "", ratio(ours, theirs))
}
