package lambda

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"notegate/test/support/sampletable"
	. "notegate/test/support/testkit"
)

type invocation struct {
	StatusCode   int
	IsAuthorized bool
	Body         string
}

func (s stack) invoke(t *testing.T, function string, event Object) (reply invocation) {
	payload, err := json.Marshal(event)
	Must(t, err)
	payload, err = s.Functions[function].Invoke(payload)
	Must(t, err)
	Must(t, json.Unmarshal(payload, &reply))
	return reply
}

func readEvent(t *testing.T, path string) (event Object) {
	text, err := os.ReadFile(path)
	Must(t, err)
	Must(t, json.Unmarshal(text, &event))
	return event
}

func deploySample(t *testing.T) stack {
	s := deploy(t)
	Must(t, s.dynamo.Load(deployedTable, sampletable.Items))
	return s
}

func TestEveryFunctionHasAnEventThatSucceeds(t *testing.T) {
	t.Parallel()
	s := deploySample(t)
	paths, err := filepath.Glob("../../events/*.json")
	Must(t, err)
	invoked := map[string]bool{}
	for _, path := range paths {
		function, _, _ := strings.Cut(strings.TrimSuffix(filepath.Base(path), ".json"), "-")
		invoked[function] = true
		if reply := s.invoke(t, function, readEvent(t, path)); reply.StatusCode/100 != 2 && !reply.IsAuthorized {
			t.Errorf("%s gave %+v", path, reply)
		}
	}
	Equal(t, "functions with an event", len(invoked), len(s.Functions))
}

func TestEventWithoutAWholeCallerIsRefused(t *testing.T) {
	t.Parallel()
	s := deploySample(t)
	for _, function := range []string{"grant", "list", "revoke", "notes", "identities", "keys", "mcp", "fallback"} {
		for _, passed := range []any{
			nil,
			Object{"lambda": nil},
			Object{"lambda": Object{"caller_type": "human", "caller_id": "user_demo"}},
			Object{"lambda": Object{"caller_type": "root", "caller_id": "user_demo", "org": "org_demo"}},
			Object{"lambda": Object{"caller_type": "human", "caller_id": 7, "org": "org_demo"}},
		} {
			event := readEvent(t, "../../events/"+function+".json")
			event["headers"] = Object{"x-api-key": sampletable.AdminKey} // Only the authorizer may believe it.
			event["requestContext"].(Object)["authorizer"] = passed
			Equal(t, function+"'s status", s.invoke(t, function, event).StatusCode, 401)
		}
	}
}

func TestFunctionServesOnlyItsOwnRoutes(t *testing.T) {
	t.Parallel()
	s := deploySample(t)
	for _, function := range []string{"list", "revoke", "public"} {
		status := s.invoke(t, function, readEvent(t, "../../events/grant.json")).StatusCode
		Equal(t, "a grant sent to "+function, status, 404)
	}
}
