package blackbox

import (
	"compress/gzip"
	"encoding/binary"
	"errors"
	"io"
	"strings"
	"testing"
	"unicode/utf16"

	. "notegate/test/support/testkit"
)

var inputCases = []func(*testing.T, Deployment){
	badInputIsNamedAndChangesNothing,
	inputIsTakenAsClientsSendIt,
	namesWorkInAnyCase,
	compressedBodyIsRefusedAsSuch,
	inkboxOptionsThatAskForNothingAreAccepted,
	wrongRoutesAreExplained,
}

// badInput gets a 422 with the word in its detail. NOTE, ID and HANDLE exist.
var badInput = []struct{ route, body, word string }{
	{"POST /notes/NOTE/access", ``, "empty"},
	{"POST /notes/NOTE/access", `{"identity_id": "ID"`, "JSON"},
	{"POST /notes/NOTE/access", `{"identity_id": "ID"} {}`, "JSON"},
	{"POST /notes/NOTE/access", `["ID"]`, "object"},
	{"POST /notes/NOTE/access", `null`, "object"},
	{"POST /notes/NOTE/access", `{}`, "identity_id is required"},
	{"POST /notes/NOTE/access", `{"identity_id": null}`, "identity_id"},
	{"POST /notes/NOTE/access", `{"identity_id": 7}`, "identity_id"},
	{"POST /notes/NOTE/access", `{"identity_id": "{ID}"}`, "UUID"},
	{"POST /notes/NOTE/access", `{"Identity_ID": "ID"}`, "Identity_ID"},
	{"POST /notes/NOTE/access", `{"identity_id": "ID", "identity\u005fid": "ID"}`, "repeated"},
	{"POST /notes/NOTE/access", `{"identity_id": "ID", "expires": "2999-01-01T00:00:00Z"}`, `"expires"`},
	{"POST /notes/NOTE/access", `{"identity_id": "ID", "expires_at": "2001-01-01T00:00:00Z"}`, "future"},
	{"POST /notes/NOTE/access", `{"identity_id": "ID", "expires_at": "0001-01-01T00:00:00Z"}`, "future"},
	{"POST /notes/NOTE/access", `{"identity_id": "ID", "expires_at": "2999-01-01T00:00:00"}`, "offset"},
	{"POST /notes/NOTE/access", `{"identity_id": "ID", "expires_at": "9999-12-31T23:59:59-01:00"}`, "10000"},
	{"POST /notes/NOTE/access", `{"identity_id": "ID", "expires_at": ""}`, "expires_at"},
	{"POST /notes/NOTE/access", `{"identity_id": "ID", "expires_at": 32472144000}`, "expires_at"},
	{"POST /notes/NOTE/access", `{"identity_id": "ID", "role": "owner"}`, "role"},
	{"POST /notes/NOTE/access", `{"identity_id": "ID", "role": ""}`, "role"},
	{"POST /notes/nonsense/access", `{"identity_id": "ID"}`, "note_id"},
	{"PATCH /notes/NOTE/access", `{"grants": []}`, "grants"},
	{"PATCH /notes/NOTE/access", `{"grant": {"identity_id": "ID"}}`, "array"},
	{"PATCH /notes/NOTE/access", `{"grant": ["ID"]}`, "grant[0]"},
	{
		"PATCH /notes/NOTE/access",
		`{"grant": [{"identity_id": "ID", "expiresAt": "2999-01-01T00:00:00Z"}]}`,
		"grant[0].expiresAt",
	},
	{"PATCH /notes/NOTE/access", `{"grant": [{"identity_id": "ID", "role": "reader", "role": "editor"}]}`, "repeated"},
	{"PATCH /notes/NOTE/access", `{"grant": [{"identity_id": "ID", "expires_at": "2001-01-01T00:00:00Z"}]}`, "future"},
	{"PATCH /notes/NOTE/access", `{"grant": [{"identity_id": "ID"}], "revoke": ["ID"]}`, "twice"},
	{"PATCH /notes/NOTE/access", `{"revoke": ["ID", null]}`, "revoke[1]"},
	{"PATCH /notes/NOTE/access", `{"revoke": [` + strings.Repeat(`"ID",`, 24) + `"ID"]}`, "at most 24"},
	{"DELETE /notes/NOTE/access/nonsense", ``, "identity_id"},
	{"GET /notes/NOTE/access-log?cursor=nonsense", ``, "cursor"},
	{"GET /notes/NOTE/access-log?limit=201", ``, "limit"},
	{"POST /notes", `{"body": ""}`, "body"},
	{"POST /notes", `{"title": "only"}`, "body"},
	{"POST /notes", "{\"body\": \"caf\xe9\"}", "valid text"},
	{"POST /notes", `{"body": "\ud83d"}`, "valid text"},
	{"POST /notes", "\xff\xfe{\x00\x3d\xd8}\x00", "valid text"},
	{"POST /notes", `{"body": ` + strings.Repeat("[", 100_000), "JSON"},
	{"POST /notes", `{"body": [[["deep"]]]}`, "string"},
	{"PATCH /notes/NOTE", `{"body": null}`, "body"},
	{"PATCH /notes/NOTE", `{"title": "new", "status": "deleted"}`, "status"},
	{"PATCH /notes/NOTE", `{"body": "a", "append": "b"}`, "exclude"},
	{"PATCH /notes/NOTE", `{"append": "", "replace": {"old": "text", "new": "b"}}`, "exclude"},
	{"PATCH /notes/NOTE", `{"append": 7}`, "append"},
	{"PATCH /notes/NOTE", `{"replace": {"old": "", "new": "b"}}`, "replace.old"},
	{"PATCH /notes/NOTE", `{"replace": {"old": "ex"}}`, "replace.new is required"},
	{"PATCH /notes/NOTE", `{"replace": {"old": "ex", "new": "", "all": true}}`, "replace.all"},
	{"POST /notes/NOTE/restore", `{}`, "version"},
	{"POST /notes/NOTE/restore", `{"version": 7}`, "string"},
	{"GET /notes/NOTE/versions?cursor=nonsense", ``, "cursor"},
	{"GET /deleted-notes?limit=201", ``, "limit"},
	{"GET /audit-log?cursor=nonsense", ``, "cursor"},
	{"POST /access/check", `{}`, "checks"},
	{"POST /access/check", `{"checks": []}`, "1 to 100"},
	{"POST /access/check", `{"checks": [{"note_id": "NOTE"}]}`, "checks[0].identity_id"},
	{"GET /notes?limit=0", ``, "limit"},
	{"GET /notes?limit=1&limit=2", ``, "more than once"},
	{"GET /notes?offset=-1", ``, "offset"},
	{"GET /notes?order=oldest", ``, "order"},
	{"GET /notes?identity_id=", ``, "identity_id"},
	{"GET /notes?q=%E9", ``, "valid text"},
	{"GET /notes?q=100%", ``, "percent"},
	{"GET /notes?q=" + strings.Repeat("a", 201), ``, "200"},
	{"POST /identities", `{"agent_handle": "ab"}`, "agent_handle"},
	{"POST /identities", `{"agent_handle": "a--b"}`, "agent_handle"},
	{"POST /identities", `{"agent_handle": "abc-"}`, "agent_handle"},
	{"POST /identities", `{"agent_handle": "\u212aelvin"}`, "agent_handle"},
	{"POST /identities", `{"agent_handle": "` + strings.Repeat("a", 64) + `"}`, "agent_handle"},
	{"POST /identities", `{"agent_handle": "abc", "mailbox": {"email_local_part": "a"}}`, "mailbox is not offered"},
	{"POST /identities", `{"agent_handle": "abc", "imessage_enabled": true}`, "not offered"},
	{"POST /identities", `{"agent_handle": "abc", "phone_number": {}}`, "not offered"},
	{"POST /identities", `{"agent_handle": "abc", "vault_secret_ids": "*"}`, "not offered"},
	{"POST /identities", `{"agent_handle": "abc", "mail_box": {}}`, "mail_box"},
	{"PATCH /identities/HANDLE", `{"agent_handle": null}`, "agent_handle"},
	{"PATCH /identities/HANDLE", `{"description": "` + strings.Repeat("a", 4097) + `"}`, "description"},
	{"GET /identities/a%23b", ``, "agent_handle"},
	{"DELETE /identities/%2540HANDLE", ``, "agent_handle"},
	{"POST /api-keys", `{"label": ""}`, "label"},
	{"POST /api-keys", `{"label": "a", "scoped_identity": "ID"}`, "scoped_identity"},
	{"POST /api-keys", `{"label": "a", "scoped_identity_id": ""}`, "scoped_identity_id"},
	{"POST /api-keys", `{"label": "a", "expires_at": "2001-01-01T00:00:00Z"}`, "future"},
	{"DELETE /api-keys/ID", ``, "ApiKey_"},
}

func badInputIsNamedAndChangesNothing(t *testing.T, d Deployment) {
	owner := d.NewOrg(t).Owner
	note, identity := owner.NewNote("text"), owner.NewIdentity()
	state := func() []string {
		return Map(
			[]string{"/notes", "/identities", "/api-keys", note.LogPath()},
			func(path string) string { return string(owner.Get(path).Is(200).Body) },
		)
	}
	before := state()
	fill := strings.NewReplacer("NOTE", note.ID, "_ID", "_ID", "ID", identity.ID, "HANDLE", identity.Handle)
	for _, bad := range badInput {
		method, path, _ := strings.Cut(bad.route, " ")
		owner.Do(method, fill.Replace(path), fill.Replace(bad.body)).Is(422, bad.word)
	}
	owner.Post("/notes", strings.Repeat(" ", 2560<<10+1)).Is(413, "limit")
	Equal(t, "the organization", state(), before)
}

func inputIsTakenAsClientsSendIt(t *testing.T, d Deployment) {
	org := d.NewOrg(t)
	const sent = "{\r\n\t\"body\": \"café 😀\"\r\n}\r\n"
	inUTF16 := func(order binary.AppendByteOrder) (encoded []byte) {
		for _, unit := range utf16.Encode([]rune("\ufeff" + sent)) {
			encoded = order.AppendUint16(encoded, unit)
		}
		return encoded
	}
	little, big := string(inUTF16(binary.LittleEndian)), string(inUTF16(binary.BigEndian))
	for _, body := range []string{sent, "\ufeff" + sent, little, big} {
		for _, contentType := range []string{"", "application/x-www-form-urlencoded"} {
			stored := As[Note](org.Admin.With("Content-Type", contentType).Post("/notes", body).Is(201)).Body
			Equal(t, "the text", stored, "café 😀")
		}
	}

	nobody, token := org.Admin.Anonymous(), strings.TrimPrefix(org.Owner.Header.Get("Authorization"), "Bearer ")
	nobody.With("x-api-KEY", "  "+org.Admin.Key()+" ").Get("/api/whoami").Is(200)
	nobody.With("authorization", "bEARER  "+token).Get("/api/whoami").Is(200)

	note, identity := org.Admin.NewNote("text"), org.Admin.NewIdentity()
	shouted := Note{ID: strings.ToUpper(note.ID)}
	rule := As[Object](org.Admin.Post(shouted.AccessPath(), Object{
		"identity_id": strings.ToUpper(identity.ID),
		"role":        nil,
		"expires_at":  "2999-01-01 00:00:00.1234569-01:30",
	}).Is(201))
	fields := []any{rule["note_id"], rule["identity_id"], rule["expires_at"]}
	Equal(t, "the rule", fields, []any{note.ID, identity.ID, "2999-01-01T01:30:00.123456Z"})
	changed := org.Admin.Patch(
		note.AccessPath(),
		Object{"grant": []Object{{"identity_id": identity.ID, "expires_at": "2999-01-01t00:00:00.00001+0000"}}},
	)
	Equal(t, "an offset with no colon", As[[]Object](changed.Is(200))[0]["expires_at"], "2999-01-01T00:00:00.000010Z")
	// Inkbox's examples have ids of no UUID version.
	org.Admin.Grant(note, "b2c3d4e5-f6a7-8901-bcde-f12345678901").Is(404)
}

func namesWorkInAnyCase(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	older, newer := admin.NewNote("text"), admin.NewNote("text")
	admin.Rewrite(older, "touched")
	Equal(t, "by creation", admin.NoteIDs("order=CREATED"), []string{newer.ID, older.ID})
	for typed, shown := range map[string]string{"Reader": "reader", "EDITOR": ""} {
		granted := admin.Post(older.AccessPath(), Object{"identity_id": admin.NewIdentity().ID, "role": typed})
		Equal(t, typed, As[Rule](granted.Is(201)).Role, shown)
	}
}

func compressedBodyIsRefusedAsSuch(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	const body = `{"body": "text"}`
	var packed strings.Builder
	packer := gzip.NewWriter(&packed)
	_, err := io.WriteString(packer, body)
	Must(t, errors.Join(err, packer.Close()))
	admin.With("Content-Encoding", "gzip").Post("/notes", packed.String()).Is(422, "Content-Encoding")
	admin.With("Content-Encoding", "UTF-8").Post("/notes", body).Is(201)
}

func inkboxOptionsThatAskForNothingAreAccepted(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	for _, options := range []string{
		`"mailbox": {}`,
		`"mailbox": {"email_local_part": null, "sending_domain": null}, "tunnel": {}, "vault_secret_ids": []`,
		`"imessage_enabled": false, "contact_sharing_enabled": false, "claim_imessage_number": false`,
		`"mailbox": null, "phone_number": null, "imessage_enabled": null`,
	} {
		admin.Post("/identities", `{"agent_handle": "`+NewHandle()+`", `+options+`}`).Is(201)
	}
}

func wrongRoutesAreExplained(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	note := admin.NewNote("text")
	Equal(t, "Allow", admin.Do("PUT", note.AccessPath(), nil).Is(405).Header.Get("Allow"), "POST, PATCH, GET")
	admin.Delete(note.AccessPath() + "/").Is(405)
	for _, path := range []string{"/nothing", "/notes//", note.Path() + "/access//", note.Path() + "%2Faccess/x/y"} {
		admin.Get(path).Is(404, "route")
	}
}
