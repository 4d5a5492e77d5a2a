package embedded_test

import (
	"testing"
	"time"

	"notegate/internal/table"
	. "notegate/test/support/testkit"
)

func TestTidyRemovesOnlyWhatHasExpired(t *testing.T) {
	data := Embedded(t, t.TempDir())
	keys := Map(
		[]string{"expired", "renewed", "later", "lasting"},
		func(sort string) table.Key { return table.Key{Partition: "p", Sort: sort} },
	)
	for i, expires := range []int64{10, 10, 30, 0} {
		Must(t, data.Write(t.Context(), table.Put(table.Row{Key: keys[i], Expires: expires})))
	}
	Must(t, data.Write(t.Context(), table.Put(table.Row{Key: keys[1]})))

	Must(t, data.Tidy(time.UnixMicro(20)))
	rows, err := data.Get(t.Context(), keys...)
	Must(t, err)
	left := Map(rows, func(row *table.Row) bool { return row != nil })
	Equal(t, "which are left", left, []bool{false, true, true, true})
}
