package blackbox

import (
	"testing"

	"github.com/google/uuid"

	. "notegate/test/support/testkit"
)

var historyCases = []func(*testing.T, Deployment){
	historyNamesEveryWriter,
	historyIsPagedByCursor,
	agentsDeleteCanBeUndone,
	managersDeleteIsFinal,
	erasureLeavesOnlyTheCurrentVersion,
}

func historyNamesEveryWriter(t *testing.T, d Deployment) {
	org := d.NewOrg(t)
	agent := org.Admin.NewAgent()
	created := agent.Post("/notes", Object{"title": "first", "body": "é😀"}).Is(201)
	note := As[Note](created)
	edited := org.Member.Patch(note.Path(), Object{"title": nil, "append": "!"}).Is(200)

	first := Version{
		Version:    created.Version(),
		Title:      new("first"),
		Characters: 2,
		Actor:      &Actor{Type: "agent", ID: agent.ID},
		At:         note.UpdatedAt,
	}
	second := Version{
		Version:    edited.Version(),
		Characters: 3,
		Actor:      &Actor{Type: "human", ID: "user_member"},
		At:         As[Note](edited).UpdatedAt,
	}
	Equal(t, "the versions", org.Admin.Versions(note), []Version{second, first})
	first.Body = "é😀"
	Equal(t, "one version", As[Version](org.Admin.Get(note.VersionPath(first.Version)).Is(200)), first)

	restored := As[Note](org.Owner.IfMatch(second.Version).Restore(note, first.Version).Is(200))
	note.UpdatedAt = restored.UpdatedAt
	Equal(t, "the note, with its grant", []Note{restored, agent.Note(note)}, []Note{note, note})
	Equal(t, "the bodies", org.Admin.Bodies(note), []string{"é😀", "é😀!", "é😀"})
	Equal(t, "the restorer", org.Admin.Versions(note)[0].Actor.ID, "user_owner")
	Equal(t, "the log", org.Admin.Actions(note), []string{"granted"})

	anothers := org.Admin.VersionOf(org.Admin.NewNote("another"))
	for _, unknown := range []string{anothers, "1", "-1", "nonsense", "99999999999999999999", "0" + first.Version} {
		org.Admin.Get(note.VersionPath(unknown)).Is(404, "Version")
		org.Admin.Restore(note, unknown).Is(404, "Version")
	}
}

func historyIsPagedByCursor(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	agent := admin.NewAgent()
	note := agent.NewNote("0")
	for _, body := range []string{"1", "2", "3"} {
		agent.Rewrite(note, body)
	}
	all := admin.Versions(note)
	Equal(t, "in pages of one", AllPages[Version](admin, note.VersionsPath()+"?limit=1"), all)
	first := As[Page[Version]](admin.Get(note.VersionsPath() + "?limit=2").Is(200))
	agent.Rewrite(note, "4") // A new version must not shift the pages.
	next := "?limit=2&cursor=" + first.NextCursor
	Equal(t, "the last page", As[Page[Version]](admin.Get(note.VersionsPath()+next)), Page[Version]{Items: all[2:]})
	admin.Get(note.LogPath()+next).Is(422, "cursor")

	others := []Note{agent.NewNote("a"), agent.NewNote("b")}
	for _, doomed := range []Note{others[1], note, others[0]} {
		agent.Delete(doomed.Path()).Is(204)
	}
	deleted := AllPages[DeletedNote](admin, "/deleted-notes?limit=1")
	ids := Map(deleted, func(n DeletedNote) string { return n.ID })
	Equal(t, "the deleted", ids, []string{others[0].ID, note.ID, others[1].ID})
}

func agentsDeleteCanBeUndone(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	agent, peer := admin.NewAgent(), admin.NewAgent()
	note := agent.NewNote("good")
	good := admin.VersionOf(note)
	admin.Grant(note, peer.ID).Is(201)
	last := peer.Patch(note.Path(), Object{"title": "spoiled", "body": "bad"}).Is(200).Version()
	peer.Delete(note.Path()).Is(204)

	admin.Get(note.Path()).Is(404)
	admin.Grant(note, agent.ID).Is(404)
	admin.Delete(note.Path()).Is(404)
	Equal(t, "the notes", admin.NoteIDs(""), []string{})
	Equal(t, "the deleted", AllPages[DeletedNote](admin, "/deleted-notes?"), []DeletedNote{{
		ID:      note.ID,
		Title:   new("spoiled"),
		Version: last,
		Actor:   Actor{Type: "agent", ID: peer.ID},
		At:      admin.Log(note)[2].At,
	}})
	Equal(t, "its history", admin.Bodies(note), []string{"bad", "good"})
	Equal(t, "another organization's deleted", d.NewOrg(t).Admin.DeletedIDs(), []string{})

	admin.IfMatch(good).Restore(note, good).Is(412)
	restored := As[Note](admin.IfMatch(last).Restore(note, good).Is(200))
	note.UpdatedAt, note.Access = restored.UpdatedAt, []Rule{}
	Equal(t, "the note", []Note{restored, admin.Note(note)}, []Note{note, note})
	agent.Get(note.Path()).Is(404)
	Equal(t, "the notes of its creator", agent.NoteIDs(""), []string{})
	Equal(t, "the notes afterwards", admin.NoteIDs("order=created"), []string{note.ID})
	Equal(t, "the deleted afterwards", admin.DeletedIDs(), []string{})
	Equal(t, "its history afterwards", admin.Bodies(note), []string{"good", "bad", "good"})

	admin.Grant(note, agent.ID).Is(201)
	Equal(t, "the log", admin.Actions(note), []string{"granted", "granted", "note_deleted", "note_restored", "granted"})
}

func managersDeleteIsFinal(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	note := admin.NewNote("first")
	first := admin.VersionOf(note)
	admin.Rewrite(note, "second")
	admin.Delete(note.Path()).Is(204)
	for _, gone := range []Note{note, {ID: uuid.NewString()}} {
		admin.Get(gone.VersionsPath()).Is(404, "Note")
		admin.Get(gone.VersionPath(first)).Is(404, "Note")
		admin.Restore(gone, first).Is(404, "Note")
		admin.Delete(gone.VersionsPath()).Is(404, "Note")
	}
	Equal(t, "the deleted", admin.DeletedIDs(), []string{})
}

func erasureLeavesOnlyTheCurrentVersion(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	agent := admin.NewAgent()
	note := agent.NewNote("secret")
	secret := admin.VersionOf(note)
	agent.Rewrite(note, "redacted")
	for range 2 {
		admin.Delete(note.VersionsPath()).Is(204)
		Equal(t, "the history", admin.Bodies(note), []string{"redacted"})
		admin.Restore(note, secret).Is(404)
	}

	last := agent.Rewrite(note, "later")
	Equal(t, "the history goes on", admin.Bodies(note), []string{"later", "redacted"})
	agent.Delete(note.Path()).Is(204)
	admin.Delete(note.VersionsPath()).Is(204)
	admin.Restore(note, last).Is(404)
	Equal(t, "the deleted", admin.DeletedIDs(), []string{})
	erasures := Tally(Map(admin.AuditLog(), func(e LogEntry) string { return e.Action }))["history_erased"]
	Equal(t, "the erasures in the audit log", erasures, 2)
}
