package process

import (
	"path/filepath"
	"testing"
)

func TestClosingLinesCountSpaces(t *testing.T) {
	dir, file := t.TempDir(), filepath.Join(t.TempDir(), "export")
	admin := bootstrap(t, dir)
	server := notegate(t, "serve", "--data", dir).serving(t)
	admin.URL = server.url
	admin.NewSpace("Docs")
	server.stop(t)
	for _, args := range [][]string{
		{"export", "--data", dir, file},
		{"import", "--data", t.TempDir(), file},
		{"verify", "--data", dir},
	} {
		command := notegate(t, args...)
		command.succeeds(t)
		command.stderr.Await(t, "0 notes, 1 space, 0 grants")
	}
}
