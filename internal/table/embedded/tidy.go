package embedded

import (
	"bytes"
	"errors"
	"time"

	"go.etcd.io/bbolt"

	"notegate/internal/table"
)

// tidyBatch rows go in one commit, so that writers never wait long.
const tidyBatch = 1000

func scheduleExpiry(tx *bbolt.Tx, key []byte, expires int64) error {
	if expires == 0 {
		return nil
	}
	schedule, err := tx.CreateBucketIfNotExists(expiryBucket)
	if err != nil {
		return err
	}
	return schedule.Put(encodeExpiry(expires, key), nil)
}

// Tidy removes the rows that expired before the given time.
func (t *Table) Tidy(before time.Time) error {
	for {
		err := t.update(func(tx *bbolt.Tx) error { return tidySome(tx, before.UnixMicro()) })
		if errors.Is(err, errNothingWritten) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

func tidySome(tx *bbolt.Tx, before int64) error {
	schedule, rows := tx.Bucket(expiryBucket), tx.Bucket(rowsBucket)
	if schedule == nil {
		return errNothingWritten
	}
	var due [][]byte
	end := encodeExpiry(before, nil)
	cursor := schedule.Cursor()
	entry, _ := cursor.First()
	for entry != nil && bytes.Compare(entry, end) < 0 && len(due) < tidyBatch {
		due = append(due, bytes.Clone(entry))
		entry, _ = cursor.Next()
	}
	if len(due) == 0 {
		return errNothingWritten
	}
	for _, entry := range due {
		if err := errors.Join(removeIfExpired(rows, entry[expiryWidth:], before), schedule.Delete(entry)); err != nil {
			return err
		}
	}
	return nil
}

// removeIfExpired looks at the row itself, which may have been replaced since it was scheduled.
func removeIfExpired(rows *bbolt.Bucket, key []byte, now int64) error {
	value := rows.Get(key)
	if value == nil {
		return nil
	}
	row, err := decodeRow(table.Key{}, value)
	if err != nil || row.Live(now) {
		return err
	}
	return rows.Delete(key)
}
