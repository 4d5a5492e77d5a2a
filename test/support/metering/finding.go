package metering

import (
	"fmt"
	"testing"
	"time"

	"notegate/test/support/bulk"
	"notegate/test/support/fakedynamo"
	. "notegate/test/support/testkit"
)

// The callers of a Library.
const (
	Admin = "admin"
	// AgentWith20 and AgentWith50 hold the oldest notes.
	AgentWith20 = "agent with 20"
	AgentWith50 = "agent with 50"
	// AgentWithAFifth holds every fifth note.
	AgentWithAFifth = "agent with a fifth"
	AgentWithAll    = "agent with all"
)

// Callers returns the names of those that can fill a page.
func Callers() []string { return []string{Admin, AgentWith50, AgentWithAFifth, AgentWithAll} }

// Library is an organization whose notes are prose of bulk.NoteLength characters.
type Library struct {
	t       testing.TB
	dynamo  FakeDynamo
	notes   int
	callers map[string]Client
}

// NewLibrary loads that many notes.
func NewLibrary(t testing.TB, notes int) Library {
	dynamo := NewFakeDynamo(t)
	org := Serve(t, dynamo.Table).NewOrg(t)
	prose, err := bulk.Prose(t.Context(), notes)
	Must(t, err)
	load := bulk.NewLoader(t.Context(), org.Caller())
	ids := load.Identities(4)
	withAll, withAFifth, with50, with20 := ids[0], ids[1], ids[2], ids[3]
	for i, text := range prose {
		grantees := []string{withAll}
		if i%5 == 0 {
			grantees = append(grantees, withAFifth)
		}
		if i < 50 {
			grantees = append(grantees, with50)
		}
		if i < 20 {
			grantees = append(grantees, with20)
		}
		load.Note(text, grantees...)
	}
	Must(t, load.CopyTo(dynamo.Table))
	return Library{t: t, dynamo: dynamo, notes: notes, callers: map[string]Client{
		Admin:           org.Admin,
		AgentWith20:     org.Admin.KeyFor(Identity{ID: with20}).Client,
		AgentWith50:     org.Admin.KeyFor(Identity{ID: with50}).Client,
		AgentWithAFifth: org.Admin.KeyFor(Identity{ID: withAFifth}).Client,
		AgentWithAll:    org.Admin.KeyFor(Identity{ID: withAll}).Client,
	}}
}

// FirstPage reads the first page of the notes.
func (l Library) FirstPage(who string) Reading {
	read := func() { Equal(l.t, "the notes in the page", len(l.callers[who].NoteIDs("")), 50) }
	return l.reading("list", who, l.measure(read))
}

// SummaryPage reads the first page of the summaries.
func (l Library) SummaryPage(who string) Reading {
	read := func() { Equal(l.t, "the summaries in the page", len(l.callers[who].SummaryPage("").Items), 50) }
	return l.reading("summarize", who, l.measure(read))
}

// Searches asks a question in a new process, and then again, a minute after the last write.
func (l Library) Searches(who string) (first, second Reading) {
	process := Serve(l.t, l.dynamo.Table)
	process.Clock.Advance(time.Minute)
	caller := l.callers[who]
	caller.URL = process.URL
	ask := func() { Equal(l.t, "the hits", len(caller.Search("What happens when the file is closed twice?")), 10) }
	first = l.reading("first search of", who, l.dynamo.Measure(quiet, ask))
	return first, l.reading("search", who, l.dynamo.Measure(quiet, ask))
}

// measure takes the lesser of two counts of round trips, since a stall of the client counts as one.
func (l Library) measure(read func()) fakedynamo.Usage {
	usage, again := l.dynamo.Measure(3*quiet, read), l.dynamo.Measure(3*quiet, read)
	usage.RoundTrips = min(usage.RoundTrips, again.RoundTrips)
	return usage
}

func (l Library) reading(what, who string, usage fakedynamo.Usage) Reading {
	return Reading{Name: fmt.Sprintf("%s %d notes: %s", what, l.notes, who), Function: "notes", Usage: usage}
}

// Listings lists and searches a library of that many notes, as each of its callers.
func Listings(t testing.TB, notes int) (readings []Reading) {
	library := NewLibrary(t, notes)
	for _, who := range Callers() {
		first, second := library.Searches(who)
		readings = append(readings, library.FirstPage(who), library.SummaryPage(who), first, second)
	}
	first, second := library.Searches(AgentWith20)
	return append(readings, first, second)
}
