package table

import (
	"context"
	"iter"
)

// Bulk is a Table that can also be read and filled as a whole. Only the
// command line has one: no request may cost as much as the table is large.
type Bulk interface {
	Table
	// Scan yields every row in pages, with the rows of a partition together and in
	// order. It is no snapshot, and the table may be written to between pages.
	Scan(ctx context.Context) iter.Seq2[[]Row, error]
	// Load puts any number of different rows. After an error, any of them may be there.
	Load(ctx context.Context, rows []Row) error
}
