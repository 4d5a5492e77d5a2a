package process

import (
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptrace"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	. "notegate/test/support/testkit"
)

// answered is a note and the changes of its access that the server confirmed.
type answered struct {
	note    Note
	actions []string
}

// writeUntilKilled creates, grants and revokes, and calls tick after each answer.
func writeUntilKilled(admin Client, identityID string, tick func()) (writes []*answered) {
	confirmed := func(method, path string, body any) (Reply, bool) {
		reply, err := admin.Try(method, path, body)
		tick()
		return reply, err == nil && reply.Status < 300
	}
	for range 1000 {
		reply, ok := confirmed("POST", "/notes", Object{"body": strings.Repeat("text", 500)})
		if !ok {
			break
		}
		write := &answered{note: As[Note](reply)}
		writes = append(writes, write)
		if _, ok := confirmed("POST", write.note.AccessPath(), Grant{IdentityID: identityID}); !ok {
			break
		}
		write.actions = append(write.actions, "granted")
		if _, ok := confirmed("DELETE", write.note.RulePath(identityID), nil); !ok {
			break
		}
		write.actions = append(write.actions, "revoked")
	}
	return writes
}

func TestAnsweredWritesSurviveSIGKILL(t *testing.T) {
	Seeded(t, 1, func(t *testing.T, random *rand.Rand) {
		dir := t.TempDir()
		admin := bootstrap(t, dir)
		var writes []*answered
		for range 20 {
			server := notegate(t, "serve", "--data", dir).serving(t)
			admin.URL = server.url
			identity, killAt := admin.NewIdentity(), int64(20+random.IntN(60))
			var answers atomic.Int64
			writes = append(writes, slices.Concat(AtOnce(8, func(int) []*answered {
				return writeUntilKilled(admin, identity.ID, func() {
					if answers.Add(1) == killAt {
						_ = server.Process.Kill()
					}
				})
			})...)...)
			Equal(t, "how the server ended", fmt.Sprint(server.Wait()), "signal: killed")
		}

		admin.URL = notegate(t, "serve", "--data", dir).serving(t).url
		for _, write := range writes {
			note, logged := admin.Note(write.note), admin.Actions(write.note)
			Equal(t, "the body", note.Body, write.note.Body)
			earliest := logged[:min(len(logged), len(write.actions))]
			Equal(t, "the answered changes", earliest, append([]string{}, write.actions...))
			// One more may have landed unanswered, but only whole.
			Equal(t, "the rules by the log", len(note.Access), len(logged)%2)
		}
		t.Log(len(writes), "notes checked")
	})
}

func TestSIGTERMFinishesRequestsInFlight(t *testing.T) {
	dir := t.TempDir()
	admin := bootstrap(t, dir)
	server := notegate(t, "serve", "--data", dir).serving(t)

	// The server asks for the body once its handler is running; only then comes the signal, and then the body.
	body, sender := io.Pipe()
	trace := &httptrace.ClientTrace{Got100Continue: func() {
		go func() {
			_ = server.Process.Signal(syscall.SIGTERM)
			server.stderr.Await(t, "draining")
			_, err := io.WriteString(sender, `{"body": "in flight"}`)
			sender.CloseWithError(err)
		}()
	}}
	request, err := http.NewRequestWithContext(
		httptrace.WithClientTrace(t.Context(), trace),
		http.MethodPost,
		server.url+"/api/v1/notes",
		body,
	)
	Must(t, err)
	request.Header = admin.With("Expect", "100-continue").Header
	response, err := http.DefaultClient.Do(request)
	Must(t, err)
	Must(t, response.Body.Close())
	Equal(t, "the status", response.StatusCode, 201)
	Must(t, server.Wait())

	admin.URL = notegate(t, "serve", "--data", dir).serving(t).url
	Equal(t, "the notes", len(admin.NoteIDs("q=flight")), 1)
}

func TestFullDiskGives503AndNoDamage(t *testing.T) {
	dir := t.TempDir()
	admin := bootstrap(t, dir)
	// A limit on file size fails writes as a full disk does, and needs no privileges.
	server := notegate(t, "serve", "--data", dir)
	server.Path, server.Args = "/bin/sh", append(
		[]string{"sh", "-c", `ulimit -f 4096 && exec "$@"`, "sh"},
		server.Args...)
	admin.URL = server.serving(t).url

	stored := []string{}
	for len(stored) < 200 {
		reply := admin.Post("/notes", Object{"body": strings.Repeat("x", 100_000)})
		if reply.Status != 201 {
			reply.Is(503)
			break
		}
		stored = slices.Insert(stored, 0, As[Note](reply).ID)
	}
	if len(stored) == 0 || len(stored) == 200 {
		t.Fatalf("%d notes fitted", len(stored))
	}
	Equal(t, "the notes while the disk is full", admin.NoteIDs(""), stored)
	server.stop(t)

	admin.URL = notegate(t, "serve", "--data", dir).serving(t).url
	Equal(t, "the notes afterwards", admin.NoteIDs(""), stored)
	admin.NewNote(strings.Repeat("x", 100_000))
}
