package mcpapi

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"notegate/internal/domain"
)

// With no service, a message that gets as far as an operation is answered as a fault.
func FuzzMessage(f *testing.F) {
	for method := range strings.FieldsSeq("initialize tools/list tools/call subscriptions/listen completion/complete") {
		for _, params := range []string{`null`, `{}`, `{"name":"edit_note","arguments":{"replace":{}},"_meta":{}}`} {
			f.Add(`{"jsonrpc":"2.0","id":1,"method":"` + method + `","params":` + params + `}`)
		}
	}
	f.Fuzz(func(t *testing.T, body string) {
		reply := httptest.NewRecorder()
		request := httptest.NewRequestWithContext(t.Context(), http.MethodPost, "/mcp", nil)
		outcome := New(nil, "").ServeTools(reply, request, domain.Caller{}, []byte(body))

		if _, known := tools[outcome.Tool]; !known && outcome.Tool != "" {
			t.Fatalf("the log would have the tool %q", outcome.Tool)
		}
		isStream := reply.Header().Get("Content-Type") == "text/event-stream"
		isWhole := reply.Code == http.StatusAccepted || isStream || json.Valid(reply.Body.Bytes())
		if !isWhole || reply.Code != outcome.Status || strings.Contains(reply.Body.String(), "goroutine ") {
			t.Fatalf("%q gave %d %s", body, reply.Code, reply.Body)
		}
	})
}
