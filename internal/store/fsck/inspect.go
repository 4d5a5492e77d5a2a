package fsck

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"time"

	"notegate/internal/domain"
	"notegate/internal/store"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// repairer is the actor of what a repair logs. Clients know only three kinds.
var repairer = domain.Actor{Kind: domain.AdminKey, ID: "repair"}

// check returns what is wrong, or nil. It writes nothing.
type check func(*inspection) *finding

// finding is a fault, with the way to repair it.
type finding struct {
	text     string
	severity Severity
	// actions and events are written together, and then finish is called. Each is optional.
	actions []table.Action
	events  *store.Journal
	finish  func(context.Context) error
	// begun is the start of a deletion, which is no fault while it may still be running.
	begun   time.Time
	subject subject
}

// subject names a note, a space or an identity whose deciding rows disagree, as they do if it changed while it was copied.
type subject struct {
	org        schema.OrgKeys
	resource   domain.Resource
	identityID string
}

func faultIn(org schema.OrgKeys, format string, args ...any) *finding {
	return &finding{text: string(org) + ": " + fmt.Sprintf(format, args...)}
}

func mismatchInIdentity(org schema.OrgKeys, identityID, format string, args ...any) *finding {
	found := faultIn(org, "identity %s %s", identityID, fmt.Sprintf(format, args...))
	found.subject = subject{org: org, identityID: identityID}
	return found
}

func (f *finding) repairedBy(actions ...table.Action) *finding {
	f.actions = append(f.actions, actions...)
	return f
}

func (f *finding) finishedBy(begun int64, finish func(context.Context) error) *finding {
	f.begun, f.finish = schema.Time(begun), finish
	return f
}

func (f *finding) canBeRepaired() bool { return len(f.actions) > 0 || f.finish != nil }

// inspection does a check's reading. It keeps the first error, which voids the
// finding, and it remembers each row that get returned: a repair lands only while
// all of those are unchanged, and that makes it safe on a table in use.
type inspection struct {
	ctx context.Context //nolint:containedctx // it lives for one check
	checker
	reads []read
	err   error
}

type read struct {
	key table.Key
	row *table.Row
}

func (in *inspection) get(key table.Key) *table.Row {
	for _, earlier := range in.reads {
		if earlier.key == key {
			return earlier.row
		}
	}
	row := in.peek(key)
	in.reads = append(in.reads, read{key: key, row: row})
	return row
}

// getLive takes an expired row for none, since TTL may remove it at any time.
func (in *inspection) getLive(key table.Key) *table.Row {
	if row := in.get(key); row.Live(in.now()) {
		return row
	}
	return nil
}

// anyOf reports whether one of the rows exists.
func (in *inspection) anyOf(keys ...table.Key) bool {
	return slices.ContainsFunc(keys, func(key table.Key) bool { return in.get(key) != nil })
}

// peek is a get that the repair does not depend on. Nor does it on rows and first.
func (in *inspection) peek(key table.Key) (row *table.Row) {
	if in.err == nil {
		row, in.err = in.db.GetOne(in.ctx, key)
	}
	return row
}

func (in *inspection) first(span table.Range) (row *table.Row) {
	if in.err == nil {
		row, in.err = in.db.First(in.ctx, span)
	}
	return row
}

func (in *inspection) rows(span table.Range) iter.Seq[*table.Row] {
	return func(yield func(*table.Row) bool) {
		for row, err := range in.db.Scan(in.ctx, span) {
			if err != nil {
				in.err = err
			}
			if in.err != nil || !yield(row) {
				return
			}
		}
	}
}

func (in *inspection) now() int64 { return in.db.NowMicros() }

func (in *inspection) repair(found *finding) error {
	actions := slices.Clone(found.actions)
	for _, earlier := range in.reads {
		unchanged := table.Unchanged(earlier.row)
		at := slices.IndexFunc(actions, func(action table.Action) bool { return action.Row.Key == earlier.key })
		if at < 0 {
			actions = append(actions, table.Check(earlier.key, unchanged))
		} else {
			actions[at].Condition = unchanged
		}
	}
	write := in.db.Write
	if found.events != nil {
		write = found.events.Commit
	}
	if err := write(in.ctx, actions...); err != nil || found.finish == nil {
		return err
	}
	return found.finish(in.ctx)
}

// matches reports whether a stored row, which may be nil, is the wanted one.
func matches(stored *table.Row, wanted table.Row) bool {
	if stored == nil || stored.Version != wanted.Version || stored.Expires != wanted.Expires {
		return false
	}
	lacking := func(attr [2]string) bool { return !slices.Contains(stored.Attrs, attr) }
	return len(stored.Attrs) == len(wanted.Attrs) && !slices.ContainsFunc(wanted.Attrs, lacking)
}
