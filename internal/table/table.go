// Package table is the narrow interface between the key layout and a database:
// rows under a two-part key, strongly consistent reads and atomic writes.
package table

import "context"

// Table is what a back end provides. Each call is one sequential round trip
// for ordinary sizes. A read of several rows may see half of a Write.
type Table interface {
	// Get returns the row of each key, nil where there is none.
	Get(ctx context.Context, keys ...Key) ([]*Row, error)
	// Query returns the first page of each range.
	Query(ctx context.Context, ranges ...Range) ([]Page, error)
	// Write durably applies all actions or none. With a *ConditionError or
	// ErrContended it was none; after any other error it may be either.
	Write(ctx context.Context, actions ...Action) error
}

// Key names a row. A partition's rows are ordered by the bytes of Sort.
type Key struct {
	Partition, Sort string
}

// Row is one stored item.
type Row struct {
	Key
	// Version is what conditions compare.
	Version int64
	// Expires is in Unix microseconds, 0 for never. Reads still return an
	// expired row until the back end tidies it away.
	Expires int64
	Attrs   Attrs
}

// Live reports whether the row exists and has not expired.
func (r *Row) Live(now int64) bool {
	return r != nil && (r.Expires == 0 || now < r.Expires)
}

// Attrs are pairs of name and text, in no order. The names pk, sk, version,
// expires and ttl belong to the back ends.
type Attrs [][2]string

// Lookup returns the named text and whether it is there.
func (a Attrs) Lookup(name string) (string, bool) {
	for i := range a {
		if a[i][0] == name {
			return a[i][1], true
		}
	}
	return "", false
}

// Get returns the named text, or "".
func (a Attrs) Get(name string) string {
	text, _ := a.Lookup(name)
	return text
}

// Range selects the rows of a partition with From <= Sort <= To.
type Range struct {
	Partition  string
	From, To   string
	Descending bool
	// After resumes the range from a page's Next.
	After string
	// Limit caps the rows in a page; 0 leaves it to the back end.
	Limit int
}

// Prefix selects the rows whose Sort is the prefix followed by ASCII text.
func Prefix(partition, prefix string) Range {
	return Range{Partition: partition, From: prefix, To: prefix + "\x7f"}
}

// Page is part of a range. It may be short or empty and still not be the last.
type Page struct {
	Rows []Row
	// Next is empty only at the end of the range.
	Next string
}

// Bytes returns the size of the names and values.
func (a Attrs) Bytes() (bytes int) {
	for _, attr := range a {
		bytes += len(attr[0]) + len(attr[1])
	}
	return bytes
}
