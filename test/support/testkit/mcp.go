package testkit

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"notegate/internal/mcpapi"
)

// MCP posts a body to /mcp, which the OpenAPI file does not describe.
func (c Client) MCP(body any) Reply {
	c.T.Helper()
	reply, err := c.Try(http.MethodPost, "/mcp", body)
	Must(c.T, err)
	return reply
}

// Message returns a JSON-RPC request.
func Message(method string, params any) Object {
	return Object{"jsonrpc": "2.0", "id": 1, "method": method, "params": params}
}

// ToolCall returns the message that calls a tool.
func ToolCall(name string, arguments any) Object {
	return Message("tools/call", Object{"name": name, "arguments": arguments})
}

// ToolNames returns the tools that the caller is offered.
func (c Client) ToolNames() []string {
	c.T.Helper()
	type tool struct{ Name string }
	type listing struct{ Result struct{ Tools []tool } }
	listed := As[listing](c.MCP(Message("tools/list", Object{})).Is(http.StatusOK))
	return Map(listed.Result.Tools, func(tool tool) string { return tool.Name })
}

// ToolResult is what a tool returned.
type ToolResult struct {
	IsError    bool
	Content    []struct{ Text string }
	Structured json.RawMessage `json:"structuredContent"`

	t     testing.TB
	reply Reply
}

// Tool calls a tool. A success must fit the tool's schemas, and have its structured content as text too.
func (c Client) Tool(name string, arguments any) ToolResult {
	c.T.Helper()
	reply := c.MCP(ToolCall(name, arguments)).Is(http.StatusOK)
	result := As[struct{ Result ToolResult }](reply).Result
	result.t, result.reply = c.T, reply
	if len(result.Content) == 0 {
		c.T.Fatalf("%v, want a tool's result", reply)
	}
	if result.IsError {
		return result
	}
	Equal(c.T, "the result as text", decodeJSON(c.T, []byte(result.Text())), decodeJSON(c.T, result.Structured))
	Must(c.T, toolSchemas()[name+"/outputSchema"].Validate(decodeJSON(c.T, result.Structured)))
	if sent, isObject := arguments.(Object); isObject {
		encoded, err := json.Marshal(sent)
		Must(c.T, errors.Join(err, toolSchemas()[name+"/inputSchema"].Validate(decodeJSON(c.T, encoded))))
	}
	return result
}

// Text returns the result as text, or the sentence of a refusal.
func (r ToolResult) Text() string { return r.Content[0].Text }

// Succeeds ends the test if the tool refused.
func (r ToolResult) Succeeds() ToolResult {
	r.t.Helper()
	if r.IsError {
		r.t.Fatalf("%v, want a success", r.reply)
	}
	return r
}

// Refuses ends the test unless the result is an error with each of the words.
func (r ToolResult) Refuses(words ...string) ToolResult {
	r.t.Helper()
	if !r.IsError || r.Structured != nil {
		r.t.Fatalf("%v, want a refusal", r.reply)
	}
	for _, word := range words {
		if !strings.Contains(fmt.Sprint(r.Content), word) {
			r.t.Fatalf("%v, want %q in it", r.reply, word)
		}
	}
	return r
}

// Gives decodes the result of a tool that must have succeeded.
func Gives[T any](r ToolResult) (value T) {
	r.t.Helper()
	Must(r.t, json.Unmarshal(r.Succeeds().Structured, &value))
	return value
}

// NotePart is what the tools say of a note. Only read_note gives the fields after Characters.
type NotePart struct {
	ID, Version string
	Characters  int
	Title       *string
	Body        string
	NextOffset  *int `json:"next_offset"`
}

func decodeJSON(t testing.TB, text []byte) any {
	value, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	Must(t, err)
	return value
}

// toolSchemas are closed, and have keys such as "read_note/inputSchema".
var toolSchemas = sync.OnceValue(func() map[string]*jsonschema.Schema {
	var tools []Object
	if err := json.Unmarshal(mcpapi.Descriptions, &tools); err != nil {
		panic(err)
	}
	schemas, compiler := map[string]*jsonschema.Schema{}, jsonschema.NewCompiler()
	for _, tool := range tools {
		for _, side := range []string{"inputSchema", "outputSchema"} {
			key := fmt.Sprint(tool["name"], "/", side)
			closeSchemas(tool[side])
			if err := compiler.AddResource("urn:"+key, tool[side]); err != nil {
				panic(err)
			}
			schemas[key] = compiler.MustCompile("urn:" + key)
		}
	}
	return schemas
})
