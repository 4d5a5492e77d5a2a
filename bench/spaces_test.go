//go:build bench

package bench

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"notegate/test/support/bulk"
)

// spaces each have the agents that would hold their notes by grants in serveNotes.
const spaces = holders / grantsPerNote

// serveSpaces gives the agents the same notes as serveNotes does, but through spaces. It returns OpenFGA's tuples too.
func serveSpaces(t *testing.T, count int) (d dataset, tuples []string) {
	// A membership of under a minute costs each read a second look.
	load := bulk.NewOldLoader(t.Context(), benchOwner(), time.Hour)
	identities := load.Identities(holders)
	var spaceIDs, notes []string
	for space := range spaces {
		var members []string
		for nth := range grantsPerNote {
			members = append(members, identities[holder(space, nth)])
		}
		spaceIDs = append(spaceIDs, load.Space(fmt.Sprint("space ", space), members...))
		for _, member := range members {
			tuples = append(tuples, relation("space:"+spaceIDs[space], "editor", "agent:"+member))
		}
	}
	for note := range count {
		notes = append(notes, load.NoteIn(spaceIDs[note%spaces], strings.Repeat("Some text. ", 45)))
		tuples = append(tuples, relation("note:"+notes[note], "parent", "space:"+spaceIDs[note%spaces]))
	}
	d = serveLoaded(t, load, identities)
	d.notes, d.identities = notes, identities
	return d, tuples
}

func TestThroughputInSpaces(t *testing.T) {
	d, tuples := serveSpaces(t, 1000)
	f := serveOpenFGA(t, folderModel, tuples)

	comparisonHeading("Members of spaces")
	compare(t, "check through a space", d.check(), "Check", f.check(d))
	compare(t, "list an agent's notes through a space", d.listNotes(), "ListObjects", f.listObjects(d))
}

// TestOneBusySpace fails on any 503, as every workload does.
func TestOneBusySpace(t *testing.T) {
	const agents, notesEach = 8, 100
	load := bulk.NewLoader(t.Context(), benchOwner())
	ids := load.Identities(agents)
	spaceID := load.Space("team", ids...)
	var shared, private []string
	for n := range agents * notesEach {
		shared = append(shared, load.NoteIn(spaceID, "text"))
		private = append(private, load.Note("text", ids[n%agents]))
	}
	d := serveLoaded(t, load, ids)

	body := strings.Repeat("Some text. ", 45)
	creating := func(fields string) *workload {
		return &workload{server: d.server, status: 201, most: grantsABurst, request: func(n int) string {
			return request("POST", "/api/v1/notes", d.agentKeys[n%agents], `{"body":"`+body+`"`+fields+`}`)
		}}
	}
	editing := func(notes []string) *workload {
		return &workload{server: d.server, status: 200, most: grantsABurst, request: func(n int) string {
			change := fmt.Sprintf(`{"body":"%s%d"}`, body, n)
			return request("PATCH", "/api/v1/notes/"+notes[n%len(notes)], d.agentKeys[n%agents], change)
		}}
	}
	comparisonHeading("Eight agents")
	compare(t, "create in one space", creating(`,"space_id":"`+spaceID+`"`), "in no space", creating(""))
	compare(t, "edit in one space", editing(shared), "in no space", editing(private))
}
