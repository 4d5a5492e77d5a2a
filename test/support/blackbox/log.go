package blackbox

import (
	"testing"

	"github.com/google/uuid"

	. "notegate/test/support/testkit"
)

var logCases = []func(*testing.T, Deployment){logNamesEveryActor, logIsPagedByCursor, largestChangeFits}

func logNamesEveryActor(t *testing.T, d Deployment) {
	org := d.NewOrg(t)
	creator, reader := org.Admin.NewAgent(), org.Admin.NewIdentity()
	adminKeyID := As[Object](org.Admin.Get("/api/whoami").Is(200))["key_id"]
	note := creator.NewNote("text")
	org.Admin.Post(note.AccessPath(), Object{"identity_id": reader.ID, "role": "reader"}).Is(201)
	org.Member.Patch(note.AccessPath(), Object{"grant": []Grant{{IdentityID: reader.ID}}}).Is(200)
	org.Owner.Delete(reader.Path()).Is(204)
	creator.Delete(note.Path()).Is(204)

	Equal(
		t,
		"the log",
		Map(
			org.Admin.Log(note),
			func(e LogEntry) []any { return []any{e.Action, e.IdentityID, e.Role, e.Actor.Type, e.Actor.ID} },
		),
		[][]any{
			{"granted", creator.ID, "", "agent", creator.ID},
			{"granted", reader.ID, "reader", "admin_key", adminKeyID},
			{"changed", reader.ID, "", "human", "user_member"},
			{"revoked", reader.ID, "", "human", "user_owner"},
			{"note_deleted", "", "", "agent", creator.ID},
		},
	)
	org.Admin.Get(Note{ID: uuid.NewString()}.LogPath()).Is(404)
	d.NewOrg(t).Admin.Get(note.LogPath()).Is(404)
	Equal(t, "the log of a note that was never granted", len(org.Admin.Log(org.Admin.NewNote("text"))), 0)
}

func logIsPagedByCursor(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	note, identity := admin.NewNote("text"), admin.NewIdentity()
	for range 2 {
		admin.Grant(note, identity.ID).Is(201)
		admin.Delete(note.RulePath(identity.ID)).Is(204)
	}
	all := admin.Log(note)
	first := As[LogPage](admin.Get(note.LogPath() + "?limit=2").Is(200))
	admin.Grant(note, identity.ID).Is(201) // A new entry must not shift the pages.
	next := "?limit=2&cursor=" + first.NextCursor
	Equal(t, "the first page", first.Items, []LogEntry{all[3], all[2]})
	lastPage := As[LogPage](admin.Get(note.LogPath() + next).Is(200))
	Equal(t, "the last page", lastPage, LogPage{Items: []LogEntry{all[1], all[0]}})

	admin.Get(admin.NewNote("another").LogPath()+next).Is(422, "cursor")
	d.NewOrg(t).Admin.Get(note.LogPath()+next).Is(422, "cursor")
	admin.Get(note.LogPath()+next[:len(next)-1]).Is(422, "cursor")
}

func largestChangeFits(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	note, ids := admin.NewNote("text"), []string{}
	for range 24 {
		ids = append(ids, admin.NewIdentity().ID)
	}
	grants := Map(ids, func(id string) Grant { return Grant{IdentityID: id} })
	admin.Patch(note.AccessPath(), Object{"grant": grants, "revoke": []string{uuid.NewString()}}).Is(422, "at most 24")
	admin.Patch(note.AccessPath(), Object{"grant": grants}).Is(200)
	Equal(t, "the rules, in the order of the entries", admin.Grantees(note), ids)
}
