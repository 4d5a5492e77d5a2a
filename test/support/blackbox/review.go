package blackbox

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"

	. "notegate/test/support/testkit"
)

var reviewCases = []func(*testing.T, Deployment){
	manyChecksAtOnce,
	auditLogHasEveryEvent,
	auditLogIsPagedInsideATransaction,
}

func manyChecksAtOnce(t *testing.T, d Deployment) {
	admin, abroad := d.NewOrg(t).Admin, d.NewOrg(t).Admin.NewAgent()
	agent, peer := admin.NewAgent(), admin.NewAgent()
	own, others, deleted := agent.NewNote("text"), peer.NewNote("text"), agent.NewNote("text")
	agent.Delete(deleted.Path()).Is(204)
	allowed := Check{NoteID: own.ID, IdentityID: agent.ID}
	refused := []Check{
		{NoteID: others.ID, IdentityID: agent.ID},
		{NoteID: deleted.ID, IdentityID: agent.ID},
		{NoteID: uuid.NewString(), IdentityID: agent.ID},
	}
	yes := Verdict{Check: allowed, Allowed: true, Rule: &own.Access[0]}
	want := append(Map(refused, func(check Check) Verdict { return Verdict{Check: check} }), yes, yes)
	shouted := Check{NoteID: strings.ToUpper(own.ID), IdentityID: strings.ToUpper(agent.ID)}
	for _, caller := range []Client{admin, agent.Client} {
		Equal(t, "the verdicts", caller.Verdicts(append(refused, allowed, shouted)), want)
	}

	foreign := Check{NoteID: abroad.NewNote("text").ID, IdentityID: abroad.ID}
	Equal(t, "another organization's", admin.Verdicts([]Check{foreign}), []Verdict{{Check: foreign}})
	agent.Post("/access/check", Object{"checks": []Check{allowed, {NoteID: own.ID, IdentityID: peer.ID}}}).Is(403)
	Equal(t, "the most checks", len(admin.Verdicts(slices.Repeat([]Check{allowed}, 100))), 100)
	admin.Post("/access/check", Object{"checks": slices.Repeat([]Check{allowed}, 101)}).Is(422, "100")
}

func auditLogHasEveryEvent(t *testing.T, d Deployment) {
	org := d.NewOrg(t)
	agent := org.Owner.NewAgent()
	spare := org.Member.KeyFor(agent.Identity)
	spare.Post("/api-keys/self/revoke", nil).Is(200)
	org.Owner.Delete("/api-keys/" + spare.KeyID).Is(204)
	note := agent.NewNote("text")
	org.Owner.Grant(note, agent.ID).Is(409)
	org.Owner.Patch(note.AccessPath(), Object{"grant": []Object{{"identity_id": agent.ID, "role": "reader"}}}).Is(200)
	org.Owner.Patch(agent.Path(), Object{"description": "no event"}).Is(200)
	org.Owner.Patch(agent.Path(), Object{"agent_handle": "renamed"}).Is(200)
	org.Member.Delete("/identities/renamed").Is(204)

	adminKeyID, _, _ := strings.Cut(org.Admin.Key(), ".")
	events := org.Admin.AuditLog()
	told := Map(events, func(e LogEntry) []string {
		return []string{e.Action, e.Actor.ID, e.NoteID, e.IdentityID, e.KeyID, e.Handle, e.Role}
	})
	Equal(t, "the events", told, [][]string{
		{"key_minted", "bootstrap", "", "", adminKeyID, "", ""},
		{"identity_created", "user_owner", "", agent.ID, "", agent.Handle, ""},
		{"key_minted", "user_owner", "", agent.ID, agent.KeyID, "", ""},
		{"key_minted", "user_member", "", agent.ID, spare.KeyID, "", ""},
		{"key_revoked", agent.ID, "", agent.ID, spare.KeyID, "", ""},
		{"granted", agent.ID, note.ID, agent.ID, "", "", ""},
		{"changed", "user_owner", note.ID, agent.ID, "", "", "reader"},
		{"identity_renamed", "user_owner", "", agent.ID, "", "renamed", ""},
		{"key_revoked", "user_member", "", agent.ID, agent.KeyID, "", ""},
		{"identity_deleted", "user_member", "", agent.ID, "", "renamed", ""},
		{"revoked", "user_member", note.ID, agent.ID, "", "", ""},
	})
	Equal(t, "the first actor's type", events[0].Actor.Type, "bootstrap")
	ofTheNote := slices.DeleteFunc(events, func(e LogEntry) bool { return e.NoteID != note.ID })
	Equal(t, "the note's events", ofTheNote, org.Admin.Log(note))
}

func auditLogIsPagedInsideATransaction(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	grants := Map(make([]int, 5), func(int) Grant { return Grant{IdentityID: admin.NewIdentity().ID} })
	admin.Patch(admin.NewNote("text").AccessPath(), Object{"grant": grants}).Is(200)
	all := AllPages[LogEntry](admin, "/audit-log?")
	Equal(t, "the number of events", len(all), 11)
	for _, limit := range []string{"1", "2", "5", "11"} {
		Equal(t, "in pages of "+limit, AllPages[LogEntry](admin, "/audit-log?limit="+limit), all)
	}
	Equal(t, "the cursor after a full last page", As[LogPage](admin.Get("/audit-log?limit=11")).NextCursor, "")

	cursor := As[LogPage](admin.Get("/audit-log?limit=1")).NextCursor
	d.NewOrg(t).Admin.Get("/audit-log?cursor="+cursor).Is(422, "cursor")
	admin.Get("/deleted-notes?cursor="+cursor).Is(422, "cursor")
}
