package process

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"notegate/internal/table/embedded"
	. "notegate/test/support/testkit"
)

func TestDamagedFileGetsOneLineAndIsLeftAlone(t *testing.T) {
	dir := t.TempDir()
	bootstrap(t, dir)
	path := filepath.Join(dir, embedded.FileName)
	whole, err := os.ReadFile(path)
	Must(t, err)
	for _, contents := range [][]byte{{}, whole[:100], whole[:len(whole)/2], bytes.Repeat([]byte("garbage "), 9000)} {
		Must(t, os.WriteFile(path, contents, 0o600))
		server := notegate(t, "serve", "--listen", "127.0.0.1:0", "--data", dir)
		server.refuses(t, path+" is damaged")
		Equal(t, "the exit status", server.ProcessState.ExitCode(), 1)
		after, err := os.ReadFile(path)
		Must(t, err)
		Equal(t, "the file", after, contents)
	}
}

func TestFailedCreationLeavesNoStore(t *testing.T) {
	dir := t.TempDir()
	shell, err := exec.LookPath("sh")
	Must(t, err)
	cramped := notegate(t, "bootstrap", "--org", "org_a", "--data", dir)
	cramped.Path, cramped.Args = shell, append([]string{"sh", "-c", `ulimit -f 1; exec "$@"`, "sh"}, cramped.Args...)
	cramped.refuses(t, "cannot create")
	bootstrap(t, dir)
}

func TestTildeIsTheHomeFolder(t *testing.T) {
	home := t.TempDir()
	notegate(t, "bootstrap", "--org", "org_a", "--data=~/nd").with("HOME=" + home).succeeds(t)
	_, err := os.Stat(filepath.Join(home, "nd", embedded.FileName))
	Must(t, err)
	notegate(t, "bootstrap", "--org", "org_a", "--data=~nobody/nd").with("HOME="+home).refuses(t, "write it out")
}
