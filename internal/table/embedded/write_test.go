package embedded

import (
	"strings"
	"testing"
	"testing/synctest"

	"notegate/internal/table"
)

func TestSmallWriteGoesPastAQueueOfLargeOnes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		data := &Table{smallWrites: make(chan *pendingWrite), largeWrites: make(chan *pendingWrite)}
		large := table.Put(table.Row{Attrs: table.Attrs{{"text", strings.Repeat("x", maxGroupBytes/2-len("text"))}}})
		for _, action := range []table.Action{large, large, large, large, table.Delete(numbered(0))} {
			go data.Write(t.Context(), action) //nolint:errcheck // nothing commits it
			synctest.Wait()
		}

		group := data.gather(<-data.largeWrites)
		bytes := 0
		for _, write := range group {
			bytes += write.bytes
			write.done <- nil
		}
		if len(group) != 3 || bytes != maxGroupBytes {
			t.Errorf("the commit has %d writes of %d bytes, want two large ones and the small one", len(group), bytes)
		}
	})
}
