package embedded

import (
	"errors"
	"os"
	"path/filepath"

	"go.etcd.io/bbolt"
)

// create gives the file its name only once it is whole, so that no crash leaves one that looks damaged.
func create(path string) error {
	dir := filepath.Dir(path)
	draft := scratchPath(dir)
	defer os.Remove(draft)
	db, err := bbolt.Open(draft, 0o600, nil)
	if err != nil {
		return err
	}
	if err := db.Close(); err != nil {
		return err
	}
	if err := publish(draft, path); err != nil {
		return err
	}
	// A new file survives a power cut only once its folder is synced too.
	return syncDir(dir)
}

// publish uses a link, which unlike a rename leaves alone a file that a rival process has just created.
func publish(draft, path string) error {
	if os.Link(draft, path) == nil {
		return nil
	}
	if _, err := os.Lstat(path); err == nil {
		return nil
	}
	return os.Rename(draft, path) // The file system has no links.
}

func syncDir(dir string) error {
	folder, err := os.Open(filepath.Clean(dir))
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}
