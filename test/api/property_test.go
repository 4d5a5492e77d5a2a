package api

import (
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
	t.Parallel()
	Seeded(t, 2, func(t *testing.T, seeds *rand.Rand) {
		seed := seeds.Uint64()
		OnEachStore(t, func(t *testing.T, data table.Table) {
			w := newWorld(t, data, rand.New(rand.NewPCG(seed, 0)))
			operations := []func(*modelCaller){
				w.createNote, w.updateNote, w.updateNote, w.updateNote, w.deleteNote, w.deleteNote,
				w.restore, w.restore, w.erase,
				w.grant, w.grant, w.grant, w.grant, w.revoke, w.revoke, w.change, w.change, w.change,
				w.move, w.move, w.createNote, w.replaceSpace,
				w.replaceIdentity, w.rename, w.replaceKey, w.passTime, w.passTime,
			}
			for step := 1; step <= 360; step++ {
				byAgent := w.random.IntN(3) == 0
				pick(w, operations)(mostly(w, w.callers, func(c *modelCaller) bool { return c.isAgent() == byAgent }))
				if step%30 == 0 {
					w.checkEverything()
				}
			}
			for _, status := range []int{200, 201, 204, 403, 404, 409, 412} {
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
	spaces     []*modelSpace
	seen       map[int]int
	// written is every version that there has been, of each note.
	written map[*modelNote][]modelVersion
}

func newWorld(t *testing.T, data table.Table, random *rand.Rand) *world {
	server := Serve(t, data)
	server.Store.KeepHistory(historyDays)
	w := &world{t: t, random: random, data: data, clock: server.Clock, admins: map[string]Client{}, seen: map[int]int{}}
	w.written = map[*modelNote][]modelVersion{}
	w.clock.Advance(0)
	for range 2 {
		org := server.NewOrg(t)
		w.admins[org.ID] = org.Admin
		w.addSpace(org.ID)
		w.addSpace(org.ID)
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
	if ticks := w.random.IntN(8); ticks < 4 {
		grant.ExpiresAt = w.clock.Now().Add(time.Duration(ticks+1) * tick)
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

// retireCallers marks an identity's callers dead, and forgets those that died earlier so that most callers are alive.
func (w *world) retireCallers(identityID string) {
	w.callers = slices.DeleteFunc(w.callers, func(c *modelCaller) bool { return c.dead })
	for _, c := range w.callers {
		c.dead = c.identityID == identityID
	}
}

func (w *world) grant(c *modelCaller) {
	on, identity := mostly(w, w.guarded(), c.reaches), mostly(w, w.identities, c.finds)
	if w.random.IntN(4) == 0 {
		on = mostly(w, w.guarded(), func(n *modelAccess) bool { return n.grantTo(identity.ID) >= 0 })
	}
	grant, want := w.newGrant(identity), c.status(201, c.isAgent(), !c.reaches(on) || !c.finds(identity))
	if want == 201 && on.grantTo(identity.ID) >= 0 {
		want = 409
	}
	if w.did(c.Post(on.path+"/access", grant), want) {
		on.set(grant)
	}
}

func (w *world) revoke(c *modelCaller) {
	on := mostly(w, w.guarded(), c.hasAccess)
	identity := mostly(w, w.identities, func(i *modelIdentity) bool { return on.rule(i.ID) != nil })
	want := c.status(204, c.isAgent() && c.identityID != identity.ID, !c.reaches(on) || on.rule(identity.ID) == nil)
	if want == 204 && on.space != nil && on.space.grantTo(identity.ID) >= 0 {
		want = 409
	}
	if w.did(c.Delete(on.path+"/access/"+identity.ID), want) {
		on.drop(identity.ID)
	}
}

func (w *world) change(c *modelCaller) {
	on, grants, revokes := mostly(w, w.guarded(), c.reaches), []Grant{}, []string{}
	missing, named := !c.reaches(on), map[string]bool{}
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
	reply := c.Patch(on.path+"/access", Object{"grant": grants, "revoke": revokes})
	if w.did(reply, c.status(200, c.isAgent(), missing)) {
		for _, identityID := range revokes {
			on.drop(identityID)
		}
		for _, grant := range grants {
			on.set(grant)
		}
		w.checkRules("the reply to a change", As[[]Rule](reply), on)
	}
}

func (w *world) replaceIdentity(c *modelCaller) {
	identity := mostly(w, w.identities, c.finds)
	if w.did(c.Delete(identity.Path()), c.status(204, c.isAgent(), !c.finds(identity))) {
		identity.deleted = true
		for _, on := range w.guarded() {
			on.drop(identity.ID)
		}
		w.retireCallers(identity.ID)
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
		w.retireCallers(c.identityID)
		w.addKey(
			w.identities[slices.IndexFunc(w.identities, func(i *modelIdentity) bool { return i.ID == c.identityID })],
		)
	}
}

// tick is the step of time, which so often stops exactly on an expiry.
const tick = 4 * time.Hour

func (w *world) passTime(*modelCaller) {
	w.clock.Advance(tick)
	for _, note := range w.notes {
		note.expire(w.clock.Now())
	}
	for _, space := range w.spaces {
		space.expireGrants(w.clock.Now())
	}
	if file, ok := w.data.(*embedded.Table); ok && w.random.IntN(2) == 0 {
		Must(w.t, file.Tidy(w.clock.Now()))
	}
}
