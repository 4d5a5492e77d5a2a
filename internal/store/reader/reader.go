// Package reader has the reads that decide access: those of a note together with its rules.
//
// Rows that are read together need not be from one moment, and a rule must never open a text that it did not
// guard. So whatever is returned here stood together at some instant during the call.
package reader

import "notegate/internal/store/kv"

// Reader is safe for concurrent use.
type Reader struct {
	db *kv.DB
}

// New returns a reader of the table.
func New(db *kv.DB) *Reader { return &Reader{db: db} }
