package api

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"notegate/internal/table"
	. "notegate/test/support/testkit"
)

const day = 24 * time.Hour

func TestHistoryEndsAtItsInstant(t *testing.T) {
	t.Parallel()
	OnEachStore(t, func(t *testing.T, data table.Table) {
		server := Serve(t, data)
		admin := server.NewOrg(t).Admin
		agent := admin.NewAgent()
		edited, deleted := agent.NewNote("old"), agent.NewNote("old")
		versions := []string{admin.VersionOf(edited), admin.VersionOf(deleted)}
		server.Clock.Advance(100 * day) // The time counts from when a version is replaced.
		agent.Rewrite(edited, "new")
		agent.Delete(deleted.Path()).Is(204)

		server.Clock.Advance(30*day - time.Microsecond)
		Equal(t, "just before", admin.Bodies(edited), []string{"new", "old"})
		Equal(t, "the deleted just before", admin.DeletedIDs(), []string{deleted.ID})

		server.Clock.Advance(time.Microsecond)
		Equal(t, "at the instant", admin.Bodies(edited), []string{"new"})
		Equal(t, "the deleted at the instant", admin.DeletedIDs(), []string{})
		admin.Get(deleted.VersionsPath()).Is(404)
		for i, note := range []Note{edited, deleted} {
			admin.Get(note.VersionPath(versions[i])).Is(404)
			admin.Restore(note, versions[i]).Is(404)
		}
	})
}

func TestLowerSettingAppliesToWhatIsKept(t *testing.T) {
	t.Parallel()
	data := Watch(Embedded(t, t.TempDir()))
	admin := Serve(t, data).NewOrg(t).Admin
	agent := admin.NewAgent()
	edited, deleted := agent.NewNote("old"), agent.NewNote("old")
	old := admin.VersionOf(edited)
	agent.Rewrite(edited, "new")
	agent.Delete(deleted.Path()).Is(204)

	for days, later := range map[int]time.Duration{0: 0, 1: day + time.Minute, 90: 31 * day} {
		server := Serve(t, data)
		server.Store.KeepHistory(days)
		server.Clock.Advance(later)
		admin.URL = server.URL
		Equal(t, fmt.Sprint("the history with ", days), admin.Bodies(edited), []string{"new"})
		Equal(t, fmt.Sprint("the deleted with ", days), admin.DeletedIDs(), []string{})
		admin.Restore(edited, old).Is(404)
		admin.Get(deleted.VersionsPath()).Is(404)
	}

	admin.Delete(edited.VersionsPath()).Is(204)
	admin.Delete(deleted.VersionsPath()).Is(204)
	Equal(t, "the rows with text that was only hidden", data.Holding(t, "body old"), nil)
}

func TestNoHistoryKeepsNoText(t *testing.T) {
	t.Parallel()
	data := Watch(Embedded(t, t.TempDir()))
	server := Serve(t, data)
	server.Store.KeepHistory(0)
	agent := server.NewOrg(t).Admin.NewAgent()
	note := agent.Once("create").NewNote("classified")
	agent.Once("edit").Patch(note.Path(), Object{"append": " classified"}).Is(200)
	agent.Delete(note.Path()).Is(204)
	Equal(t, "the rows with the text", data.Holding(t, "classified"), nil)
	Equal(t, "what remains", data.Remains(t, note.ID), nil)
}

func TestNoNumberOfEditsPushesAVersionOut(t *testing.T) {
	t.Parallel()
	admin := Serve(t, Embedded(t, t.TempDir())).NewOrg(t).Admin
	agent := admin.NewAgent()
	note := agent.NewNote("good")
	good := agent.VersionOf(note)
	AtOnce(5, func(int) bool {
		for range 100 {
			agent.Patch(note.Path(), Object{"body": "bad"})
		}
		return true
	})
	Equal(t, "the versions", len(admin.Versions(note)), 501)
	Equal(t, "the restored body", As[Note](admin.Restore(note, good).Is(200)).Body, "good")
}

func TestIdempotencyKeyLastsADay(t *testing.T) {
	t.Parallel()
	OnEachStore(t, func(t *testing.T, data table.Table) {
		server := Serve(t, data)
		server.Clock.Advance(0)
		caller := server.NewOrg(t).Admin.Once("key")
		first := caller.NewNote("text")
		server.Clock.Advance(day - time.Microsecond)
		Equal(t, "just before", caller.NewNote("text"), first)
		server.Clock.Advance(time.Microsecond)
		Equal(t, "the notes afterwards", []string{caller.NewNote("other").ID, first.ID}, caller.NoteIDs(""))
	})
}

func TestHistoryCostsWhatItShould(t *testing.T) {
	t.Parallel()
	dynamo := NewFakeDynamo(t)
	admin := Serve(t, dynamo.Table).NewOrg(t).Admin
	note := admin.NewNote(strings.Repeat("😀", 99_900))
	for range 50 {
		reply, err := admin.Try("PATCH", note.Path(), Object{"title": strings.Repeat("😀", 255)})
		Must(t, err)
		reply.Is(200)
	}
	listing := dynamo.Measure(0, func() { admin.Get(note.VersionsPath()).Is(200) })
	if afterTheKeys := listing.ReadUnits - 1; afterTheKeys >= 20 {
		t.Errorf("a page of versions with the longest titles took %d read units", afterTheKeys)
	}
	update := dynamo.Measure(0, func() { admin.Once("key").Patch(note.Path(), Object{"append": "!"}).Is(200) })
	Equal(t, "an update's calls, with the key's", update.Calls, 3)
	admin.Delete(note.Path()).Is(204)
}
