package consistency

import (
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"notegate/test/support/fakedynamo"
	. "notegate/test/support/testkit"
)

func TestAuditLogMakesNoWriteWaitForAnother(t *testing.T) {
	t.Parallel()
	const n = 8
	dynamo := NewFakeDynamo(t)
	admin := Serve(t, dynamo.Table).NewOrg(t).Admin
	notes := Map(make([]int, n), func(int) Note { return admin.NewNote("text") })
	identities := Map(notes, func(Note) Identity { return admin.NewIdentity() })

	var transactions atomic.Int64
	dynamo.Set(fakedynamo.Conditions{Hold: 200 * time.Millisecond, After: func(call fakedynamo.Call) {
		if call.Operation == "TransactWriteItems" {
			transactions.Add(1)
		}
	}})
	statuses := AtOnce(n, func(i int) int { return admin.Grant(notes[i], identities[i].ID).Status })
	Equal(t, "the grants", Tally(statuses), map[int]int{201: n})
	Equal(t, "the transactions", transactions.Load(), n)
}

func TestAuditLogOfALargeDeletionIsWholeAndInOrder(t *testing.T) {
	t.Parallel()
	data := Embedded(t, t.TempDir())
	org := Serve(t, data).NewOrg(t)
	agent, _ := loadHolder(t, data, org, 300)
	org.Admin.Delete(agent.Path()).Is(204)

	events := org.Admin.AuditLog()
	Equal(t, "the revokes", Tally(Map(events, func(e LogEntry) string { return e.Action }))["revoked"], 300)
	inOrder := slices.IsSortedFunc(events, func(a, b LogEntry) int { return a.At.Compare(b.At) })
	Equal(t, "whether the events are in order", inOrder, true)
}
