package process

import (
	"testing"
	"time"

	"notegate/internal/table"
	"notegate/internal/table/embedded"
	. "notegate/test/support/testkit"
)

func TestServerTidiesWhatExpiredAWhileAgo(t *testing.T) {
	dir, keys := t.TempDir(), []table.Key{{Partition: "p", Sort: "long ago"}, {Partition: "p", Sort: "just now"}}
	file, err := embedded.Open(dir)
	Must(t, err)
	for i, ago := range []time.Duration{2 * time.Hour, time.Minute} {
		Must(t, file.Write(t.Context(), table.Put(table.Row{Key: keys[i], Expires: time.Now().Add(-ago).UnixMicro()})))
	}
	Must(t, file.Close())

	notegate(t, "serve", "--data", dir).serving(t).stop(t)
	rows, err := Embedded(t, dir).Get(t.Context(), keys...)
	Must(t, err)
	Equal(t, "which are left", []bool{rows[0] != nil, rows[1] != nil}, []bool{false, true})
}
