package backup

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"
	"testing"
	"time"

	"notegate/internal/backup"
	"notegate/internal/store/fsck"
	"notegate/internal/table"
	. "notegate/test/support/testkit"
)

// staleScan is a table whose scan gives other rows than it now has.
type staleScan struct {
	table.Bulk
	scanned []table.Row
}

func (s staleScan) Scan(context.Context) iter.Seq2[[]table.Row, error] {
	return func(yield func([]table.Row, error) bool) { yield(s.scanned, nil) }
}

// mix takes the rows of some kinds of partition from before a change, and the rest from after it.
func mix(before, after []table.Row, early []string) []table.Row {
	isEarly := func(row table.Row) bool {
		kind, _, _ := strings.Cut(row.Partition, "#")
		return slices.Contains(early, kind)
	}
	isLate := func(row table.Row) bool { return !isEarly(row) }
	return append(slices.DeleteFunc(slices.Clone(before), isLate), slices.DeleteFunc(slices.Clone(after), isEarly)...)
}

func subsets(of ...string) [][]string {
	all := [][]string{nil}
	for _, member := range of {
		for _, without := range all {
			all = append(all, append(slices.Clone(without), member))
		}
	}
	return all
}

func TestExportHasAnIdentityAsItWasBeforeOrAfterAChange(t *testing.T) {
	create := func(s scene, handle string) {
		s.Admin.Post("/identities", Object{"agent_handle": handle, "display_name": "New"}).Is(201)
	}
	rename := func(s scene, from, to string) {
		s.Admin.Patch("/identities/"+from, Object{"agent_handle": to}).Is(200)
	}
	for name, change := range map[string]func(scene){
		"create": func(s scene) { create(s, "new") },
		"rename": operations["rename identity"],
		"delete": operations["delete identity"],
		"replace": func(s scene) {
			s.Admin.Delete(s.writer.Path()).Is(204)
			create(s, s.writer.Handle)
		},
		"swap handles": func(s scene) {
			rename(s, s.writer.Handle, "aside")
			rename(s, s.reader.Handle, s.writer.Handle)
			rename(s, "aside", s.reader.Handle)
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			data := scratch(t)
			s := newScene(Serve(t, data).NamedOrg(t, "org_a"))
			identities := func(admin Client) string { return fmt.Sprint(As[any](admin.Get("/identities").Is(200))) }
			before, listedBefore := rowsOf(t, data), identities(s.Admin)
			change(s)
			after, listedAfter := rowsOf(t, data), identities(s.Admin)

			for _, early := range subsets("audit", "identities", "identity", "key") {
				stale := staleScan{Bulk: data, scanned: mix(before, after, early)}
				copied := folder(t)
				file := export(t, backup.Database{Table: stale, Source: fsck.Copy, Now: time.Now}, "")
				Must(t, tryImport(t, copied, file))
				Equal(t, "the faults", faultsIn(t, copied), nil)

				moved := Serve(t, copied.Table)
				listed := identities(at(s.Admin, moved))
				isWhollyBefore := listed == listedBefore && slices.Contains(early, "identities")
				if !isWhollyBefore {
					Equal(t, fmt.Sprint("the identities, with an early scan of ", early), listed, listedAfter)
				}
				if !strings.Contains(listed, s.writer.ID) {
					at(s.writer.Client, moved).Get("/notes").Is(401)
				}
			}
		})
	}
}

func TestRepairRevivesNoIdentityWhoseDeletionWasLogged(t *testing.T) {
	data := scratch(t)
	s := newScene(Serve(t, data).NamedOrg(t, "org_a"))
	before := rowsOf(t, data)
	s.Admin.Delete(s.writer.Path()).Is(204)

	for _, early := range subsets("identities", "identity", "key", "note") {
		database := folder(t, mix(before, rowsOf(t, data), early)...)
		repair(t, database)
		repaired := Serve(t, database.Table)
		at(s.Admin, repaired).Get(s.writer.Path()).Is(404)
		at(s.Admin, repaired).Get(s.shared.RulePath(s.writer.ID)).Is(404)
		at(s.writer.Client, repaired).Get("/notes").Is(401)
	}
}
