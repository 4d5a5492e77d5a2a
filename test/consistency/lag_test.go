package consistency

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"testing"

	"notegate/internal/table"
	. "notegate/test/support/testkit"
)

// lagging commits as DynamoDB may: the rows of some partitions show late, and are held until then.
// Here they show once another write has been turned away because of them.
type lagging struct {
	table.Table
	mu sync.Mutex
	// late is how the names of those partitions begin, for the next write alone.
	late    string
	pending []table.Action
}

func (l *lagging) Write(ctx context.Context, actions ...table.Action) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, action := range actions {
		if slices.ContainsFunc(l.pending, func(held table.Action) bool { return held.Row.Key == action.Row.Key }) {
			return errors.Join(l.catchUp(ctx), table.ErrContended)
		}
	}
	var prompt []table.Action
	for _, action := range actions {
		if l.late != "" && strings.HasPrefix(action.Row.Partition, l.late) {
			l.pending = append(l.pending, action)
		} else {
			prompt = append(prompt, action)
		}
	}
	l.late = ""
	return l.Table.Write(ctx, prompt...)
}

func (l *lagging) delay(partitions string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.late = partitions
}

func (l *lagging) catchUp(ctx context.Context) error {
	pending := l.pending
	l.pending = nil
	if len(pending) == 0 {
		return nil
	}
	return l.Table.Write(ctx, pending...)
}

func TestErasureWaitsForAVersionThatIsBeingCommitted(t *testing.T) {
	t.Parallel()
	for _, path := range []func(Note) string{Note.Path, Note.VersionsPath} {
		rows := Watch(Embedded(t, t.TempDir()))
		data := &lagging{Table: rows}
		admin := Serve(t, data).NewOrg(t).Admin
		note := admin.NewNote("classified")
		data.delay("history#")
		admin.Rewrite(note, "redacted")
		admin.Delete(path(note)).Is(204)
		Must(t, data.catchUp(t.Context()))
		Equal(t, "the rows with the text", rows.Holding(t, "classified"), nil)
	}
}

func TestRepeatWaitsForAReceiptThatIsBeingCommitted(t *testing.T) {
	t.Parallel()
	data := &lagging{Table: Embedded(t, t.TempDir())}
	admin := Serve(t, data).NewOrg(t).Admin
	note := admin.NewNote("a")
	writer := admin.Once("key").IfMatch(admin.VersionOf(note))
	data.delay("receipt#")
	for range 2 {
		Equal(t, "the body", As[Note](writer.Patch(note.Path(), Object{"append": "b"}).Is(200)).Body, "ab")
	}
}
