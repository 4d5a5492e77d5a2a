package blackbox

import (
	"strings"
	"testing"

	"github.com/google/uuid"

	. "notegate/test/support/testkit"
)

var callerCases = []func(*testing.T, Deployment){everyCallerOnEveryRoute, forbiddenComesFirst, keyOutranksToken}

// The columns of the matrix. The last three are of another organization.
var callerNames = []string{
	"owner",
	"member",
	"admin",
	"editor",
	"reader",
	"ungranted",
	"anonymous",
	"other owner",
	"other admin",
	"other agent",
}

// matrix has the status that each caller gets. In a path, {identity_id},
// {agent_handle} and {key_id} are the editor's; in a body, SPARE has no grant.
var matrix = []struct {
	route, body string
	statuses    [10]int
}{
	{
		"POST /api/v1/notes/{note_id}/access",
		`{"identity_id":"SPARE"}`,
		[10]int{201, 201, 201, 403, 403, 403, 401, 404, 404, 403},
	},
	{
		"PATCH /api/v1/notes/{note_id}/access",
		`{"grant":[{"identity_id":"SPARE"}]}`,
		[10]int{200, 200, 200, 403, 403, 403, 401, 404, 404, 403},
	},
	{"GET /api/v1/notes/{note_id}/access", "", [10]int{200, 200, 200, 200, 200, 404, 401, 404, 404, 404}},
	{"GET /api/v1/notes/{note_id}/access/{identity_id}", "", [10]int{200, 200, 200, 200, 200, 404, 401, 404, 404, 404}},
	{"GET /api/v1/notes/{note_id}/access-log", "", [10]int{200, 200, 200, 403, 403, 403, 401, 404, 404, 403}},
	{
		"DELETE /api/v1/notes/{note_id}/access/{identity_id}",
		"",
		[10]int{204, 204, 204, 204, 403, 403, 401, 404, 404, 403},
	},
	{"POST /api/v1/notes", `{"body":"new"}`, [10]int{201, 201, 201, 201, 201, 201, 401, 201, 201, 201}},
	{"GET /api/v1/notes", "", [10]int{200, 200, 200, 200, 200, 200, 401, 200, 200, 200}},
	{"GET /api/v1/notes/{note_id}", "", [10]int{200, 200, 200, 200, 200, 404, 401, 404, 404, 404}},
	{"PATCH /api/v1/notes/{note_id}", `{"title":"new"}`, [10]int{200, 200, 200, 200, 403, 404, 401, 404, 404, 404}},
	{"DELETE /api/v1/notes/{note_id}", "", [10]int{204, 204, 204, 204, 403, 404, 401, 404, 404, 404}},
	{"POST /api/v1/identities", `{"agent_handle":"FRESH"}`, [10]int{201, 201, 201, 403, 403, 403, 401, 201, 201, 403}},
	{"GET /api/v1/identities", "", [10]int{200, 200, 200, 200, 200, 200, 401, 200, 200, 200}},
	{"GET /api/v1/identities/{agent_handle}", "", [10]int{200, 200, 200, 200, 404, 404, 401, 404, 404, 404}},
	{
		"PATCH /api/v1/identities/{agent_handle}",
		`{"description":"new"}`,
		[10]int{200, 200, 200, 403, 403, 403, 401, 404, 404, 403},
	},
	{"DELETE /api/v1/identities/{agent_handle}", "", [10]int{204, 204, 204, 403, 403, 403, 401, 404, 404, 403}},
	{
		"POST /api/v1/api-keys",
		`{"label":"new","scoped_identity_id":"SPARE"}`,
		[10]int{201, 201, 201, 403, 403, 403, 401, 404, 404, 403},
	},
	{"POST /api/v1/api-keys", `{"label":"new"}`, [10]int{201, 403, 403, 403, 403, 403, 401, 201, 403, 403}},
	{"GET /api/v1/api-keys", "", [10]int{200, 200, 200, 403, 403, 403, 401, 200, 200, 403}},
	{"DELETE /api/v1/api-keys/{key_id}", "", [10]int{204, 204, 204, 204, 403, 403, 401, 404, 404, 403}},
	{"GET /api/whoami", "", [10]int{200, 200, 200, 200, 200, 200, 401, 200, 200, 200}},
	{"GET /healthz", "", [10]int{200, 200, 200, 200, 200, 200, 200, 200, 200, 200}},
	{"GET /api/openapi.json", "", [10]int{200, 200, 200, 200, 200, 200, 200, 200, 200, 200}},
}

// scene is a note with an editor and a reader, and everybody who might call.
type scene struct {
	home, other                       Org
	editor, reader, ungranted, abroad Agent
	note                              Note
}

// reset replaces the note and the editor, which a call may have changed or removed.
func (s *scene) reset() {
	if s.note.ID != "" {
		s.home.Admin.Delete(s.note.Path())
	}
	if s.editor.Key() == "" || s.editor.Get("/api/whoami").Status != 200 {
		s.editor = s.home.Admin.NewAgent()
	}
	s.note = s.editor.NewNote("classified")
	s.home.Admin.Post(s.note.AccessPath(), Grant{IdentityID: s.reader.ID, Terms: Terms{Role: "reader"}}).Is(201)
}

func (s *scene) call(column int, route, body string) Reply {
	method, path, _ := strings.Cut(route, " ")
	fill := strings.NewReplacer("{note_id}", s.note.ID, "{identity_id}", s.editor.ID, "{agent_handle}", s.editor.Handle,
		"{key_id}", s.editor.KeyID, "SPARE", s.ungranted.ID, "FRESH", NewHandle())
	return []Client{
		s.home.Owner, s.home.Member, s.home.Admin, s.editor.Client, s.reader.Client, s.ungranted.Client,
		s.home.Admin.Anonymous(), s.other.Owner, s.other.Admin, s.abroad.Client,
	}[column].Do(method, fill.Replace(path), fill.Replace(body))
}

func (s *scene) state() string {
	return string(s.home.Admin.Get(s.note.Path()).Body) + string(s.editor.Get(s.editor.Path()).Body)
}

func everyCallerOnEveryRoute(t *testing.T, d Deployment) {
	s := scene{home: d.NewOrg(t), other: d.NewOrg(t)}
	s.reader, s.ungranted, s.abroad = s.home.Admin.NewAgent(), s.home.Admin.NewAgent(), s.other.Admin.NewAgent()
	s.reset()
	covered := map[string]bool{}
	for _, row := range matrix {
		covered[row.route] = true
		for column, want := range row.statuses {
			before, reply := s.state(), s.call(column, row.route, row.body)
			changed := s.state() != before
			outsider := column >= 5
			leaked := strings.Contains(string(reply.Body), "classified") ||
				strings.Contains(string(reply.Body), s.editor.ID)
			if reply.Status != want || changed && (want >= 400 || outsider) || leaked && outsider {
				t.Fatalf("%s: %v; want %d; changed: %v", callerNames[column], reply, want, changed)
			}
			if changed {
				s.reset()
			}
		}
	}
	for _, operation := range Operations() {
		if !covered[operation.Method+" "+operation.Pattern] {
			t.Errorf("%s %s is not in the matrix", operation.Method, operation.Pattern)
		}
	}
}

func forbiddenComesFirst(t *testing.T, d Deployment) {
	org := d.NewOrg(t)
	agent := org.Admin.NewAgent()
	for _, id := range []string{"not-an-id!", uuid.NewString()} {
		note := Note{ID: id}
		agent.Post(note.AccessPath(), "{broken").Is(403)
		agent.Patch(note.AccessPath(), "{broken").Is(403)
		agent.Get(note.LogPath() + "?limit=0").Is(403)
		agent.Delete(note.RulePath(id)).Is(403)
		agent.Patch("/identities/"+id, "{broken").Is(403)
		agent.Delete("/identities/" + id).Is(403)
		agent.Delete("/api-keys/" + id).Is(403)
		agent.Anonymous().Post(note.AccessPath(), "{broken").Is(401)
	}
	agent.Post("/identities", "{broken").Is(403)
	agent.Post("/api-keys", "{broken").Is(403)
	agent.Get("/api-keys?limit=0").Is(403)
	org.Admin.Post("/api-keys", `{"label": 7}`).Is(403, "admin role")
	org.Admin.Post("/api-keys", Object{"label": "meant for an agent", "identity_id": agent.ID}).
		Is(422, "scoped_identity_id")
}

func keyOutranksToken(t *testing.T, d Deployment) {
	org := d.NewOrg(t)
	org.Owner.With("X-API-Key", org.Admin.NewAgent().Key()).Get("/api-keys").Is(403)
	org.Owner.With("X-API-Key", "nonsense").Get("/api-keys").Is(401)
	org.Admin.With("Authorization", "Bearer nonsense").Get("/api-keys").Is(200)
}
