package embedded

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"go.etcd.io/bbolt"
)

// scratchPrefix begins the names of files that are of no use once their process has ended.
const scratchPrefix = FileName + ".scratch-"

// OpenScratch returns an empty table in the temporary folder. Its file has no
// name, so nothing is left of it however the process ends.
func OpenScratch() (*Table, error) {
	path := scratchPath(os.TempDir())
	db, err := bbolt.Open(path, 0o600, &bbolt.Options{NoSync: true, NoGrowSync: true, NoFreelistSync: true})
	if err != nil {
		return nil, fmt.Errorf("cannot create a temporary file: %w", err)
	}
	if err := os.Remove(path); err != nil {
		return nil, errors.Join(err, db.Close(), os.Remove(path))
	}
	return start(db), nil
}

// Snapshot copies the table as of one instant to a new file beside it, which the
// caller removes. A stream would let a slow reader hold up writes; see Scan.
func (t *Table) Snapshot() (path string, err error) {
	path = scratchPath(filepath.Dir(t.db.Path()))
	if err := view(t.db, func(tx *bbolt.Tx) error { return tx.CopyFile(path, 0o600) }); err != nil {
		_ = os.Remove(path) // It may never have been created.
		return "", err
	}
	return path, nil
}

func scratchPath(dir string) string {
	return filepath.Join(dir, scratchPrefix+rand.Text())
}

// removeScratch clears up after killed processes. What it cannot remove does no harm.
func removeScratch(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), scratchPrefix) {
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}
