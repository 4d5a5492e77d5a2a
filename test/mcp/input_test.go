package mcp

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"notegate/internal/domain"
	. "notegate/test/support/testkit"
)

func TestBadArgumentsAreRefusedAndChangeNothing(t *testing.T) {
	t.Parallel()
	s := newScene(t)
	s.staysUnchanged(t)
	for _, bad := range []struct{ tool, arguments, sentence string }{
		{"create_note", `null`, "body is required"},
		{"create_note", `"text"`, "arguments must be an object"},
		{"create_note", `{"body": "a", "body": "b"}`, `"body" is repeated`},
		{"create_note", `{"Body": "a"}`, `Unknown field "Body": the fields are body, title`},
		{"create_note", `{"body": 7}`, "body must be a string"},
		{"create_note", `{"body": ""}`, "body must not be empty"},
		{"create_note", `{"body": "` + strings.Repeat("x", 100_001) + `"}`, "at most 100000 characters"},
		{"read_note", `{"note_id": "../access"}`, "note_id must be a UUID"},
		{"read_note", `{NOTE, "offset": -1}`, "offset must be a whole number"},
		{"read_note", `{NOTE, "length": 1.5}`, "length must be a whole number"},
		{"read_note", `{NOTE, "length": "ten"}`, "length must be a whole number"},
		{"edit_note", `{NOTE}`, "nothing to change"},
		{"edit_note", `{NOTE, "append": "a", "replace": {"old": "one", "new": ""}}`, "exclude each other"},
		{"edit_note", `{NOTE, "replace": {"old": "two", "new": ""}}`, "occurs 2 times"},
		{"edit_note", `{NOTE, "replace": {"old": "one"}}`, "replace.new is required"},
		{"edit_note", `{NOTE, "replace": {"old": "one", "new": "a", "new": "b"}}`, `"replace.new" is repeated`},
		{"edit_note", `{NOTE, "append": "a", "version": true}`, "version must be a string"},
		{"delete_note", `{NOTE, "revision": "7"}`, `Unknown field "revision"`},
		{"list_access", `{NOTE, "cursor": "made-up"}`, "leave it out"},
		{"revoke_access", `{NOTE, "identity": "?"}`, "identity must be an id or a handle"},
		{"revoke_access", `{NOTE, "identity": ""}`, "identity is required"},
		{"read_note", `{NOTE, "length": "null"}`, "length must be a whole number"},
		{"read_note", `{NOTE, "page": null}`, `Unknown field "page"`},
		{"edit_note", `{NOTE, "replace": {"old": "", "new": "a"}}`, "replace.old must not be empty"},
		{"edit_note", `{NOTE, "replace": {"old": "one", "new": null}}`, "replace.new must be a string"},
		{"edit_note", `{NOTE, "title": "a", "replace": {"old": "one", "old": ""}}`, "repeated"},
		{"edit_note", `{NOTE, "replace": "{\"old\": \"one\""}`, "replace must be an object"},
		{"edit_note", `{NOTE, "replace": "{\"old\": \"one\", \"new\": \"\\ud83d\"}"}`, "must be an object"},
		{"grant_access", `{NOTE, "identity": "someone", "role": "owner"}`, `"editor" or "reader"`},
		{"grant_access", `{NOTE, "identity": "someone", "expires_at": "2030-01-01T00:00:00"}`, "UTC offset"},
		{"search_notes", `{"query": "one", "cursor": "any"}`, "cursor goes only"},
		{"search_notes", `{"query": "` + strings.Repeat("x", 2000) + `"}`, "must have at most"},
	} {
		arguments := strings.Replace(bad.arguments, "NOTE", fmt.Sprintf(`"note_id": %q`, s.note.ID), 1)
		s.Admin.Tool(bad.tool, json.RawMessage(arguments)).Refuses(bad.sentence)
	}
	for _, tool := range s.Admin.ToolNames() {
		s.Admin.Tool(tool, Object{"organization_id": "another"}).Refuses(`Unknown field "organization_id"`)
	}
}

// errorOf returns the message of a JSON-RPC error.
func errorOf(reply Reply) string {
	return As[struct{ Error struct{ Message string } }](reply).Error.Message
}

func TestBadMessagesAreRefusedAndChangeNothing(t *testing.T) {
	t.Parallel()
	s := newScene(t)
	s.staysUnchanged(t)
	const create = `{"jsonrpc":"2.0","id":1,"method":"tools/call",` +
		`"params":{"name":"create_note","arguments":{"body":"text"}}}`
	with := func(old, replacement string) string { return strings.Replace(create, old, replacement, 1) }
	for _, bad := range []struct{ body, sentence string }{
		{"", "empty"},
		{create[:50], "not valid JSON"},
		{create + create, "not valid JSON"},
		{" [" + create + "]", "Batches are not supported"},
		{with(`"name"`, `"_meta":{"a":"`+strings.Repeat("a", 40_000)+`"},"name"`), "besides its arguments"},
		{with("text", "\xff"), "not valid text"},
		{with("text", `\ud83d`), "not valid text"},
		{with(`"id":1`, `"id":1,"method":"ping"`), `"method" is repeated`},
		{with(`"name"`, `"name":"read_note","name"`), `"name" is repeated`},
		{with(`"name"`, `"arguments":{},"name"`), `"arguments" is repeated`},
		{with(`"id":1,`, ""), "missing id"},
		{with("2.0", "1.0"), "JSON-RPC request"},
		{`{"jsonrpc":"2.0","id":1,"result":{}}`, "JSON-RPC request"},
	} {
		if message := errorOf(s.agent.MCP(bad.body).Is(400)); !strings.Contains(message, bad.sentence) {
			t.Errorf("%.200q gave %q, want %q", bad.body, message, bad.sentence)
		}
	}
	codeOf := func(body string) int { return As[struct{ Error struct{ Code int } }](s.agent.MCP(body)).Error.Code }
	Equal(t, "the codes for broken JSON and for a batch", Map([]string{"{", "[]"}, codeOf), []int{-32700, -32600})
	Equal(t, "the error", errorOf(s.agent.MCP(with("create_note", "burn"))), `unknown tool "burn"`)
	s.agent.MCP(create+strings.Repeat(" ", domain.MaxRequestBytes)).Is(413, "over the limit")
	s.agent.With("Content-Encoding", "gzip").MCP(create).Is(422, "Content-Encoding")
}

func TestNoReplyEchoesALargeRequest(t *testing.T) {
	t.Parallel()
	s := newScene(t)
	large := strings.Repeat("x", 20_000) // Small enough to reach the SDK.
	messages := []Object{
		{"jsonrpc": "2.0", "id": large, "method": "ping"},
		Message(large, Object{}),
		Message("tools/call", large),
		Message("tools/call", Object{"name": []string{large}}),
		Message("tools/list", Object{"cursor": large}),
		Message("resources/read", Object{"uri": large}),
		Message("prompts/get", Object{"name": large}),
		Message("subscriptions/listen", Object{"notifications": large}),
		Message("subscriptions/listen", Object{"notifications": Object{"resourceSubscriptions": []string{large}}}),
		Message("initialize", Object{"protocolVersion": large}),
		ToolCall(large, Object{}),
		ToolCall("read_note", Object{large: 1}),
		ToolCall("read_note", Object{"note_id": large}),
		ToolCall("edit_note", onNote(s.note, "replace", Object{"old": large, "new": ""})),
		ToolCall("edit_note", onNote(s.note, "append", large)),
		ToolCall("revoke_access", onNote(s.note, "identity", large)),
		ToolCall("create_note", Object{"body": large}),
	}
	for _, message := range messages {
		for _, reply := range []Reply{s.agent.MCP(message), sendInLatestRevision(s.agent.Client, message)} {
			if len(reply.Body) > 2048 {
				t.Errorf("%v, which has %d bytes", reply, len(reply.Body))
			}
		}
	}
}
