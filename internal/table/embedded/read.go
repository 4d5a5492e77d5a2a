package embedded

import (
	"bytes"
	"context"

	"go.etcd.io/bbolt"

	"notegate/internal/table"
)

// maxPageBytes bounds the memory of a page, as DynamoDB does.
const maxPageBytes = 1 << 20

// usualPageRows hold a note with a dozen grants without growing.
const usualPageRows = 16

// Get implements table.Table.
func (t *Table) Get(ctx context.Context, keys ...table.Key) ([]*table.Row, error) {
	return readEach(ctx, t.db, keys, getRow)
}

// Query implements table.Table.
func (t *Table) Query(ctx context.Context, ranges ...table.Range) ([]table.Page, error) {
	return readEach(ctx, t.db, ranges, queryPage)
}

// readEach answers every request from one snapshot.
func readEach[In, Out any](
	ctx context.Context,
	db *bbolt.DB,
	requests []In,
	read func(*bbolt.Cursor, In) (Out, error),
) ([]Out, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	answers := make([]Out, len(requests))
	err := view(db, func(tx *bbolt.Tx) (err error) {
		rows := tx.Bucket(rowsBucket)
		if rows == nil { // Nothing has been written yet.
			return nil
		}
		cursor := rows.Cursor()
		for i, request := range requests {
			answers[i], err = read(cursor, request)
			if err != nil {
				return err
			}
		}
		return nil
	})
	return answers, err
}

func getRow(cursor *bbolt.Cursor, key table.Key) (*table.Row, error) {
	wanted := encodeKey(key)
	found, value := cursor.Seek(wanted)
	if !bytes.Equal(found, wanted) {
		return nil, nil
	}
	row, err := decodeRow(key, value)
	return &row, err
}

func queryPage(cursor *bbolt.Cursor, r table.Range) (page table.Page, err error) {
	low := encodeKey(table.Key{Partition: r.Partition, Sort: r.From})
	high := encodeKey(table.Key{Partition: r.Partition, Sort: r.To})
	sortAt := len(low) - len(r.From)

	start, step := low, cursor.Next
	if r.Descending {
		start, step = high, cursor.Prev
	}
	if r.After != "" {
		start = encodeKey(table.Key{Partition: r.Partition, Sort: r.After})
	}
	key, value := cursor.Seek(start)
	switch exact := bytes.Equal(key, start); {
	case r.Descending && key == nil:
		key, value = cursor.Last()
	case r.Descending && !exact, exact && r.After != "":
		key, value = step()
	}

	for size := 0; bytes.Compare(low, key) <= 0 && bytes.Compare(key, high) <= 0; key, value = step() {
		if size >= maxPageBytes || r.Limit > 0 && len(page.Rows) == r.Limit {
			page.Next = page.Rows[len(page.Rows)-1].Sort
			break
		}
		row, err := decodeRow(table.Key{Partition: r.Partition, Sort: string(key[sortAt:])}, value)
		if err != nil {
			return table.Page{}, err
		}
		if page.Rows == nil {
			page.Rows = make([]table.Row, 0, usualPageRows)
		}
		page.Rows = append(page.Rows, row)
		size += len(key) + len(value)
	}
	return page, nil
}
