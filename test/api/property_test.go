package api

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"notegate/internal/table"
	"notegate/internal/table/embedded"
	. "notegate/test/support/testkit"
)

func TestEveryViewOfAccessAgreesWithTheModel(t *testing.T) {
	Seeded(t, 2, func(t *testing.T, seeds *rand.Rand) {
		seed := seeds.Uint64()
		OnEachStore(t, func(t *testing.T, data table.Table) {
			w := newWorld(t, data, rand.New(rand.NewPCG(seed, 0)))
			operations := []func(*modelCaller){
				w.createNote,
				w.updateNote,
				w.updateNote,
				w.deleteNote,
				w.grant,
				w.grant,
				w.grant,
				w.grant,
				w.revoke,
				w.revoke,
				w.change,
				w.change,
				w.change,
				w.replaceIdentity,
				w.rename,
				w.replaceKey,
				w.passTime,
				w.passTime,
			}
			for step := 1; step <= 250; step++ {
				byAgent := w.random.IntN(3) == 0
				pick(w, operations)(mostly(w, w.callers, func(c *modelCaller) bool { return c.isAgent() == byAgent }))
				if step%25 == 0 {
					w.checkEverything()
				}
			}
			for _, status := range []int{200, 201, 204, 403, 404, 409} {
				if w.seen[status] == 0 {
					t.Errorf("no operation gave %d, so the run proves too little: %v", status, w.seen)
				}
			}
		})
	})
}

// world drives the server and the model side by side.
type world struct {
	t          *testing.T
	random     *rand.Rand
	data       table.Table
	clock      *Clock
	admins     map[string]Client
	callers    []*modelCaller
	identities []*modelIdentity
	notes      []*modelNote
	seen       map[int]int
}

func newWorld(t *testing.T, data table.Table, random *rand.Rand) *world {
	server := Serve(t, data)
	w := &world{t: t, random: random, data: data, clock: server.Clock, admins: map[string]Client{}, seen: map[int]int{}}
	w.clock.Advance(0)
	for range 2 {
		org := server.NewOrg(t)
		w.admins[org.ID] = org.Admin
		for _, manager := range []Client{org.Admin, org.Owner, org.Member} {
			w.callers = append(w.callers, &modelCaller{Client: manager, org: org.ID})
			w.addIdentity(org.ID)
			w.createNote(w.callers[len(w.callers)-1])
		}
	}
	return w
}

func pick[T any](w *world, items []T) T { return items[w.random.IntN(len(items))] }

// mostly picks among those that fit, and now and then among all.
func mostly[T any](w *world, items []T, fits func(T) bool) T {
	fitting := slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !fits(item) })
	if len(fitting) == 0 || w.random.IntN(8) == 0 {
		return pick(w, items)
	}
	return pick(w, fitting)
}

// did checks an operation's status, and says whether it was a success.
func (w *world) did(reply Reply, want int) bool {
	w.t.Helper()
	w.seen[want]++
	return reply.Is(want).Status < 300
}

func (w *world) newGrant(identity *modelIdentity) Grant {
	grant := Grant{IdentityID: identity.ID, Terms: Terms{Role: pick(w, []string{"", "", "reader"})}}
	if minutes := w.random.IntN(8); minutes < 4 {
		grant.ExpiresAt = w.clock.Now().Add(time.Duration(minutes+1) * time.Minute)
	}
	return grant
}

func (w *world) addIdentity(org string) {
	identity := &modelIdentity{Identity: w.admins[org].NewIdentity(), org: org}
	w.identities = append(w.identities, identity)
	w.addKey(identity)
}

func (w *world) addKey(identity *modelIdentity) {
	w.callers = append(
		w.callers,
		&modelCaller{
			Client:     w.admins[identity.org].KeyFor(identity.Identity).Client,
			org:        identity.org,
			identityID: identity.ID,
		},
	)
}

// bury marks an identity's callers dead, and forgets those that died earlier so that most callers are alive.
func (w *world) bury(identityID string) {
	w.callers = slices.DeleteFunc(w.callers, func(c *modelCaller) bool { return c.dead })
	for _, c := range w.callers {
		c.dead = c.identityID == identityID
	}
}

func (w *world) createNote(c *modelCaller) {
	if reply := c.Post("/notes", Object{"body": "text"}); w.did(reply, c.status(201, false, false)) {
		note := &modelNote{Note: As[Note](reply), org: c.org}
		if w.notes = append(w.notes, note); c.isAgent() {
			note.set(Grant{IdentityID: c.identityID})
		}
	}
}

func (w *world) updateNote(c *modelCaller) {
	note, body := mostly(w, w.notes, c.sees), fmt.Sprint("text ", w.random.Int())
	if w.did(c.Patch(note.Path(), Object{"body": body}), c.status(200, c.onlyReads(note), !c.sees(note))) {
		note.Body = body
		w.notes = append(slices.DeleteFunc(w.notes, func(n *modelNote) bool { return n == note }), note)
	}
}

func (w *world) deleteNote(c *modelCaller) {
	note := mostly(w, w.notes, c.sees)
	if w.did(c.Delete(note.Path()), c.status(204, c.onlyReads(note), !c.sees(note))) {
		note.deleted, note.grants = true, nil
		note.logged++
	}
}

func (w *world) grant(c *modelCaller) {
	note, identity := mostly(w, w.notes, c.reaches), mostly(w, w.identities, c.finds)
	if w.random.IntN(4) == 0 {
		note = mostly(w, w.notes, func(n *modelNote) bool { return n.grantTo(identity.ID) >= 0 })
	}
	grant, want := w.newGrant(identity), c.status(201, c.isAgent(), !c.reaches(note) || !c.finds(identity))
	if want == 201 && note.grantTo(identity.ID) >= 0 {
		want = 409
	}
	if w.did(c.Post(note.AccessPath(), grant), want) {
		note.set(grant)
	}
}

func (w *world) revoke(c *modelCaller) {
	note := mostly(w, w.notes, c.sees)
	identity := mostly(w, w.identities, func(i *modelIdentity) bool { return note.grantTo(i.ID) >= 0 })
	want := c.status(204, c.isAgent() && c.identityID != identity.ID, !c.reaches(note) || note.grantTo(identity.ID) < 0)
	if w.did(c.Delete(note.RulePath(identity.ID)), want) {
		note.drop(identity.ID)
	}
}

func (w *world) change(c *modelCaller) {
	note, grants, revokes := mostly(w, w.notes, c.reaches), []Grant{}, []string{}
	missing, named := !c.reaches(note), map[string]bool{}
	for range 3 {
		switch identity := mostly(w, w.identities, c.finds); {
		case named[identity.ID]:
		case w.random.IntN(3) == 0:
			revokes, named[identity.ID] = append(revokes, identity.ID), true
		default:
			grants, named[identity.ID] = append(grants, w.newGrant(identity)), true
			missing = missing || !c.finds(identity)
		}
	}
	if reply := c.Patch(
		note.AccessPath(),
		Object{"grant": grants, "revoke": revokes},
	); w.did(
		reply,
		c.status(200, c.isAgent(), missing),
	) {
		for _, identityID := range revokes {
			note.drop(identityID)
		}
		for _, grant := range grants {
			note.set(grant)
		}
		w.checkGrants("the reply to a change", grantsOf(As[[]Rule](reply)), note)
	}
}

func (w *world) replaceIdentity(c *modelCaller) {
	identity := mostly(w, w.identities, c.finds)
	if w.did(c.Delete(identity.Path()), c.status(204, c.isAgent(), !c.finds(identity))) {
		identity.deleted = true
		for _, note := range w.notes {
			note.drop(identity.ID)
		}
		w.bury(identity.ID)
		w.addIdentity(c.org)
	}
}

func (w *world) rename(c *modelCaller) {
	identity, handle := mostly(w, w.identities, c.finds), NewHandle()
	if w.did(c.Patch(identity.Path(), Object{"agent_handle": handle}), c.status(200, c.isAgent(), !c.finds(identity))) {
		identity.Handle = handle
	}
}

func (w *world) replaceKey(c *modelCaller) {
	keyID, _, _ := strings.Cut(c.Key(), ".")
	if c.isAgent() && w.did(c.Delete("/api-keys/"+keyID), c.status(204, false, false)) {
		w.bury(c.identityID)
		w.addKey(
			w.identities[slices.IndexFunc(w.identities, func(i *modelIdentity) bool { return i.ID == c.identityID })],
		)
	}
}

// passTime moves by whole minutes, and so often stops exactly on an expiry.
func (w *world) passTime(*modelCaller) {
	w.clock.Advance(time.Minute)
	for _, note := range w.notes {
		note.expire(w.clock.Now())
	}
	if file, ok := w.data.(*embedded.Table); ok && w.random.IntN(2) == 0 {
		Must(w.t, file.Tidy(w.clock.Now()))
	}
}

func grantsOf(rules []Rule) []Grant { return Map(rules, func(rule Rule) Grant { return rule.Grant }) }

func (w *world) checkGrants(what string, got []Grant, note *modelNote) {
	w.t.Helper()
	if !slices.Equal(got, note.grants) {
		w.t.Fatalf("%s of note %s:\n got %v\nwant %v", what, note.ID, got, note.grants)
	}
}

func (w *world) checkEverything() {
	for _, note := range w.notes {
		log := w.admins[note.org].Log(note.Note)
		w.checkGrants("the replayed log", replay(log, w.clock.Now()), note)
		if Equal(w.t, "the number of log entries", len(log), note.logged); !note.deleted {
			w.checkGrants("the list", grantsOf(w.admins[note.org].Rules(note.Note)), note)
		}
	}
	for _, c := range w.callers {
		if c.dead {
			c.Get("/notes").Is(401)
		} else {
			w.checkViewOf(c)
		}
	}
}

func (w *world) checkViewOf(c *modelCaller) {
	visible := []string{}
	for _, note := range slices.Backward(w.notes) {
		want := c.status(200, false, !c.sees(note))
		if reply := c.Get(note.Path()).Is(want); want == 200 {
			visible = append(visible, note.ID)
			Equal(w.t, "the body", As[Note](reply).Body, note.Body)
			w.checkGrants("the inline access", grantsOf(As[Note](reply).Access), note)
		}
		if c.isAgent() && note.org == c.org {
			w.admins[c.org].Get(note.RulePath(c.identityID)).Is(want)
		}
	}
	Equal(w.t, "the listing", c.NoteIDs("limit=200"), visible)
	Equal(w.t, "the search", c.NoteIDs("limit=200&q=TEXT"), visible)
	if c.isAgent() {
		Equal(w.t, "the listing by identity", w.admins[c.org].NoteIDs("limit=200&identity_id="+c.identityID), visible)
	}
}
