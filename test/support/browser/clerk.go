package browser

import (
	"encoding/json"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	. "notegate/test/support/testkit"
)

const (
	clerkUser    = "user_clerk"
	clerkSession = "sess_test"
)

// account is the one person whom the mock knows. A test sets it with PUT /account.
type account struct {
	Organizations      []string `json:"organizations"`
	ActiveOrganization string   `json:"activeOrganization"`
	SignedIn           bool     `json:"signedIn"`
	// MustChoose is Clerk's setting that keeps a session pending until it has an organization.
	MustChoose bool `json:"mustChoose"`
	// Issuer, if set, replaces the issuer in tokens.
	Issuer string `json:"issuer"`
}

// frontendAPI mocks as much of Clerk's Frontend API as the real SDK calls on the console's pages.
type frontendAPI struct {
	t      *testing.T
	issuer *Issuer

	mutex   sync.Mutex
	account account
}

// serveClerk adds the mock, and the SDK's packages from the folder that scripts/browser.sh fills.
func serveClerk(t *testing.T, routes *http.ServeMux, issuer *Issuer) {
	routes.HandleFunc("GET /npm/@clerk/{package}/dist/{file}", func(w http.ResponseWriter, r *http.Request) {
		name, _, _ := strings.Cut(r.PathValue("package"), "@")
		folder := filepath.Join(os.Getenv("CLERK_PACKAGES"), "@clerk")
		http.ServeFileFS(w, r, os.DirFS(folder), name+"/dist/"+r.PathValue("file"))
	})

	api := &frontendAPI{t: t, issuer: issuer}
	for pattern, answer := range map[string]func(*http.Request) Object{
		"PUT /account":                           api.setAccount,
		"POST /v1/dev_browser":                   func(*http.Request) Object { return Object{"id": "dvb_test"} },
		"/v1/environment":                        api.environment,
		"GET /v1/client":                         func(*http.Request) Object { return api.reply(api.client()) },
		"POST /v1/client/sign_ins":               api.signIn,
		"POST /v1/client/sessions":               api.signOut,
		"POST /v1/client/sessions/{id}/touch":    api.touch,
		"POST /v1/client/sessions/{id}/tokens":   api.mintToken,
		"GET /v1/me/organization_memberships":    func(*http.Request) Object { return api.page(api.memberships()) },
		"GET /v1/me/organization_invitations":    func(*http.Request) Object { return api.page([]Object{}) },
		"GET /v1/me/organization_suggestions":    func(*http.Request) Object { return api.page([]Object{}) },
		"GET /v1/organizations/{id}/memberships": api.members,
	} {
		routes.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			api.mutex.Lock()
			defer api.mutex.Unlock()
			w.Header().Set("Content-Type", "application/json")
			_ = json.NewEncoder(w).Encode(answer(r))
		})
	}
}

func (api *frontendAPI) setAccount(r *http.Request) Object {
	api.account = account{}
	if err := json.NewDecoder(r.Body).Decode(&api.account); err != nil {
		api.t.Error(err)
	}
	return Object{}
}

func (api *frontendAPI) environment(*http.Request) Object {
	off := Object{"enabled": false}
	email := Object{"enabled": true, "required": true, "used_for_first_factor": true}
	return Object{
		"auth_config":           Object{"single_session_mode": true},
		"display_config":        Object{"application_name": "Notegate", "instance_environment_type": "development"},
		"organization_settings": Object{"enabled": true, "force_organization_selection": api.account.MustChoose},
		"user_settings": Object{
			"attributes": Object{"email_address": email, "password": off, "passkey": off},
			"social":     Object{},
		},
	}
}

// signIn asks for no proof: how a person proves who they are is Clerk's business.
func (api *frontendAPI) signIn(*http.Request) Object {
	api.account.SignedIn = true
	return api.reply(Object{"id": "sia_test", "status": "complete", "created_session_id": clerkSession})
}

func (api *frontendAPI) signOut(*http.Request) Object {
	api.account.SignedIn = false
	return api.reply(api.client())
}

// touch is how the SDK changes the session's organization.
func (api *frontendAPI) touch(r *http.Request) Object {
	api.account.ActiveOrganization = r.FormValue("active_organization_id")
	return api.reply(api.session())
}

func (api *frontendAPI) mintToken(r *http.Request) Object {
	return api.token(r.FormValue("organization_id"))
}

func (api *frontendAPI) members(r *http.Request) Object {
	owner := membership(r.PathValue("id"))
	owner["public_user_data"] = Object{"user_id": "user_owner", "first_name": "Sample", "last_name": "<b>Owner</b>"}
	return api.page([]Object{owner})
}

// reply has the client's new state beside the response, as each of Clerk's replies does.
func (api *frontendAPI) reply(response Object) Object {
	return Object{"response": response, "client": api.client()}
}

func (api *frontendAPI) page(items []Object) Object {
	return api.reply(Object{"data": items, "total_count": len(items)})
}

func (api *frontendAPI) client() Object {
	client := Object{"object": "client", "id": "client_test", "sessions": []Object{}}
	if api.account.SignedIn {
		client["sessions"] = []Object{api.session()}
		client["last_active_session_id"] = clerkSession
	}
	return client
}

func (api *frontendAPI) session() Object {
	email := Object{"id": "idn_test", "email_address": "person@example.com", "linked_to": []Object{}}
	session := Object{
		"object": "session", "id": clerkSession, "status": "active",
		"expire_at":                   time.Now().Add(time.Hour).UnixMilli(),
		"last_active_organization_id": api.account.ActiveOrganization,
		"last_active_token":           api.token(api.account.ActiveOrganization),
		"public_user_data":            Object{"identifier": "person@example.com"},
		"user": Object{
			"object": "user", "id": clerkUser, "primary_email_address_id": "idn_test",
			"email_addresses": []Object{email}, "organization_memberships": api.memberships(),
		},
	}
	if api.isPending() {
		maps.Copy(session, Object{"status": "pending", "tasks": []Object{{"key": "choose-organization"}}})
	}
	return session
}

func (api *frontendAPI) isPending() bool {
	return api.account.MustChoose && api.account.ActiveOrganization == ""
}

func (api *frontendAPI) token(organization string) Object {
	claims := api.issuer.Claims(organization, clerkUser, "admin")
	claims["iat"] = time.Now().Unix()
	claims["exp"] = time.Now().Add(time.Minute).Unix()
	if organization == "" {
		delete(claims, "o")
	}
	if api.isPending() {
		claims["sts"] = "pending"
	}
	if api.account.Issuer != "" {
		claims["iss"] = api.account.Issuer
	}
	return Object{"object": "token", "jwt": Sign(api.t, "first", claims)}
}

func (api *frontendAPI) memberships() []Object {
	memberships := []Object{}
	for _, id := range api.account.Organizations {
		memberships = append(memberships, membership(id))
	}
	return memberships
}

func membership(organization string) Object {
	return Object{
		"id": "orgmem_" + organization, "role": "org:admin", "permissions": []string{},
		"organization": Object{"id": organization, "name": organization, "slug": organization},
	}
}
