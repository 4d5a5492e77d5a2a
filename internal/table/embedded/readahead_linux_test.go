package embedded_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"notegate/internal/table"
	. "notegate/test/support/testkit"
)

// readsAhead asks the kernel about the mapping of the folder's file, which has the flag rr if it does not.
func readsAhead(t *testing.T, dir string) bool {
	mappings, err := os.ReadFile("/proc/self/smaps")
	Must(t, err)
	flags := regexp.MustCompile(`(?s)` + regexp.QuoteMeta(dir) + `/.*?VmFlags:([^\n]*)`).FindSubmatch(mappings)
	if flags == nil {
		t.Fatal("the file is not mapped")
	}
	return !slices.Contains(strings.Fields(string(flags[1])), "rr")
}

func TestOnlyAScanReadsAhead(t *testing.T) {
	dir := t.TempDir()
	data := Embedded(t, dir)
	key := table.Key{Partition: "p", Sort: "s"}
	Must(t, data.Write(t.Context(), table.Put(table.Row{Key: key})))

	_, err := data.Get(t.Context(), key)
	Must(t, err)
	Equal(t, "reading ahead after a lookup", readsAhead(t, dir), false)

	for _, err := range data.Scan(t.Context()) {
		Must(t, err)
	}
	Equal(t, "reading ahead after a scan", readsAhead(t, dir), true)
}
