package consistency

import (
	"errors"
	"sync/atomic"
	"testing"

	"notegate/internal/table"
	"notegate/test/support/bulk"
	. "notegate/test/support/testkit"
)

// cutOffAfter lets some writes through and fails the rest, as if the process had died.
func cutOffAfter(data *Watched, writes int64) {
	var count atomic.Int64
	data.BeforeWrites(func() error {
		if count.Add(1) > writes {
			return errors.New("cut off")
		}
		return nil
	})
}

// loadHolder gives agent-0 many notes.
func loadHolder(t *testing.T, data table.Table, org Org, grants int) (Agent, []Note) {
	load := bulk.NewLoader(t.Context(), org.Caller())
	ids := load.Identities(1)
	notes := Map(make([]int, grants), func(int) Note { return Note{ID: load.Note("text", ids...)} })
	Must(t, load.CopyTo(data))
	return org.Admin.KeyFor(Identity{ID: ids[0], Handle: "agent-0"}), notes
}

// loadSharedNote gives one note to many identities, and returns two of them.
func loadSharedNote(t *testing.T, data table.Table, org Org, grants int) (Note, Agent, Agent) {
	load := bulk.NewLoader(t.Context(), org.Caller())
	ids := load.Identities(grants)
	note := Note{ID: load.Note("text", ids...)}
	Must(t, load.CopyTo(data))
	return note, org.Admin.KeyFor(Identity{ID: ids[0]}), org.Admin.KeyFor(Identity{ID: ids[grants-1]})
}

func TestCutOffIdentityDeletionEndsAccessAndCanBeFinished(t *testing.T) {
	t.Parallel()
	OnEachStoreInProcess(t, func(t *testing.T, inner table.Table) {
		data := Watch(inner)
		org := Serve(t, data).NewOrg(t)
		agent, notes := loadHolder(t, data, org, 5000)
		for _, writes := range []int64{1, 100} {
			cutOffAfter(data, writes)
			org.Admin.Delete(agent.Path()).Is(503)
			data.BeforeWrites(nil)
			agent.Get("/notes").Is(401)
			org.Admin.Get(agent.Path()).Is(404)
			org.Admin.Grant(org.Admin.NewNote("text"), agent.ID).Is(404)
		}

		org.Admin.Delete(agent.Path()).Is(204)
		org.Admin.Delete(agent.Path()).Is(404)
		Equal(t, "what remains", data.Remains(t, agent.ID), nil)
		for i := 0; i < len(notes); i += 50 {
			Equal(t, "a log", org.Admin.Actions(notes[i]), []string{"granted", "revoked"})
		}
	})
}

func TestTakingTheHandleFinishesACutOffDeletion(t *testing.T) {
	t.Parallel()
	data := Watch(Embedded(t, t.TempDir()))
	org := Serve(t, data).NewOrg(t)
	agent, _ := loadHolder(t, data, org, 30)
	cutOffAfter(data, 1)
	org.Admin.Delete(agent.Path()).Is(503)
	data.BeforeWrites(nil)
	org.Admin.Post("/identities", Object{"agent_handle": agent.Handle}).Is(201)
	Equal(t, "what remains", data.Remains(t, agent.ID), nil)
}

func TestCutOffNoteDeletionEndsAccessAndCanBeFinished(t *testing.T) {
	t.Parallel()
	OnEachStoreInProcess(t, func(t *testing.T, inner table.Table) {
		data := Watch(inner)
		org := Serve(t, data).NewOrg(t)
		note, deleter, other := loadSharedNote(t, data, org, 2000)
		for _, writes := range []int64{1, 20} {
			cutOffAfter(data, writes)
			deleter.Delete(note.Path()).Is(503)
			data.BeforeWrites(nil)
			for _, caller := range []Client{org.Admin, deleter.Client, other.Client} {
				for _, path := range []string{note.Path(), note.AccessPath(), note.RulePath(other.ID)} {
					caller.Get(path).Is(404)
				}
				Equal(t, "the notes", caller.NoteIDs(""), []string{})
			}
			check := Check{NoteID: note.ID, IdentityID: other.ID}
			Equal(t, "the verdict", org.Admin.Verdicts([]Check{check}), []Verdict{{Check: check}})
			other.Delete(note.Path()).Is(404)
			org.Admin.Delete(note.RulePath(other.ID)).Is(404)
		}

		deleter.Delete(note.Path()).Is(204)
		org.Admin.Delete(note.Path()).Is(404)
		Equal(t, "the history", org.Admin.Bodies(note), []string{"text"})
		org.Admin.Delete(note.VersionsPath()).Is(204)
		Equal(t, "what remains", data.Remains(t, note.ID), nil)
		Equal(t, "the log", Tally(org.Admin.Actions(note)), map[string]int{"granted": 2000, "note_deleted": 1})
	})
}

// At 10 ms a call, 500 calls take 5 of the gateway's 30 seconds even if none overlap.
func TestLargeDeletionsTakeFewCalls(t *testing.T) {
	t.Parallel()
	dynamo := NewFakeDynamo(t)
	server := Serve(t, dynamo.Table)
	first, second := server.NewOrg(t), server.NewOrg(t)
	agent, _ := loadHolder(t, dynamo.Table, first, 5000)
	note, _, _ := loadSharedNote(t, dynamo.Table, second, 2000)
	for path, admin := range map[string]Client{agent.Path(): first.Admin, note.Path(): second.Admin} {
		if usage := dynamo.Measure(0, func() { admin.Delete(path).Is(204) }); usage.Calls > 500 {
			t.Errorf("deleting %s took %d calls", path, usage.Calls)
		}
	}
}
