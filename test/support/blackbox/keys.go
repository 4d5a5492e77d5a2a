package blackbox

import (
	"regexp"
	"strings"
	"testing"

	. "notegate/test/support/testkit"
)

var keyCases = []func(*testing.T, Deployment){
	keyLifeCycle,
	keyReadsAndRevokesItself,
	keysAreFoundByIDNameAndHolder,
	whoamiDescribesEachCaller,
}

func keysAreFoundByIDNameAndHolder(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	holder, other := admin.NewIdentity(), admin.NewIdentity()
	mint := func(label string, identity Identity) string {
		body := Object{"label": label, "scoped_identity_id": identity.ID}
		return As[Minted](admin.Post("/api-keys", body).Is(201)).Record.ID
	}
	laptop, server, spare := mint("My Laptop", holder), mint("The server", holder), mint("Spare laptop", other)
	admin.Delete("/api-keys/" + laptop).Is(204)
	strangers, _, _ := strings.Cut(d.NewOrg(t).Admin.Key(), ".")

	for query, want := range map[string][]string{
		"ids=" + laptop + "," + strangers + "," + spare: {spare, laptop},
		"scoped_identity_id=" + holder.ID:               {server, laptop},
		"scoped_identity_id=" + holder.ID + "&offset=1": {laptop},
		"scoped_identity_id=" + holder.ID + "&q=laptop": {laptop},
		"q=laptop":          {spare, laptop},
		"q=laptop&limit=1":  {spare},
		"q=" + other.Handle: {spare},
		"q=" + server:       {server},
		"offset=1&limit=2":  {server, laptop},
	} {
		records := As[[]struct{ ID string }](admin.Get("/api-keys?" + query).Is(200))
		Equal(t, query, Map(records, func(record struct{ ID string }) string { return record.ID }), want)
	}
	admin.Get("/api-keys?ids="+server+".secret").Is(422, "without the secret")
}

func keyLifeCycle(t *testing.T, d Deployment) {
	org := d.NewOrg(t)
	minted := As[Minted](
		org.Owner.Post("/api-keys", Object{"label": "deploys", "expires_at": "2999-01-01T02:00:00+02:00"}).Is(201),
	)
	if !regexp.MustCompile(`^ApiKey_[0-9a-f-]{36}\.[\w-]{43}$`).MatchString(minted.Key) ||
		!strings.HasPrefix(minted.Key, minted.Record.ID+".") {
		t.Fatalf("the key %s has the wrong form", minted.Record.ID)
	}
	holder := org.Admin.WithKey(minted.Key)
	Equal(t, "created_by", holder.NewNote("text").CreatedBy, minted.Record.ID)

	newest := func(fields ...string) []any {
		listed := org.Admin.Get("/api-keys").Is(200)
		if _, secret, _ := strings.Cut(minted.Key, "."); strings.Contains(string(listed.Body), secret) {
			t.Error("the list shows a secret")
		}
		record := As[[]Object](listed)[0]
		return Map(fields, func(field string) any { return record[field] })
	}
	Equal(
		t,
		"the record",
		newest("id", "status", "created_by", "scoped_identity_id", "last4", "expires_at", "revoked_at"),
		[]any{
			minted.Record.ID,
			"active",
			"user_owner",
			nil,
			minted.Key[len(minted.Key)-4:],
			"2999-01-01T00:00:00Z",
			nil,
		},
	)

	org.Admin.Delete("/api-keys/" + minted.Record.ID).Is(204)
	holder.Get("/notes").Is(401)
	revoked := newest("status", "revoked_at", "updated_at")
	Equal(t, "the revoked record", revoked, []any{"revoked", revoked[2], revoked[2]})
	org.Admin.Delete("/api-keys/" + minted.Record.ID).Is(204)
	Equal(t, "after revoking again", newest("status", "revoked_at", "updated_at"), revoked)
}

func keyReadsAndRevokesItself(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	agent := admin.NewAgent()
	newest := func() Object { return As[[]Object](admin.Get("/api-keys").Is(200))[0] }
	Equal(t, "its scope", As[Object](agent.Get("/api/whoami").Is(200))["scope"], any("agent_identity:"+agent.ID))
	Equal(t, "an admin key's scope", As[Object](admin.Get("/api/whoami").Is(200))["scope"], nil)
	Equal(t, "its record", As[Object](agent.Get("/api-keys/self").Is(200)), newest())

	revoked := As[Object](admin.WithToken(agent.Key()).Post("/api-keys/self/revoke", nil).Is(200))
	Equal(t, "its revoked record", revoked, newest())
	Equal(t, "its status", revoked["status"], "revoked")
	admin.WithToken(agent.Key()).Get("/api-keys/self").Is(401)
}

func whoamiDescribesEachCaller(t *testing.T, d Deployment) {
	org := d.NewOrg(t)
	agent := org.Admin.NewAgent()
	for _, caller := range []struct {
		Client
		want Object
	}{
		{org.Owner, Object{"auth_type": "jwt", "auth_subtype": "clerk", "user_id": "user_owner", "org_role": "admin"}},
		{org.Member, Object{"auth_type": "jwt", "user_id": "user_member", "org_role": "member"}},
		{org.Admin, Object{"auth_type": "api_key", "auth_subtype": "api_key.admin_scoped", "label": "bootstrap"}},
		{agent.Client, Object{
			"auth_subtype": "api_key.agent_scoped.claimed", "key_id": agent.KeyID, "scoped_identity_id": agent.ID,
		}},
	} {
		got := As[Object](caller.Get("/api/whoami").Is(200))
		caller.want["organization_id"] = org.ID
		for field, want := range caller.want {
			Equal(t, field, got[field], want)
		}
	}
}
