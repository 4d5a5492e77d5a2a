package api

import (
	"testing"

	"notegate/internal/table"
	. "notegate/test/support/testkit"
)

func TestErasureSparesANoteThatChangedSinceItWasSeen(t *testing.T) {
	OnEachStore(t, func(t *testing.T, data table.Table) {
		admin := Serve(t, data).NewOrg(t).Admin
		agent := admin.NewAgent()
		note := agent.NewNote("first")
		seen := agent.Rewrite(note, "good")
		ifDeleted := admin.With("If-None-Match", "*")

		spoiled := agent.Rewrite(note, "spoiled")
		admin.IfMatch(seen).Delete(note.VersionsPath()).Is(412, "current version")
		ifDeleted.Delete(note.VersionsPath()).Is(412, "is live")
		admin.With("If-None-Match", seen).Delete(note.VersionsPath()).Is(422, "only *")

		agent.Delete(note.Path()).Is(204)
		admin.IfMatch(spoiled).Delete(note.VersionsPath()).Is(412, "has been deleted")
		admin.IfMatch("*").Delete(note.VersionsPath()).Is(412, "has been deleted")
		Equal(t, "the history", admin.Bodies(note), []string{"spoiled", "good", "first"})

		restored := ifDeleted.Restore(note, seen).Is(200).Version()
		ifDeleted.Restore(note, seen).Is(412, "is live")
		admin.IfMatch(restored).Delete(note.VersionsPath()).Is(204)
		Equal(t, "the erased history", admin.Bodies(note), []string{"good"})

		admin.Grant(note, agent.ID).Is(201)
		agent.Delete(note.Path()).Is(204)
		ifDeleted.Delete(note.VersionsPath()).Is(204)
		admin.Get(note.VersionsPath()).Is(404)
	})
}

func TestErasureKeepsTheTextThatARacingWriteReplaces(t *testing.T) {
	data := Watch(Embedded(t, t.TempDir()))
	admin := Serve(t, data).NewOrg(t).Admin
	agent := admin.NewAgent()
	note := agent.NewNote("first")
	seen := agent.Rewrite(note, "good")

	// The first write only waits for commits. The second begins the erasure.
	data.BeforeNextWrite(func() { data.BeforeNextWrite(func() { agent.Delete(note.Path()).Is(204) }) })
	admin.IfMatch(seen).Delete(note.VersionsPath()).Is(204)
	Equal(t, "the deleted notes", admin.DeletedIDs(), IDsOf(note))
	Equal(t, "the history", admin.Bodies(note), []string{"good"})
}

func TestRepeatedRestoreChangesNothing(t *testing.T) {
	OnEachStore(t, func(t *testing.T, data table.Table) {
		admin := Serve(t, data).NewOrg(t).Admin
		agent := admin.NewAgent()
		note := agent.NewNote("first")
		first, second := admin.VersionOf(note), agent.Rewrite(note, "second")

		admin.Once("revert").Restore(note, first).Is(200)
		later := agent.Rewrite(note, "later")
		Equal(t, "the repeat's version", admin.Once("revert").Restore(note, first).Is(200).Version(), later)
		admin.Once("revert").IfMatch(second).Restore(note, first).Is(200)
		admin.Once("revert").Restore(note, second).Is(422, "another request")

		agent.Delete(note.Path()).Is(204)
		undelete := admin.Once("undelete").With("If-None-Match", "*")
		restored := undelete.Restore(note, later).Is(200).Version()
		Equal(t, "the repeat's version", undelete.Restore(note, later).Is(200).Version(), restored)
		Equal(t, "the history", admin.Bodies(note), []string{"later", "later", "first", "second", "first"})
	})
}
