package store

import (
	"strconv"
	"time"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// Times are stored as Unix microseconds, with 0 for none.

func toMicros(t time.Time) int64 {
	if t.IsZero() {
		return 0
	}
	return t.UnixMicro()
}

func toTime(micros int64) time.Time {
	if micros == 0 {
		return time.Time{}
	}
	return time.UnixMicro(micros).UTC()
}

func numberAttr(name string, n int64) [2]string {
	return [2]string{name, strconv.FormatInt(n, 10)}
}

// numberOf reads an absent attribute as 0, and a damaged one as 1: taken for
// an expiry or a revocation, that is long past.
func numberOf(row *table.Row, name string) int64 {
	text, ok := row.Attrs.Lookup(name)
	if !ok {
		return 0
	}
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return 1
	}
	return n
}

func timeOf(row *table.Row, name string) time.Time { return toTime(numberOf(row, name)) }

func withTime(attrs table.Attrs, name string, t time.Time) table.Attrs {
	if t.IsZero() {
		return attrs
	}
	return append(attrs, numberAttr(name, t.UnixMicro()))
}

func withText(attrs table.Attrs, name string, text *string) table.Attrs {
	if text == nil {
		return attrs
	}
	return append(attrs, [2]string{name, *text})
}

func textOf(row *table.Row, name string) *string {
	if text, ok := row.Attrs.Lookup(name); ok {
		return &text
	}
	return nil
}

// withActor adds nothing for the zero Actor.
func withActor(attrs table.Attrs, actor domain.Actor) table.Attrs {
	if actor == (domain.Actor{}) {
		return attrs
	}
	return append(attrs, [2]string{"actor_type", string(actor.Kind)}, [2]string{"actor", actor.ID})
}

func actorOf(row *table.Row) domain.Actor {
	return domain.Actor{Kind: domain.CallerKind(row.Attrs.Get("actor_type")), ID: row.Attrs.Get("actor")}
}

func withRole(attrs table.Attrs, terms domain.Terms) table.Attrs {
	if !terms.ReadOnly {
		return attrs
	}
	return append(attrs, [2]string{"role", "reader"})
}

// isReadOnly takes any stored role for the lesser one: an editor has none.
func isReadOnly(row *table.Row) bool {
	_, limited := row.Attrs.Lookup("role")
	return limited
}
