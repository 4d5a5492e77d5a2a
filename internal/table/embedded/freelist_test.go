package embedded

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.etcd.io/bbolt"

	"notegate/internal/table"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func numbered(n int) table.Key { return table.Key{Partition: "p", Sort: fmt.Sprintf("row%08d", n)} }

// filled returns an open table of so many rows, each with a text of that size.
func filled(t testing.TB, rows, textBytes int) *Table {
	data, err := Open(t.TempDir())
	must(t, err)
	attrs := table.Attrs{{"text", strings.Repeat("x", textBytes)}}
	var batch []table.Row
	for n := range rows {
		batch = append(batch, table.Row{Key: numbered(n), Attrs: attrs})
		if len(batch)*textBytes > 4<<20 || n == rows-1 {
			must(t, data.Load(t.Context(), batch))
			batch = nil
		}
	}
	return data
}

func erase(t testing.TB, data *Table, rows int) {
	for n := range rows {
		must(t, data.Write(t.Context(), table.Delete(numbered(n))))
	}
}

// crash leaves the file as SIGKILL does.
func crash(t testing.TB, data *Table) {
	data.wasWritten.Store(false)
	must(t, data.Close())
}

func TestWriteAfterAnErasureTouchesFewPages(t *testing.T) {
	const rows = 100
	data := filled(t, rows, 400_000)
	defer data.Close()
	erase(t, data, rows)

	var commit *bbolt.Tx
	must(t, data.update(func(tx *bbolt.Tx) error {
		commit = tx
		return put(tx.Bucket(rowsBucket), encodeKey(numbered(0)), table.Row{})
	}))
	stats := commit.Stats()
	if written := stats.GetPageAlloc(); written > 4*int64(os.Getpagesize()) {
		t.Fatalf("one small row took %d bytes of pages", written)
	}
}

func TestClosingSavesTheFreeList(t *testing.T) {
	data := filled(t, 10, 10)
	path := data.db.Path()
	expect := func(db *bbolt.DB, want bool) {
		t.Helper()
		must(t, db.View(func(tx *bbolt.Tx) error {
			saved, err := hasFreeList(tx)
			if saved != want {
				t.Errorf("whether commit %d saved the list is %v", tx.ID(), saved)
			}
			return err
		}))
	}
	expect(data.db, false)
	must(t, data.Close())
	reopened, err := OpenReadOnly(path)
	must(t, err)
	defer reopened.Close()
	expect(reopened.db, true)
}

func TestDamageFarIntoACrashedFileIsRefused(t *testing.T) {
	data := filled(t, 2*rowsCheckedAtOpen, 1)
	path, page := data.db.Path(), data.db.Info().PageSize
	crash(t, data)
	contents, err := os.ReadFile(path)
	must(t, err)
	lastRow := bytes.Index(contents, encodeKey(numbered(2*rowsCheckedAtOpen-1)))
	clear(contents[lastRow/page*page:][:page])
	must(t, os.WriteFile(path, contents, 0o600))

	if _, err := Open(filepath.Dir(path)); !errors.Is(err, ErrDamaged) {
		t.Fatalf("got %v, want a damaged file", err)
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, erased := range []int{0, 2500} {
		b.Run(fmt.Sprintf("after erasing %d MB", erased*400/1000), func(b *testing.B) {
			data := filled(b, erased, 400_000)
			defer data.Close()
			erase(b, data, erased)
			for n := 0; b.Loop(); n++ {
				must(b, data.Write(b.Context(), table.Put(table.Row{Key: numbered(n)})))
			}
		})
	}
}

// BenchmarkOpen opens two million rows, in about 1 GB.
func BenchmarkOpen(b *testing.B) {
	data := filled(b, 2_000_000, 400)
	dir := filepath.Dir(data.db.Path())
	reopen := func(b *testing.B) {
		for b.Loop() {
			opened, err := Open(dir)
			must(b, err)
			must(b, opened.Close())
		}
	}
	crash(b, data)
	b.Run("after SIGKILL", reopen)

	data, err := Open(dir)
	must(b, err)
	erase(b, data, 1)
	must(b, data.Close())
	b.Run("after closing", reopen)
}
