package embedded_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"notegate/internal/table"
	"notegate/internal/table/embedded"
	. "notegate/test/support/testkit"
)

const sampleRows = 300

var sampleRange = table.Prefix("p", "row")

// sampleFile returns the bytes of a store of some twenty pages, as a crash leaves it and once it is closed.
func sampleFile(t *testing.T) (crashed, closed []byte) {
	dir := t.TempDir()
	data, err := embedded.Open(dir)
	Must(t, err)
	var actions []table.Action
	for i := range sampleRows {
		key := table.Key{Partition: "p", Sort: fmt.Sprint("row", i)}
		actions = append(actions, table.Put(table.Row{Key: key, Attrs: table.Attrs{{"text", "some words"}}}))
		if len(actions) == table.MaxActions {
			Must(t, data.Write(t.Context(), actions...))
			actions = nil
		}
	}
	crashed, err = os.ReadFile(filepath.Join(dir, embedded.FileName))
	Must(t, err)
	Must(t, data.Close())
	closed, err = os.ReadFile(filepath.Join(dir, embedded.FileName))
	Must(t, err)
	return crashed, closed
}

// refusedOrWhole lets a file open only if the harm missed all that is in use.
func refusedOrWhole(t *testing.T, harm string, contents []byte) (refused bool) {
	dir := t.TempDir()
	path := filepath.Join(dir, embedded.FileName)
	Must(t, os.WriteFile(path, contents, 0o600))
	data, err := embedded.Open(dir)
	if errors.Is(err, embedded.ErrDamaged) {
		after, err := os.ReadFile(path)
		Must(t, err)
		Equal(t, harm+": whether it is untouched", bytes.Equal(after, contents), true)
		return true
	}
	Must(t, err)
	defer data.Close()
	pages, err := data.Query(t.Context(), sampleRange)
	Must(t, err)
	Equal(t, harm+": the rows", len(pages[0].Rows), sampleRows)
	return false
}

func TestDamagedFileIsRefusedUntouched(t *testing.T) {
	crashed, closed := sampleFile(t)
	t.Run("after a crash", func(t *testing.T) { harmEachPage(t, crashed) })
	t.Run("after closing", func(t *testing.T) { harmEachPage(t, closed) })
}

func harmEachPage(t *testing.T, whole []byte) {
	page := os.Getpagesize()
	Equal(t, "whether the whole file is refused", refusedOrWhole(t, "none", whole), false)
	for size := 0; size < len(whole); size += page / 2 {
		refused := refusedOrWhole(t, fmt.Sprint("cut to ", size), whole[:size])
		if size <= len(whole)/2 && !refused {
			t.Errorf("%d of %d bytes were opened", size, len(whole))
		}
	}
	// The first two pages stand in for each other, as they must after a power cut.
	for at := 2 * page; at < len(whole); at += page {
		for _, filling := range []byte{0, 0xa5} {
			harmed := bytes.Clone(whole)
			copy(harmed[at:], bytes.Repeat([]byte{filling}, page))
			refusedOrWhole(t, fmt.Sprint("overwritten at ", at), harmed)
		}
	}
}

func TestFileCutWhileOpenGivesErrors(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, embedded.FileName)
	crashed, _ := sampleFile(t)
	Must(t, os.WriteFile(path, crashed, 0o600))
	data := Embedded(t, dir)
	Must(t, os.Truncate(path, int64(2*os.Getpagesize())))
	if _, err := data.Query(t.Context(), sampleRange); !errors.Is(err, embedded.ErrDamaged) {
		t.Fatalf("got %v, want a damaged file", err)
	}
	err := data.Write(t.Context(), table.Put(table.Row{Key: table.Key{Partition: "p", Sort: "new"}}))
	Equal(t, "whether a write finds it damaged", errors.Is(err, embedded.ErrDamaged), true)
}

func TestRivalsNeverSeeHalfACreation(t *testing.T) {
	dir := t.TempDir()
	for _, err := range AtOnce(8, func(int) error {
		data, err := embedded.Open(dir)
		if err != nil {
			return err
		}
		return data.Close()
	}) {
		if !errors.Is(err, embedded.ErrLocked) {
			Must(t, err)
		}
	}
	entries, err := os.ReadDir(dir)
	Must(t, err)
	Equal(t, "the folder", Map(entries, os.DirEntry.Name), []string{embedded.FileName})
}
