package embedded

import "go.etcd.io/bbolt"

// Commits returns a number that every write raises before it is answered, or 0 if the file is closed. No other process
// can write to the file, so while the number stays the same, so does every row.
func (t *Table) Commits() (commits uint64) {
	_ = t.db.View(func(tx *bbolt.Tx) error {
		commits = uint64(tx.ID()) //nolint:gosec // it counts up from 0
		return nil
	})
	return commits
}
