package consistency

import (
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"notegate/internal/httpapi"
	"notegate/test/support/fakedynamo"
	. "notegate/test/support/testkit"
)

// stage is a note that its creator holds and a second identity does not.
type stage struct {
	dynamo FakeDynamo
	admin  Client
	agent  Agent
	spare  Identity
	note   Note
}

func newStage(t *testing.T, options ...func(*httpapi.API)) stage {
	s := stage{dynamo: NewFakeDynamo(t)}
	s.admin = Serve(t, s.dynamo.Table).NewOrg(t).Admin
	s.agent, s.spare = s.admin.NewAgent(), s.admin.NewIdentity()
	s.note = s.agent.NewNote("text")
	if len(options) > 0 {
		s.admin.URL = Serve(t, s.dynamo.Table, options...).URL
		s.agent.URL = s.admin.URL
	}
	return s
}

var varying = regexp.MustCompile(
	`gone#.*|[0-9a-f]{64}|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}|\d{4}-\d\d-\d\dT[\d:.]+Z|` +
		`"(api_key|last4|display_prefix|created_at)":[^,}]+`,
)

// outcome is a reply and the rows that there are afterwards, without ids and times.
func (s stage) outcome(reply Reply) string {
	rows := Map(s.dynamo.Items(TableName), func(item fakedynamo.Item) string {
		return regexp.MustCompile(`\d{18}`).
			ReplaceAllString(varying.ReplaceAllString(*item["pk"].S+"/"+*item["sk"].S, ""), "") +
			fmt.Sprint(
				len(item),
			)
	})
	slices.Sort(rows)
	return fmt.Sprint(reply.Status, varying.ReplaceAllString(string(reply.Body), ""), rows)
}

var operations = map[string]func(stage) Reply{
	"grant":           func(s stage) Reply { return s.admin.Grant(s.note, s.spare.ID) },
	"grant again":     func(s stage) Reply { return s.admin.Grant(s.note, s.agent.ID) },
	"revoke":          func(s stage) Reply { return s.admin.Delete(s.note.RulePath(s.agent.ID)) },
	"list":            func(s stage) Reply { return s.agent.Get(s.note.AccessPath()) },
	"check":           func(s stage) Reply { return s.agent.Get(s.note.RulePath(s.agent.ID)) },
	"log":             func(s stage) Reply { return s.admin.Get(s.note.LogPath()) },
	"create note":     func(s stage) Reply { return s.agent.Post("/notes", Object{"body": "new"}) },
	"search":          func(s stage) Reply { return s.agent.Get("/notes?q=text") },
	"list notes":      func(s stage) Reply { return s.admin.Get("/notes") },
	"update note":     func(s stage) Reply { return s.agent.Patch(s.note.Path(), Object{"title": "new"}) },
	"delete note":     func(s stage) Reply { return s.agent.Delete(s.note.Path()) },
	"create identity": func(s stage) Reply { return s.admin.Post("/identities", Object{"agent_handle": "new"}) },
	"rename identity": func(s stage) Reply { return s.admin.Patch(s.agent.Path(), Object{"agent_handle": "new"}) },
	"delete identity": func(s stage) Reply { return s.admin.Delete(s.agent.Path()) },
	"revoke key":      func(s stage) Reply { return s.admin.Delete("/api-keys/" + s.agent.KeyID) },
	"mint key": func(s stage) Reply {
		return s.admin.Post("/api-keys", Object{"label": "new", "scoped_identity_id": s.spare.ID})
	},
	"append once": func(s stage) Reply { return s.agent.Once("key").Patch(s.note.Path(), Object{"append": "!"}) },
	"restore": func(s stage) Reply {
		version := s.agent.VersionOf(s.note)
		s.agent.Delete(s.note.Path()).Is(204)
		return s.admin.Restore(s.note, version)
	},
	"erase": func(s stage) Reply {
		s.agent.Rewrite(s.note, "new")
		return s.admin.Delete(s.note.VersionsPath())
	},
	"audit log": func(s stage) Reply { return s.admin.Get("/audit-log") },
	"change": func(s stage) Reply {
		return s.admin.Patch(
			s.note.AccessPath(),
			Object{"grant": []Grant{{IdentityID: s.spare.ID}}, "revoke": []string{s.agent.ID}},
		)
	},
}

var passingFaults = []fakedynamo.Fault{
	fakedynamo.Throttle, fakedynamo.Fail, fakedynamo.CancelConflict, fakedynamo.CancelThrottle, fakedynamo.LoseReply,
	fakedynamo.FailAfterwards, fakedynamo.Unprocessed, fakedynamo.ShortPage, fakedynamo.EmptyPage,
}

// everyOtherCall strikes each call of a sequence once, and lets its retry through.
func everyOtherCall(fault fakedynamo.Fault) func(fakedynamo.Call) fakedynamo.Fault {
	var struck atomic.Bool
	return func(call fakedynamo.Call) fakedynamo.Fault {
		if !fault.Fits(call) || struck.CompareAndSwap(true, false) {
			return fakedynamo.None
		}
		struck.Store(true)
		return fault
	}
}

func TestPassingFaultsChangeNoOutcome(t *testing.T) {
	t.Parallel()
	for name, operation := range operations {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			calm := newStage(t)
			want := calm.outcome(operation(calm))
			for _, fault := range passingFaults {
				s := newStage(t)
				s.dynamo.Set(fakedynamo.Conditions{Before: everyOtherCall(fault)})
				reply := operation(s)
				// After a reply that was lost, a failed condition may be our own doing; see the last test.
				unknowable := slices.Contains(
					[]fakedynamo.Fault{fakedynamo.Fail, fakedynamo.LoseReply, fakedynamo.FailAfterwards},
					fault,
				)
				if name == "grant again" && unknowable {
					reply.Is(503)
				} else {
					Equal(t, string(fault), s.outcome(reply), want)
				}
			}
		})
	}
}

func TestHungCallsAreSentAgain(t *testing.T) {
	t.Parallel()
	for _, fault := range []fakedynamo.Fault{fakedynamo.Hang, fakedynamo.HangAfterwards} {
		t.Run(string(fault), func(t *testing.T) {
			t.Parallel()
			s := newStage(t)
			s.dynamo.Set(fakedynamo.Conditions{Before: everyOtherCall(fault)})
			operations["grant"](s).Is(201)
			s.dynamo.Set(fakedynamo.Conditions{})
			Equal(t, "the log", s.admin.Actions(s.note), []string{"granted", "granted"})
		})
	}
}

func TestLastingFaultsGive503AndChangeNothing(t *testing.T) {
	t.Parallel()
	for _, fault := range []fakedynamo.Fault{
		fakedynamo.Throttle, fakedynamo.Fail, fakedynamo.Hang,
		fakedynamo.CancelConflict, fakedynamo.CancelThrottle, fakedynamo.Unprocessed,
	} {
		t.Run(string(fault), func(t *testing.T) {
			t.Parallel()
			s := newStage(t, func(api *httpapi.API) { api.Deadline = time.Second })
			before := s.dynamo.Items(TableName)
			// A fault from the first call on strikes authentication; sparing GetItem lets it strike the operation.
			for _, spared := range []string{"", "GetItem"} {
				s.dynamo.Set(fakedynamo.Conditions{Before: func(call fakedynamo.Call) fakedynamo.Fault {
					if call.Operation == spared {
						return fakedynamo.None
					}
					return fault
				}})
				names := []string{
					"grant",
					"grant again",
					"revoke",
					"change",
					"create note",
					"update note",
					"delete note",
					"delete identity",
				}
				if fault == fakedynamo.Unprocessed {
					names = []string{"check", "create identity"}
				}
				statuses := AtOnce(len(names), func(i int) int { return operations[names[i]](s).Status })
				unavailable := slices.Repeat([]int{http.StatusServiceUnavailable}, len(names))
				Equal(t, strings.Join(names, ", "), statuses, unavailable)
			}
			Equal(t, "the table", s.dynamo.Items(TableName), before)
		})
	}
}

// If DynamoDB no longer knows the token, a resent write fails its own condition.
func TestLostReplyIsNeverTakenForARefusal(t *testing.T) {
	t.Parallel()
	s := newStage(t)
	strike := everyOtherCall(fakedynamo.LoseReply)
	for _, name := range []string{"grant", "revoke"} {
		s.dynamo.Set(fakedynamo.Conditions{ForgetTokens: true, Before: strike})
		operations[name](s).Is(503)
	}
	s.dynamo.Set(fakedynamo.Conditions{})
	Equal(t, "the log", s.admin.Actions(s.note), []string{"granted", "granted", "revoked"})
}
