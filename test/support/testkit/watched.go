package testkit

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"notegate/internal/table"
)

// Watched is a table whose writes a test can come between, and look back on.
type Watched struct {
	table.Table

	mu          sync.Mutex
	beforeWrite func() error
	written     map[table.Key]bool
}

// Watch wraps a table.
func Watch(inner table.Table) *Watched {
	return &Watched{Table: inner, written: map[table.Key]bool{}}
}

// BeforeWrites calls hook before each write but the record of a key's use, which fails with its error. Nil removes it.
func (w *Watched) BeforeWrites(hook func() error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.beforeWrite = hook
}

// BeforeNextWrite runs rival after an operation has read and before it writes.
func (w *Watched) BeforeNextWrite(rival func()) {
	w.BeforeWrites(func() error {
		w.BeforeWrites(nil)
		rival()
		return nil
	})
}

// Write implements table.Table.
func (w *Watched) Write(ctx context.Context, actions ...table.Action) error {
	w.mu.Lock()
	hook := w.beforeWrite
	for _, action := range actions {
		w.written[action.Row.Key] = true
	}
	w.mu.Unlock()
	if hook != nil && !IsKeyUse(actions[0].Row.Key) {
		if err := hook(); err != nil {
			return err
		}
	}
	return w.Table.Write(ctx, actions...)
}

// Rows returns every row that was written through w and is still there.
func (w *Watched) Rows(t testing.TB) []*table.Row { return w.rowsNaming(t, "") }

// Remains returns the keys of the rows that name an id. It leaves out the access log, which
// stays, and the marker that tells other processes' searches of a deletion.
func (w *Watched) Remains(t testing.TB, id string) (keys []table.Key) {
	for _, row := range w.rowsNaming(t, id) {
		if !strings.HasPrefix(row.Partition, "log#") && !strings.HasPrefix(row.Sort, "gone#") {
			keys = append(keys, row.Key)
		}
	}
	return keys
}

// Holding returns the keys of the rows that have a text in any attribute.
func (w *Watched) Holding(t testing.TB, text string) (keys []table.Key) {
	for _, row := range w.Rows(t) {
		if strings.Contains(fmt.Sprint(row.Attrs), text) {
			keys = append(keys, row.Key)
		}
	}
	return keys
}

func (w *Watched) rowsNaming(t testing.TB, id string) []*table.Row {
	w.mu.Lock()
	keys := slices.Collect(maps.Keys(w.written))
	w.mu.Unlock()
	rows, err := w.Get(
		t.Context(),
		slices.DeleteFunc(keys, func(key table.Key) bool { return !strings.Contains(key.Partition+key.Sort, id) })...)
	Must(t, err)
	return slices.DeleteFunc(rows, func(row *table.Row) bool { return row == nil })
}

// IsKeyUse is true of the row that a key's first request writes, before it does what it came for.
func IsKeyUse(key table.Key) bool { return strings.HasPrefix(key.Partition, "keyuse#") }
