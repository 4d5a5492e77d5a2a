package process

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"notegate/internal/table/embedded"
	. "notegate/test/support/testkit"
)

func TestCommandsWorkBesideAServer(t *testing.T) {
	t.Parallel()
	// No socket can have a path this long.
	dir, file := filepath.Join(t.TempDir(), strings.Repeat("long", 40)), filepath.Join(t.TempDir(), "export")
	Must(t, os.Mkdir(dir, 0o750))
	killed := notegate(t, "serve", "--data", dir).serving(t)
	Must(t, killed.Process.Kill())
	_ = killed.Wait()
	bootstrap(t, dir) // Past the socket that it left.

	server := notegate(t, "serve", "--data", dir).serving(t)
	Equal(t, "the socket's mode", modeOf(t, filepath.Join(dir, "notegate.sock")), 0o600)
	admin := bootstrap(t, dir)
	admin.URL = server.url
	agent := admin.NewAgent()
	agent.NewNote("before")

	var writers sync.WaitGroup
	var done atomic.Bool
	for range 2 {
		writers.Go(func() {
			for !done.Load() {
				agent.Rewrite(agent.NewNote("during"), "rewritten")
			}
		})
	}
	notegate(t, "export", "--data", dir, file).succeeds(t)
	notegate(t, "verify", "--data", dir).succeeds(t)
	done.Store(true)
	writers.Wait()
	notegate(t, "verify", "--data", dir, "--repair").refuses(t, "stop that one first")
	notegate(t, "import", "--data", dir, file).refuses(t, "stop that one first")
	server.stop(t)
	Equal(t, "the folder", namesIn(t, dir), []string{embedded.FileName})
	_, secret, _ := strings.Cut(admin.Key(), ".")
	Equal(t, "whether the log has the key", strings.Contains(server.stderr.String(), secret), false)

	// A folder's export is not repaired, so only one instant can be free of faults.
	restored := t.TempDir()
	notegate(t, "import", "--data", restored, file).succeeds(t)
	notegate(t, "verify", "--data", restored).succeeds(t)
	agent.URL = Serve(t, Embedded(t, restored)).URL
	Equal(t, "the earlier notes", len(agent.NoteIDs("q=before")), 1)
}

func TestStalledExportDoesNotHoldUpTheServer(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	admin := bootstrap(t, dir)
	server := notegate(t, "serve", "--data", dir).serving(t)
	admin.URL = server.url
	addNotes := func(n int) {
		for range n {
			var body strings.Builder
			for body.Len() < 90_000 {
				fmt.Fprint(&body, NewHandle()) // It does not compress.
			}
			admin.NewNote(body.String())
		}
	}
	addNotes(4)

	export := notegate(t, "export", "--data", dir, "-")
	export.Stdout = nil
	pipe, err := export.StdoutPipe()
	Must(t, err)
	Must(t, export.Start())
	_, err = pipe.Read(make([]byte, 1))
	Must(t, err)
	addNotes(12) // The file more than doubles, so bbolt has to map it anew.
	server.stop(t)

	_, err = io.Copy(io.Discard, pipe)
	Must(t, err)
	Must(t, export.Wait())
	export.stderr.Await(t, "with 4 notes")
}
