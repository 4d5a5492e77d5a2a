package embedded

import (
	"bytes"
	"context"
	"iter"
	"slices"

	"go.etcd.io/bbolt"

	"notegate/internal/table"
)

// loadFill packs the pages of a load. At bbolt's usual half, rows that come in order would double the file.
const loadFill = 0.9

// Scan implements table.Bulk. Each page is a transaction of its own, because
// an open one keeps the file from growing, and so holds up writes.
func (t *Table) Scan(ctx context.Context) iter.Seq2[[]table.Row, error] {
	return func(yield func([]table.Row, error) bool) {
		for from := []byte{}; from != nil; {
			pages, err := readEach(ctx, t.db, [][]byte{from}, scanPage)
			if err != nil {
				yield(nil, err)
				return
			}
			if !yield(pages[0].rows, nil) {
				return
			}
			from = pages[0].next
		}
	}
}

type scanned struct {
	rows []table.Row
	// next is the key that follows, or nil.
	next []byte
}

func scanPage(cursor *bbolt.Cursor, from []byte) (page scanned, _ error) {
	readAhead(cursor.Bucket().Tx())
	size := 0
	for encoded, value := cursor.Seek(from); encoded != nil; encoded, value = cursor.Next() {
		if size >= maxPageBytes {
			page.next = bytes.Clone(encoded)
			break
		}
		key, err := decodeKey(encoded)
		if err != nil {
			return scanned{}, err
		}
		row, err := decodeRow(key, value)
		if err != nil {
			return scanned{}, err
		}
		page.rows = append(page.rows, row)
		size += len(encoded) + len(value)
	}
	return page, nil
}

// Load implements table.Bulk, in one commit.
func (t *Table) Load(ctx context.Context, rows []table.Row) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	type keyed struct {
		key []byte
		row *table.Row
	}
	// bbolt splits a page only at the commit, so until then each row out of order would shift all the others.
	ordered := make([]keyed, len(rows))
	for i := range rows {
		ordered[i] = keyed{key: encodeKey(rows[i].Key), row: &rows[i]}
	}
	slices.SortFunc(ordered, func(a, b keyed) int { return bytes.Compare(a.key, b.key) })

	return t.update(func(tx *bbolt.Tx) error {
		bucket, err := tx.CreateBucketIfNotExists(rowsBucket)
		if err != nil {
			return err
		}
		bucket.FillPercent = loadFill
		for _, next := range ordered {
			if err := put(bucket, next.key, *next.row); err != nil {
				return err
			}
		}
		return nil
	})
}
