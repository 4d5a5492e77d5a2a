package blackbox

import (
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	. "notegate/test/support/testkit"
)

var accessCases = []func(*testing.T, Target){
	grantListRevoke, creatorHasAGrantLikeAnyOther, hiddenLooksLikeMissing, readerCannotWrite, changeIsAllOrNothing,
	badCredentialsAreDenied, endedCredentialsStopAtOnce, oneTrailingSlashIsAccepted, brokenTextIsRefused,
	preflightsNeedNoCredential, parallelGrants, sharedNoteLosesNothing,
}

func grantListRevoke(t *testing.T, admin Target) {
	note, agent, peer := admin.note(), admin.agent(), admin.identity()
	Equal(t, "a new note's rules", strings.TrimSpace(string(admin.Get(note.AccessPath()).Is(200).Body)), "[]")
	agent.Get(note.Path()).Is(404)
	agent.Grant(note, agent.ID).Is(403)

	granted := admin.Grant(note, agent.ID).Is(201)
	fields := slices.Sorted(maps.Keys(As[Object](granted)))
	Equal(t, "a plain grant's fields", fields, []string{"created_at", "id", "identity_id", "note_id"})
	rule := As[Rule](granted)
	Equal(t, "the rule's subjects", []string{rule.NoteID, rule.IdentityID}, []string{note.ID, agent.ID})
	admin.Grant(note, agent.ID).Is(409, "already")
	admin.Grant(note, uuid.NewString()).Is(404, "Identity")
	admin.Grant(Note{ID: uuid.NewString()}, agent.ID).Is(404, "Note")

	peerRule := As[Rule](admin.Grant(note, peer.ID).Is(201))
	Equal(t, "the rules, oldest first", agent.Rules(note), []Rule{rule, peerRule})
	Equal(t, "the inline rules", agent.Note(note).Access, []Rule{rule, peerRule})
	Equal(t, "one rule", As[Rule](agent.Get(note.RulePath(peer.ID)).Is(200)), peerRule)
	agent.Delete(note.RulePath(peer.ID)).Is(403)

	admin.Delete(note.RulePath(agent.ID)).Is(204)
	admin.Delete(note.RulePath(agent.ID)).Is(404)
	admin.Get(note.RulePath(agent.ID)).Is(404)
	agent.Get(note.AccessPath()).Is(404)
	Equal(t, "the log", admin.Actions(note), []string{"granted", "granted", "revoked"})
}

func creatorHasAGrantLikeAnyOther(t *testing.T, admin Target) {
	agent := admin.agent()
	revoked, givenUp := admin.noteBy(agent.Client), admin.noteBy(agent.Client)
	Equal(t, "the creator's grant", agent.Rules(revoked), revoked.Access)
	Equal(t, "its notes", agent.NoteIDs(""), []string{givenUp.ID, revoked.ID})

	admin.Delete(revoked.RulePath(agent.ID)).Is(204)
	agent.Delete(givenUp.RulePath(strings.ToUpper(agent.ID))).Is(204)
	agent.Get(revoked.Path()).Is(404)
	Equal(t, "its notes afterwards", agent.NoteIDs(""), []string{})
	Equal(t, "created_by", admin.Note(revoked).CreatedBy, agent.ID)
}

func hiddenLooksLikeMissing(t *testing.T, admin Target) {
	hidden, missing, agent, holder := admin.note(), Note{ID: uuid.NewString()}, admin.agent(), admin.identity()
	admin.Grant(hidden, holder.ID).Is(201)
	for _, call := range []func(Note) Reply{
		func(n Note) Reply { return agent.Get(n.Path()) },
		func(n Note) Reply { return agent.Patch(n.Path(), Object{"body": "changed"}) },
		func(n Note) Reply { return agent.Delete(n.Path()) },
		func(n Note) Reply { return agent.Get(n.AccessPath()) },
		func(n Note) Reply { return agent.Get(n.RulePath(holder.ID)) },
		func(n Note) Reply { return agent.Delete(n.RulePath(agent.ID)) },
	} {
		Equal(t, "the body", string(call(hidden).Is(404).Body), string(call(missing).Is(404).Body))
	}
	Equal(t, "another's notes", agent.NoteIDs("identity_id="+holder.ID), []string{})
	Equal(t, "the text", admin.Note(hidden).Body, hidden.Body)
}

func readerCannotWrite(t *testing.T, admin Target) {
	note, agent := admin.note(), admin.agent()
	until := time.Now().Add(time.Hour).Truncate(time.Second)
	terms := Terms{Role: "reader", ExpiresAt: until.In(time.FixedZone("", 5*3600+1800))}
	rule := As[Rule](admin.Post(note.AccessPath(), Grant{IdentityID: agent.ID, Terms: terms}).Is(201))
	Equal(t, "the terms", rule.Terms, Terms{Role: "reader", ExpiresAt: until.UTC()})
	agent.Get(note.Path()).Is(200)
	agent.Patch(note.Path(), Object{"body": "changed"}).Is(403, "reader")
	agent.Delete(note.Path()).Is(403, "reader")

	rule.Terms = Terms{}
	promoted := admin.Patch(note.AccessPath(), Object{"grant": []Object{{"identity_id": agent.ID, "role": "editor"}}}).
		Is(200)
	Equal(t, "the same rule with new terms", As[[]Rule](promoted), []Rule{rule})
	agent.Patch(note.Path(), Object{"body": "changed"}).Is(200)
	agent.Delete(note.Path()).Is(204)
	admin.Delete(note.VersionsPath()).Is(204)
	Equal(t, "the log of the deleted note", admin.Actions(note), []string{"granted", "changed", "note_deleted"})
}

func changeIsAllOrNothing(t *testing.T, admin Target) {
	note, from, to, unknown := admin.note(), admin.identity(), admin.identity(), uuid.NewString()
	admin.Grant(note, from.ID).Is(201)
	flawed := Object{"grant": []Grant{{IdentityID: to.ID}, {IdentityID: unknown}}, "revoke": []string{from.ID}}
	admin.Patch(note.AccessPath(), flawed).Is(404, unknown)
	Equal(t, "after a refused change", admin.Grantees(note), []string{from.ID})

	move := Object{"grant": []Grant{{IdentityID: to.ID}}, "revoke": []string{from.ID, unknown}}
	moved := As[[]Rule](admin.Patch(note.AccessPath(), move).Is(200))
	Equal(t, "the reply to a repeat", As[[]Rule](admin.Patch(note.AccessPath(), move).Is(200)), moved)
	Equal(t, "the rules", admin.Rules(note), moved)
	Equal(t, "who has access", admin.Grantees(note), []string{to.ID})
	Equal(t, "the log", admin.Actions(note), []string{"granted", "revoked", "granted"})
}

func badCredentialsAreDenied(_ *testing.T, admin Target) {
	note := admin.note()
	id, secret, _ := strings.Cut(admin.Key(), ".")
	for _, caller := range []Client{
		admin.Anonymous(),
		admin.WithKey("nonsense"),
		admin.WithKey(id),
		admin.WithKey(id + "." + strings.Repeat("A", len(secret))),
		admin.WithKey("ApiKey_" + uuid.NewString() + "." + secret),
		admin.WithToken("not.a.token"),
		admin.WithToken(id + "." + strings.Repeat("A", len(secret))),
	} {
		admin.denies(caller, note.AccessPath())
	}
	admin.denies(admin.Anonymous(), "/notes/")
	admin.WithToken(admin.Key()).Get(note.AccessPath()).Is(200)
	for _, open := range []string{"/healthz", "/api/openapi.json"} {
		admin.Anonymous().Get(open).Is(200)
		admin.Anonymous().Do("HEAD", open, nil).Is(200)
	}
}

func endedCredentialsStopAtOnce(t *testing.T, admin Target) {
	note, agent := admin.note(), admin.agent()
	second := admin.KeyFor(agent.Identity)
	admin.Grant(note, agent.ID).Is(201)
	agent.Get(note.Path()).Is(200)
	admin.Delete("/api-keys/" + agent.KeyID).Is(204)
	admin.denies(agent.Client, note.Path())

	second.Get(note.Path()).Is(200)
	admin.Delete(agent.Path()).Is(204)
	admin.denies(second.Client, note.Path())
	Equal(t, "who has access", admin.Grantees(note), []string{})
}

func oneTrailingSlashIsAccepted(_ *testing.T, admin Target) {
	note, handle := admin.note(), NewHandle()
	admin.removeLater("/identities/" + handle)
	identity := As[Identity](admin.Post("/identities/", Object{"agent_handle": handle}).Is(201))
	// With no Content-Type, which the gateway passes on in base64.
	admin.Post(note.AccessPath()+"/", `{"identity_id": "`+identity.ID+`"}`).Is(201)
	for _, path := range []string{
		"/identities/?limit=1", "/notes/?limit=1", note.Path() + "/", note.AccessPath() + "/", "/api/whoami/",
	} {
		admin.Get(path).Is(200)
	}
	admin.Delete(note.RulePath(identity.ID) + "/").Is(204)
}

// Under this Content-Type the gateway decodes the body before a function sees it.
func brokenTextIsRefused(t *testing.T, admin Target) {
	note, marked := admin.note(), admin.With("Content-Type", "application/json")
	reply, err := marked.Try("PATCH", note.Path(), "{\"body\": \"caf\xe9\"}")
	// sam local itself fails on such bytes.
	if Must(t, err); !admin.SAMLocal || reply.Status != 502 {
		reply.Is(422, "valid text")
	}
	Equal(t, "the text", admin.Note(note).Body, note.Body)
	stored := As[Note](marked.Patch(note.Path(), "{\"body\": \"\ufffd\"}").Is(200)).Body
	Equal(t, "a U+FFFD that was sent", stored, "\ufffd")
}

func preflightsNeedNoCredential(t *testing.T, admin Target) {
	preflight := func(origin string) (reply Reply, allowed bool) {
		reply, err := admin.Anonymous().With("Origin", origin).With("Access-Control-Request-Method", "PATCH").
			With("Access-Control-Request-Headers", "authorization,content-type").
			Try("OPTIONS", "/notes/"+uuid.NewString()+"/access", nil)
		Must(t, err)
		return reply, slices.Contains([]string{origin, "*"}, reply.Header.Get("Access-Control-Allow-Origin"))
	}
	reply, allowed := preflight("https://stranger.invalid")
	Equal(t, "whether an unlisted origin is allowed", allowed, false)
	if admin.Origin != "" {
		reply, allowed = preflight(admin.Origin)
		mayPatch := allowed && strings.Contains(reply.Header.Get("Access-Control-Allow-Methods"), "PATCH")
		Equal(t, "whether the listed origin may send PATCH", mayPatch, true)
	}
	if reply.Status != 200 {
		reply.Is(204)
	}
}

// The gateway must pass If-Match, Idempotency-Key and ETag on.
func sharedNoteLosesNothing(t *testing.T, admin Target) {
	agent := admin.agent()
	note := admin.noteBy(agent.Client)
	first := agent.VersionOf(note)
	for range 2 {
		agent.Once(note.ID).IfMatch(first).Patch(note.Path(), Object{"append": "!"}).Is(200)
	}
	agent.IfMatch(first).Delete(note.Path()).Is(412)
	agent.Delete(note.Path()).Is(204)
	admin.Restore(note, first).Is(200)
	Equal(t, "the history", admin.Bodies(note), []string{note.Body, note.Body + "!", note.Body})
}

// parallelGrants stays under the ten concurrent Lambdas of a new AWS account.
func parallelGrants(t *testing.T, admin Target) {
	const n = 4
	note, identities := admin.note(), []Identity{}
	for range n + 1 {
		identities = append(identities, admin.identity())
	}
	same := AtOnce(n, func(int) int { return admin.Grant(note, identities[n].ID).Status })
	Equal(t, "equal grants", Tally(same), map[int]int{201: 1, 409: n - 1})
	different := AtOnce(n, func(i int) int { return admin.Grant(note, identities[i].ID).Status })
	Equal(t, "different grants", Tally(different), map[int]int{201: n})
	Equal(t, "rules and log entries", []int{len(admin.Rules(note)), len(admin.Log(note))}, []int{n + 1, n + 1})
}
