// Package embedded keeps a table in one bbolt file, for running with no AWS.
package embedded

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"
)

// FileName is the file inside the data folder.
const FileName = "notegate.db"

var (
	rowsBucket = []byte("rows")
	// expiryBucket orders the keys of expiring rows by time.
	expiryBucket = []byte("expiry")
)

// Table is a table.Table on disk. One process has it open at a time.
type Table struct {
	db      *bbolt.DB
	queue   chan *pendingWrite
	closing chan struct{}
	drained chan struct{}
}

// Open opens the table in dir, creating both if need be. It changes nothing in
// a table that exists.
func Open(dir string) (*Table, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, fmt.Errorf("cannot create the data folder: %w", err)
	}
	db, err := bbolt.Open(filepath.Join(dir, FileName), 0o600, &bbolt.Options{Timeout: time.Second})
	if errors.Is(err, bolterrors.ErrTimeout) {
		return nil, fmt.Errorf("the data folder %s is locked by another notegate process; stop that one first", dir)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot open the data in %s: %w", dir, err)
	}
	// A new file survives a power cut only once its folder is synced too.
	if err := syncDir(dir); err != nil {
		return nil, errors.Join(err, db.Close())
	}
	t := &Table{db: db, queue: make(chan *pendingWrite), closing: make(chan struct{}), drained: make(chan struct{})}
	go t.commitLoop()
	return t, nil
}

// Close finishes the commit under way and releases the file.
func (t *Table) Close() error {
	close(t.closing)
	<-t.drained
	return t.db.Close()
}

func syncDir(dir string) error {
	folder, err := os.Open(filepath.Clean(dir))
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}
