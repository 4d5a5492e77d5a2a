// Package consistency tests the API under races, faults and cut-off work.
package consistency

import (
	"math/rand/v2"
	"testing"
	"time"

	"notegate/internal/table"
	"notegate/test/support/bulk"
	"notegate/test/support/fakedynamo"
	. "notegate/test/support/testkit"
)

// racing runs a test on the embedded store, and on a DynamoDB whose transactions take long enough to conflict.
func racing(t *testing.T, test func(*testing.T, *Watched, *rand.Rand)) {
	Seeded(t, 1, func(t *testing.T, random *rand.Rand) {
		t.Run("embedded", func(t *testing.T) { test(t, Watch(Embedded(t, t.TempDir())), random) })
		t.Run("dynamodb", func(t *testing.T) {
			dynamo := NewFakeDynamo(t)
			dynamo.Set(fakedynamo.Conditions{Hold: 5 * time.Millisecond})
			test(t, Watch(dynamo.Table), random)
		})
	})
}

// elsewhere returns the same caller on a server of its own, as each Lambda is.
func elsewhere(t *testing.T, data table.Table, caller Client) Client {
	caller.URL = Serve(t, data).URL
	return caller
}

func TestManyGrantsAtOnce(t *testing.T) {
	t.Parallel()
	racing(t, func(t *testing.T, data *Watched, _ *rand.Rand) {
		const n = 64
		org := Serve(t, data).NewOrg(t)
		load := bulk.NewLoader(t.Context(), org.Caller())
		ids, note := load.Identities(n+1), Note{ID: load.Note("text")}
		Must(t, load.CopyTo(data))
		admins := Map(ids, func(string) Client { return elsewhere(t, data, org.Admin) })

		equal := AtOnce(n, func(i int) int { return admins[i].Grant(note, ids[n]).Status })
		Equal(t, "equal grants", Tally(equal), map[int]int{201: 1, 409: n - 1})
		different := AtOnce(n, func(i int) int { return admins[i].Grant(note, ids[i]).Status })
		Equal(t, "different grants", Tally(different), map[int]int{201: n})
		revokes := AtOnce(n, func(i int) int { return admins[i].Delete(note.RulePath(ids[n])).Status })
		Equal(t, "equal revokes", Tally(revokes), map[int]int{204: 1, 404: n - 1})
		Equal(t, "the rules", len(org.Admin.Rules(note)), n)
		Equal(t, "the log", Tally(org.Admin.Actions(note)), map[string]int{"granted": n + 1, "revoked": 1})
	})
}

// These transactions share nothing but their check of the identity.
func TestOneIdentityIsGrantedManyNotesAtOnce(t *testing.T) {
	t.Parallel()
	racing(t, func(t *testing.T, data *Watched, _ *rand.Rand) {
		admin := Serve(t, data).NewOrg(t).Admin
		agent := admin.NewAgent()
		notes := Map(make([]int, 16), func(int) Note { return admin.NewNote("text") })
		statuses := Tally(AtOnce(len(notes), func(i int) int { return admin.Grant(notes[i], agent.ID).Status }))
		Equal(t, "the grants", statuses, map[int]int{201: len(notes)})
		Equal(t, "its notes", len(agent.NoteIDs("")), len(notes))
	})
}

func TestGrantAgainstDeletionLeavesNothing(t *testing.T) {
	t.Parallel()
	racing(t, func(t *testing.T, data *Watched, random *rand.Rand) {
		admin := Serve(t, data).NewOrg(t).Admin
		rival := elsewhere(t, data, admin)
		for round := range 24 {
			note, identity := admin.NewNote("text"), admin.NewIdentity()
			doomedPath, doomedID := note.Path(), note.ID
			if round%2 == 1 {
				doomedPath, doomedID = identity.Path(), identity.ID
			}
			var granted, deleted int
			race := []func(){
				func() { granted = admin.Grant(note, identity.ID).Status },
				func() { deleted = rival.Delete(doomedPath).Status },
			}
			// The first rounds force each into the other's gap between read and write.
			if round < 4 {
				data.BeforeNextWrite(race[1-round/2])
				race[round/2]()
			} else {
				delays := []int{random.IntN(2000), random.IntN(2000)}
				AtOnce(2, func(i int) bool {
					time.Sleep(time.Duration(delays[i]) * time.Microsecond)
					race[i]()
					return true
				})
			}
			if granted != 201 && granted != 404 || deleted != 204 {
				t.Fatalf("the grant gave %d and the delete %d", granted, deleted)
			}
			Equal(t, "what remains", data.Remains(t, doomedID), nil)
		}
	})
}

func TestAgentsWriteNeverLandsAfterItsAccessEnded(t *testing.T) {
	t.Parallel()
	racing(t, func(t *testing.T, data *Watched, _ *rand.Rand) {
		admin := Serve(t, data).NewOrg(t).Admin
		agent, rival := admin.NewAgent(), elsewhere(t, data, admin)
		for _, method := range []string{"PATCH", "DELETE"} {
			for status, change := range map[int]Object{
				404: {"revoke": []string{agent.ID}},
				403: {"grant": []Object{{"identity_id": agent.ID, "role": "reader"}}},
			} {
				note := agent.NewNote("before")
				data.BeforeNextWrite(func() { rival.Patch(note.AccessPath(), change) })
				agent.Do(method, note.Path(), Object{"body": "after"}).Is(status)
				Equal(t, "the body", admin.Note(note).Body, "before")
			}
		}

		note := agent.NewNote("before")
		data.BeforeNextWrite(func() { rival.Delete(agent.Path()) })
		agent.Post("/notes", Object{"body": "posthumous"}).Is(401)
		Equal(t, "what remains of the agent", data.Remains(t, agent.ID), nil)
		data.BeforeNextWrite(func() { rival.Delete(note.Path()) })
		admin.Patch(note.Path(), Object{"body": "revived"}).Is(404)
		Equal(t, "what remains of the note", data.Remains(t, note.ID), nil)
	})
}

func TestUpdatesOfTitleAndBodyBothSurvive(t *testing.T) {
	t.Parallel()
	racing(t, func(t *testing.T, data *Watched, _ *rand.Rand) {
		admin := Serve(t, data).NewOrg(t).Admin
		rival, note := elsewhere(t, data, admin), admin.NewNote("old")
		data.BeforeNextWrite(func() { rival.Patch(note.Path(), Object{"title": "new"}) })
		admin.Patch(note.Path(), Object{"body": "new"}).Is(200)
		Equal(t, "the title", admin.Note(note).Title, new("new"))

		for _, text := range []string{"one", "two", "three", "four"} {
			AtOnce(2, func(i int) Reply {
				return []Client{admin, rival}[i].Patch(note.Path(), Object{[]string{"title", "body"}[i]: text})
			})
			latest := admin.Note(note)
			Equal(t, "title and body", []string{*latest.Title, latest.Body}, []string{text, text})
		}
		data.BeforeNextWrite(func() { rival.Patch(note.Path(), Object{"title": "last"}) })
		admin.Delete(note.Path()).Is(204)
		Equal(t, "what remains", data.Remains(t, note.ID), nil)
	})
}

func TestKeyMintedDuringDeletionIsDead(t *testing.T) {
	t.Parallel()
	racing(t, func(t *testing.T, data *Watched, _ *rand.Rand) {
		admin := Serve(t, data).NewOrg(t).Admin
		rival, first, second := elsewhere(t, data, admin), admin.NewIdentity(), admin.NewIdentity()
		var minted Reply
		data.BeforeNextWrite(
			func() { minted = rival.Post("/api-keys", Object{"label": "late", "scoped_identity_id": first.ID}) },
		)
		admin.Delete(first.Path()).Is(204)
		admin.WithKey(As[Minted](minted.Is(201)).Key).Get("/notes").Is(401)

		data.BeforeNextWrite(func() { rival.Delete(second.Path()) })
		admin.Post("/api-keys", Object{"label": "late", "scoped_identity_id": second.ID}).Is(404)
	})
}

func TestChangeRestsOnWhatItRead(t *testing.T) {
	t.Parallel()
	racing(t, func(t *testing.T, data *Watched, _ *rand.Rand) {
		admin := Serve(t, data).NewOrg(t).Admin
		rival, note, identity := elsewhere(t, data, admin), admin.NewNote("text"), admin.NewIdentity()
		data.BeforeNextWrite(func() { rival.Grant(note, identity.ID) })
		admin.Patch(note.AccessPath(), Object{"revoke": []string{identity.ID}}).Is(200)
		Equal(t, "the log", admin.Actions(note), []string{"granted", "revoked"})

		admin.Grant(note, identity.ID).Is(201)
		data.BeforeNextWrite(func() { rival.Delete(note.RulePath(identity.ID)) })
		admin.Patch(note.AccessPath(), Object{"grant": []Grant{{IdentityID: identity.ID}}}).Is(200)
		Equal(t, "who has access", admin.Grantees(note), []string{identity.ID})

		other := Object{"grant": []Grant{{IdentityID: admin.NewIdentity().ID}}}
		data.BeforeNextWrite(func() { rival.Delete(note.RulePath(identity.ID)) })
		Equal(t, "the reply", As[[]Rule](admin.Patch(note.AccessPath(), other).Is(200)), admin.Rules(note))
	})
}

func TestRevokingAnExpiredGrantStopsAWriteThatRestsOnIt(t *testing.T) {
	t.Parallel()
	racing(t, func(t *testing.T, data *Watched, _ *rand.Rand) {
		server := Serve(t, data)
		admin := server.NewOrg(t).Admin
		note, agent, end := admin.NewNote("before"), admin.NewAgent(), server.Clock.Now().Add(time.Hour)
		admin.Post(note.AccessPath(), Grant{IdentityID: agent.ID, Terms: Terms{ExpiresAt: end}}).Is(201)
		data.BeforeNextWrite(func() {
			server.Clock.Set(end)
			admin.Patch(note.AccessPath(), Object{"revoke": []string{agent.ID}})
		})
		agent.Patch(note.Path(), Object{"body": "after"}).Is(404)
	})
}

func TestLogKeepsItsOrderWhenClocksDisagree(t *testing.T) {
	t.Parallel()
	racing(t, func(t *testing.T, data *Watched, _ *rand.Rand) {
		ahead := Serve(t, data)
		ahead.Clock.Advance(time.Minute)
		admin := ahead.NewOrg(t).Admin
		note, identity := admin.NewNote("text"), admin.NewIdentity()
		admin.Grant(note, identity.ID).Is(201)
		elsewhere(t, data, admin).Delete(note.RulePath(identity.ID)).Is(204)
		Equal(t, "the log", admin.Actions(note), []string{"granted", "revoked"})
	})
}
