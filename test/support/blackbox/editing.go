package blackbox

import (
	"strings"
	"testing"

	. "notegate/test/support/testkit"
)

var editingCases = []func(*testing.T, Deployment){
	ifMatchTakesEveryForm,
	refusalsOutrankAStaleVersion,
	appendAndReplaceUseTheLatestText,
	repeatChangesNothing,
	idempotencyKeyIsItsCallersOwn,
	repeatIsNoWayBackIn,
}

func ifMatchTakesEveryForm(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	created := admin.Post("/notes", Object{"body": "first"}).Is(201)
	note, stale := As[Note](created), created.Version()
	Equal(t, "the ETag", admin.Get(note.Path()).Header.Get("ETag"), `"`+stale+`"`)
	admin.Grant(note, admin.NewIdentity().ID).Is(201)
	Equal(t, "the version after a grant", admin.VersionOf(note), stale)

	current := stale
	for _, form := range []string{`"V"`, `V`, `W/"V"`, `"1", W/"V" ,"2"`, `*`} {
		sent := strings.ReplaceAll(form, "V", current)
		next := admin.IfMatch(sent).Patch(note.Path(), Object{"body": "same"}).Is(200).Version()
		Equal(t, "whether a write keeps the version", next == current, false)
		current = next
	}
	for _, sent := range []string{stale, `"` + stale + `", "7"`, "0" + current, `""`, `"*"`} {
		admin.IfMatch(sent).Patch(note.Path(), Object{"body": "lost"}).Is(412, "read the note again")
		admin.IfMatch(sent).Patch(note.Path(), "{}").Is(412)
		admin.IfMatch(sent).Restore(note, stale).Is(412)
		admin.IfMatch(sent).Delete(note.Path()).Is(412)
	}
	Equal(t, "the version after the refusals", admin.VersionOf(note), current)
	admin.IfMatch(current).Delete(note.Path()).Is(204)
}

func refusalsOutrankAStaleVersion(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	note, reader, stranger := admin.NewNote("text"), admin.NewAgent(), admin.NewAgent()
	admin.Post(note.AccessPath(), Object{"identity_id": reader.ID, "role": "reader"}).Is(201)
	for status, caller := range map[int]Client{401: admin.Anonymous(), 403: reader.Client, 404: stranger.Client} {
		caller.IfMatch("1").Patch(note.Path(), Object{"replace": Object{"old": "absent", "new": ""}}).Is(status)
		caller.IfMatch("1").Delete(note.Path()).Is(status)
	}
}

func appendAndReplaceUseTheLatestText(t *testing.T, d Deployment) {
	agent := d.NewOrg(t).Admin.NewAgent()
	note := agent.NewNote("aaa")
	replace := func(old, with string) Reply {
		return agent.Patch(note.Path(), Object{"replace": Object{"old": old, "new": with}})
	}
	replace("aa", "b").Is(409, "2 times")
	replace("A", "b").Is(409, "0 times")
	replace("aaa", "").Is(422, "empty")

	appended := As[Note](agent.Patch(note.Path(), Object{"append": "\n é😀", "title": "both"}).Is(200))
	Equal(t, "title and body", []string{*appended.Title, appended.Body}, []string{"both", "aaa\n é😀"})
	Equal(t, "the body", As[Note](replace("a\n é", "$1").Is(200)).Body, "aa$1😀")

	agent.Patch(note.Path(), Object{"append": strings.Repeat("é", 99_996)}).Is(422, "100001")
	agent.Patch(note.Path(), Object{"append": strings.Repeat("é", 99_995)}).Is(200)
	replace("$1", "one more").Is(422, "100000")
}

func repeatChangesNothing(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	creating, editing := admin.Once("create"), admin.Once(strings.Repeat("k", 255))
	creating.Post("/notes", Object{"body": ""}).Is(422)
	created := creating.Post("/notes", Object{"body": "a"}).Is(201)
	note := As[Note](created)

	editing.IfMatch("1").Patch(note.Path(), Object{"append": "b"}).Is(412)
	editing = editing.IfMatch(created.Version())
	editing.Patch(note.Path(), Object{"append": "b"}).Is(200)
	latest := admin.Patch(note.Path(), Object{"append": "c"}).Is(200)
	for _, repeat := range []Reply{
		creating.Post("/notes", `{ "title": null, "body": "\u0061" }`).Is(201),
		editing.Patch(note.Path(), Object{"append": "b"}).Is(200),
		editing.IfMatch("").Patch(note.Path(), Object{"append": "b"}).Is(200),
	} {
		Equal(t, "a repeat's note", As[Note](repeat), As[Note](latest))
		Equal(t, "a repeat's version", repeat.Version(), latest.Version())
	}
	Equal(t, "the notes", admin.NoteIDs(""), []string{note.ID})

	creating.Post("/notes", Object{"body": "other"}).Is(422, "Idempotency-Key")
	creating.Patch(note.Path(), Object{"body": "a"}).Is(422, "Idempotency-Key")
	editing.IfMatch("").Patch(note.Path(), Object{"body": "b"}).Is(422, "Idempotency-Key")
	editing.IfMatch("").Patch(admin.NewNote("other").Path(), Object{"append": "b"}).Is(422, "Idempotency-Key")
	admin.Once(strings.Repeat("k", 256)).Post("/notes", Object{"body": "a"}).Is(422, "255")
	Equal(t, "the history", admin.Bodies(note), []string{"abc", "ab", "a"})
}

func idempotencyKeyIsItsCallersOwn(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	agent := admin.NewAgent()
	first := agent.Once("key").NewNote("text")
	Equal(t, "with the identity's next API key", admin.KeyFor(agent.Identity).Once("key").NewNote("text"), first)
	for _, other := range []Client{admin, admin.NewAgent().Client, d.NewOrg(t).Admin} {
		Equal(t, "whether another caller gets the same note", other.Once("key").NewNote("text").ID == first.ID, false)
	}
}

func repeatIsNoWayBackIn(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	agent := admin.NewAgent()
	note := agent.Once("create").NewNote("text")
	edit := func() Reply { return agent.Once("edit").Patch(note.Path(), Object{"append": "!"}) }
	edit().Is(200)

	admin.Patch(note.AccessPath(), Object{"grant": []Object{{"identity_id": agent.ID, "role": "reader"}}}).Is(200)
	Equal(t, "a reader's repeat", As[Note](edit().Is(200)).Body, "text!")
	admin.Delete(note.RulePath(agent.ID)).Is(204)
	edit().Is(404)
	agent.Once("create").Post("/notes", Object{"body": "text"}).Is(404)
	Equal(t, "who has access", admin.Grantees(note), []string{})

	admin.Delete(note.Path()).Is(204)
	agent.Once("create").Post("/notes", Object{"body": "text"}).Is(404)
	Equal(t, "the notes", admin.NoteIDs(""), []string{})
}
