package mcp

import (
	"fmt"
	"maps"
	"net/http/httputil"
	"net/url"
	"strings"
	"testing"

	"notegate/internal/httpapi"
	"notegate/internal/mcpapi"
	. "notegate/test/support/testkit"
)

// sendInLatestRevision adds what revision 2026-07-28 asks of every request, in place of a handshake.
func sendInLatestRevision(c Client, message Object) Reply {
	const revision = "2026-07-28"
	c = c.With("Mcp-Protocol-Version", revision).With("Mcp-Method", message["method"].(string))
	params, isObject := message["params"].(Object)
	if !isObject {
		return c.MCP(message)
	}
	params = maps.Clone(params)
	params["_meta"] = Object{
		"io.modelcontextprotocol/protocolVersion":    revision,
		"io.modelcontextprotocol/clientCapabilities": Object{},
	}
	message = maps.Clone(message)
	message["params"] = params
	return c.With("Mcp-Name", fmt.Sprint(params["name"])).MCP(message)
}

func TestListeningEndsAtOnce(t *testing.T) {
	t.Parallel()
	s := newScene(t)
	listen := Message("subscriptions/listen", Object{"notifications": Object{"toolsListChanged": true}})
	discovered := As[struct{ Result Object }](
		sendInLatestRevision(s.agent.Client, Message("server/discover", Object{})),
	)
	Equal[any](t, "the capabilities", discovered.Result["capabilities"], Object{"tools": Object{}})

	for _, reply := range []Reply{s.agent.MCP(listen), sendInLatestRevision(s.agent.Client, listen)} {
		Equal(t, "the stream has its last message", strings.Contains(string(reply.Is(200).Body), `"result"`), true)
	}
}

func TestUndeclaredMethodsAreNotFound(t *testing.T) {
	t.Parallel()
	s := newScene(t)
	for method := range strings.FieldsSeq("prompts/list resources/list logging/setLevel completion/complete tools/run") {
		message := Message(method, Object{})
		for _, reply := range []Reply{s.agent.MCP(message).Is(200), sendInLatestRevision(s.agent.Client, message).Is(404)} {
			Equal(t, "the code for "+method, As[struct{ Error struct{ Code int } }](reply).Error.Code, -32601)
		}
	}
	Equal(t, "the error of a ping", errorOf(s.agent.MCP(Message("ping", Object{})).Is(200)), "")
}

func TestNoCacheMayShareAReply(t *testing.T) {
	t.Parallel()
	reply := sendInLatestRevision(newScene(t).Admin, Message("tools/list", Object{})).Is(200)
	Equal(t, "Cache-Control", reply.Header.Get("Cache-Control"), "no-store")
	Equal(t, "the list's scope", As[struct{ Result Object }](reply).Result["cacheScope"], "private")
}

func TestOnlyListedOriginsMayCall(t *testing.T) {
	t.Parallel()
	s := newScene(t, func(api *httpapi.API) {
		api.Tools = mcpapi.New(api.Service, "https://a.example, https://B.example:8443")
	})
	s.staysUnchanged(t)
	named := func(host string) string { return strings.Replace(s.URL, "127.0.0.1", host, 1) }
	for _, origin := range []string{"https://a.example", "https://b.example:8443", s.URL, named("localhost")} {
		s.agent.With("Origin", origin).Tool("read_note", onNote(s.note)).Succeeds()
	}
	for _, origin := range []string{
		"null", "http://a.example", "https://a.example.net", "https://b.example",
		named("rebound.example"), named("localhost.example"), "http://127.0.0.1:1", "http://localhost",
	} {
		s.agent.With("Origin", origin).MCP(ToolCall("delete_note", onNote(s.note))).Is(403, "Origin")
	}
}

func TestWorksBehindAReverseProxy(t *testing.T) {
	t.Parallel()
	s := newScene(t)
	backEnd, err := url.Parse(s.URL)
	Must(t, err)
	client := s.agent.Client
	client.URL = Listen(t, &httputil.ReverseProxy{Rewrite: func(r *httputil.ProxyRequest) {
		r.SetURL(backEnd)
		r.SetXForwarded()
		r.Out.Host = "notes.example"
	}})
	client.With("Accept", "application/json").Tool("read_note", onNote(s.note)).Succeeds()
}

func TestLogNamesTheToolAndNothingThatWasSent(t *testing.T) {
	t.Parallel()
	s := newScene(t)
	s.agent.Tool("create_note", Object{"title": "private", "body": "private"}).Succeeds()
	s.agent.Tool("edit_note", Object{"private": "private"}).Refuses("private")
	s.agent.MCP(ToolCall("private", Object{}))
	s.agent.MCP(Message("private", Object{}))
	s.agent.Tool("list_identities", Object{"cursor": "private"}).Refuses()

	for _, tool := range []string{"create_note", "edit_note", "list_identities"} {
		s.Log.Await(t, fmt.Sprintf(`"caller":%q,"tool":%q`, s.agent.ID, tool))
	}
	for _, unwanted := range []string{"private", "ERROR", s.agent.Key()} {
		Equal(t, "the log has "+unwanted, strings.Contains(s.Log.String(), unwanted), false)
	}
}
