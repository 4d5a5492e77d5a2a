// Package process tests the notegate binary as people run it.
package process

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	. "notegate/test/support/testkit"
)

var binaries string

func TestMain(m *testing.M) { BuildAndRun(m, &binaries, "notegate/cmd/notegate") }

type process struct {
	*exec.Cmd
	stdout, stderr *Output
	url            string
}

// notegate prepares a run whose AWS is a stand-in with one empty table.
func notegate(t *testing.T, args ...string) *process {
	p := &process{
		Cmd:    exec.CommandContext(t.Context(), filepath.Join(binaries, "notegate"), args...),
		stdout: &Output{},
		stderr: &Output{},
	}
	p.Stdout, p.Stderr, p.Dir, p.Env = p.stdout, p.stderr, t.TempDir(), AWSEnvironment(NewFakeDynamo(t).Endpoint)
	return p
}

func (p *process) with(environment ...string) *process {
	p.Env = append(p.Env, environment...)
	return p
}

// succeeds runs it to its end, and returns what it printed.
func (p *process) succeeds(t *testing.T) string {
	if err := p.Run(); err != nil {
		t.Fatalf("%v: %v\n%s", p.Args, err, p.stderr)
	}
	return strings.TrimSuffix(p.stdout.String(), "\n")
}

// refuses expects it to end by itself with a failure, and one line that has the text.
func (p *process) refuses(t *testing.T, text string) {
	Must(t, p.Start())
	defer time.AfterFunc(20*time.Second, func() { _ = p.Process.Kill() }).Stop()
	if p.Wait() == nil || p.stdout.String() != "" || strings.Count(p.stderr.String(), "\n") != 1 ||
		!strings.Contains(p.stderr.String(), text) {
		t.Fatalf("%v: %v, %q, %q; want one line with %q", p.Args, p.ProcessState, p.stdout, p.stderr, text)
	}
}

// serving starts it on a free port, and waits until it listens.
func (p *process) serving(t *testing.T) *process {
	p.Args = append(p.Args, "--listen", "127.0.0.1:0")
	Must(t, p.Start())
	t.Cleanup(func() { _ = p.Wait() }) // The end of the test's context has killed it.
	p.url = regexp.MustCompile(`http://[\d.:]+`).FindString(p.stderr.Await(t, `"listening"`))
	return p
}

func (p *process) stop(t *testing.T) {
	Must(t, p.Process.Signal(syscall.SIGTERM))
	Must(t, p.Wait())
}

// bootstrap returns a client, as yet without a URL, with the first key of a data folder.
func bootstrap(t *testing.T, dir string) Client {
	return Client{T: t}.WithKey(notegate(t, "bootstrap", "--org", "org_a", "--data", dir).succeeds(t))
}
