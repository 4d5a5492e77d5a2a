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

// plainModel has grants on notes. In folderModel a note also inherits those of its space.
const (
	plainModel = `{"schema_version": "1.1",
	"type_definitions": [{"type": "agent"}, {"type": "note", "relations": {"editor": {"this": {}}},
	"metadata": {"relations": {"editor": {"directly_related_user_types": [{"type": "agent"}]}}}}]}`

	folderModel = `{"schema_version": "1.1", "type_definitions": [{"type": "agent"},
	{"type": "space", "relations": {"editor": {"this": {}}},
	 "metadata": {"relations": {"editor": {"directly_related_user_types": [{"type": "agent"}]}}}},
	{"type": "note", "relations": {"parent": {"this": {}}, "editor": {"union": {"child": [{"this": {}},
	  {"tupleToUserset": {"tupleset": {"relation": "parent"}, "computedUserset": {"relation": "editor"}}}]}}},
	 "metadata": {"relations": {"parent": {"directly_related_user_types": [{"type": "space"}]},
	  "editor": {"directly_related_user_types": [{"type": "agent"}]}}}}]}`
)

// openFGA has a dataset's grants as tuples, on SQLite, with its defaults and no authentication.
type openFGA struct {
	server
	store, model string
}

func relation(object, name, user string) string {
	return fmt.Sprintf(`{"object":%q,"relation":%q,"user":%q}`, object, name, user)
}

func tuple(noteID, identityID string) string {
	return relation("note:"+noteID, "editor", "agent:"+identityID)
}

func writeOf(tuples ...string) string {
	return `"writes":{"tuple_keys":[` + strings.Join(tuples, ",") + `]}`
}

func serveOpenFGA(t *testing.T, model string, tuples []string) (f openFGA) {
	datastore := []string{"--datastore-engine", "sqlite", "--datastore-uri", filepath.Join(t.TempDir(), "openfga.db")}
	Must(t, exec.CommandContext(t.Context(), "openfga", append([]string{"migrate"}, datastore...)...).Run())
	address := freeAddress(t)
	listen := []string{"run", "--http-addr", address, "--grpc-addr", freeAddress(t)}
	extrasOff := []string{"--metrics-enabled=false", "--playground-enabled=false"}
	f.server = startServer(t, address, "openfga", slices.Concat(listen, extrasOff, datastore)...)

	f.store = "/stores/" + f.post(t, "/stores", `{"name": "bench"}`, "id")
	f.model = f.post(t, f.store+"/authorization-models", model, "authorization_model_id")
	for chunk := range slices.Chunk(tuples, 100) {
		f.post(t, f.store+"/write", "{"+writeOf(chunk...)+"}", "")
	}
	return f
}

// post returns a field of the reply.
func (f openFGA) post(t *testing.T, path, body, field string) string {
	sent, err := http.NewRequestWithContext(t.Context(), "POST", "http://"+f.address+path, strings.NewReader(body))
	Must(t, err)
	reply, err := http.DefaultClient.Do(sent)
	Must(t, err)
	defer reply.Body.Close()
	var fields Object
	Must(t, json.NewDecoder(reply.Body).Decode(&fields))
	if reply.StatusCode > 201 {
		t.Fatal(path, fields)
	}
	return fmt.Sprint(fields[field])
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

func (f openFGA) check(d dataset) *workload {
	return f.workload("check", `"allowed":true`, readsABurst, func(n int) string {
		noteID, identity := d.held(n)
		return `"tuple_key":` + tuple(noteID, d.identities[identity])
	})
}

func (f openFGA) listUsers(d dataset) *workload {
	return f.workload("list-users", "agent", readsABurst, func(n int) string {
		noteID, _ := d.held(n)
		return `"object":{"type":"note","id":"` + noteID + `"},"relation":"editor","user_filters":[{"type":"agent"}]`
	})
}

func (f openFGA) read(d dataset) *workload {
	return f.workload("read", "agent:", readsABurst, func(n int) string {
		noteID, _ := d.held(n)
		return `"tuple_key":{"object":"note:` + noteID + `"}`
	})
}

func (f openFGA) listObjects(d dataset) *workload {
	return f.workload("list-objects", "note:", readsABurst, func(n int) string {
		return `"type":"note","relation":"editor","user":"agent:` + d.identities[n%holders] + `"`
	})
}

func (f openFGA) write(d dataset) *workload {
	return f.workload("write", "{}", grantsABurst, func(n int) string { return writeOf(tuple(d.unheld(n))) })
}

func comparisonHeading(what string) {
	title := fmt.Sprintf("%s: requests a second on %d connections, median of %d bursts", what, connections, bursts)
	heading(title, "Notegate", "Rate", "p99", "Other", "Rate", "p99", "Ratio")
}

func compare(t *testing.T, name string, ours *workload, otherName string, other *workload) {
	alternate(t, ours, other)
	rates := ratio(ours.rate(), other.rate())
	row(name, int(ours.rate()), ms(ours.p99()), otherName, int(other.rate()), ms(other.p99()), rates)
}

func TestThroughput(t *testing.T) {
	d := serveNotes(t, 1000)
	var tuples []string
	for note, noteID := range d.notes {
		for nth := range grantsPerNote {
			tuples = append(tuples, tuple(noteID, d.identities[holder(note, nth)]))
		}
	}
	f := serveOpenFGA(t, plainModel, tuples)

	comparisonHeading("Grants on notes")
	compare(t, "check", d.check(), "our /healthz", d.idle())
	compare(t, "check", d.check(), "Check", f.check(d))
	compare(t, "list a note's rules", d.listRules(), "ListUsers", f.listUsers(d))
	compare(t, "list a note's rules", d.listRules(), "Read", f.read(d))
	compare(t, "list an agent's notes: 50 whole", d.listNotes(), "ListObjects: 100 ids", f.listObjects(d))
	compare(t, "list an agent's notes: 50 summaries", d.listSummaries(), "ListObjects: 100 ids", f.listObjects(d))
	compare(t, "durable grant", d.grant(), "Write", f.write(d))

	ours, theirs := peakResident(t, d.pid), peakResident(t, f.pid)
	row("peak resident", megabytes(ours), "", "OpenFGA's", megabytes(theirs), "", ratio(ours, theirs))
}
