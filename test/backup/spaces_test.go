package backup

import (
	"slices"
	"strings"
	"testing"
	"time"

	"notegate/internal/backup"
	"notegate/internal/store/fsck"
	"notegate/internal/store/schema"
	"notegate/internal/table"
	. "notegate/test/support/testkit"
)

func formatOf(t *testing.T, data table.Table) schema.Format {
	rows, err := data.Get(t.Context(), schema.FormatKey)
	Must(t, err)
	return schema.FormatOf(rows[0])
}

func TestFirstSpaceRaisesTheFormatOfTheTableAndOfItsExports(t *testing.T) {
	for name, newDatabase := range databases {
		t.Run(name, func(t *testing.T) {
			database := newDatabase(t)
			admin := Serve(t, database.Table).NewOrg(t).Admin
			formats := func() []schema.Format {
				copied := newDatabase(t)
				Must(t, tryImport(t, copied, export(t, database, "")))
				return []schema.Format{formatOf(t, database.Table), formatOf(t, copied.Table)}
			}
			admin.NewAgent().NewNote("text")
			admin.Post("/spaces", Object{"name": ""}).Is(422)
			Equal(t, "the formats with no space", formats(), []schema.Format{1, 1})
			admin.NewSpace("team")
			Equal(t, "the formats with one", formats(), []schema.Format{2, 2})
		})
	}
}

func TestPauseRaisesTheFormatAndSurvivesAnExport(t *testing.T) {
	database, copied := folder(t), folder(t)
	admin := Serve(t, database.Table).NewOrg(t).Admin
	agent := admin.NewAgent()
	admin.SetPaused(agent.Identity, false)
	Equal(t, "the format with no pause", formatOf(t, database.Table), 1)
	admin.SetPaused(agent.Identity, true)
	Must(t, tryImport(t, copied, export(t, database, "")))
	Equal(t, "the format of the copy", formatOf(t, copied.Table), 2)
	at(agent.Client, Serve(t, copied.Table)).Get("/notes").Is(403, "paused")
}

func TestExportNeverJoinsAMemberToATextThatItCouldNotRead(t *testing.T) {
	data := scratch(t)
	admin := Serve(t, data).NewOrg(t).Admin
	agent, space := admin.NewAgent(), admin.NewSpace("team")
	note := admin.NewNoteIn(space, "with the secret")
	before := rowsOf(t, data)
	admin.Rewrite(note, "fit to share")
	admin.AddMember(space, agent.ID).Is(201)

	// The rows of the note agree with each other, and so do those of the space.
	scanned := mix(before, rowsOf(t, data), []string{"note", "recent", "created", "history"})
	copied := folder(t)
	stale := backup.Database{Table: staleScan{Bulk: data, scanned: scanned}, Source: fsck.Copy, Now: time.Now}
	Must(t, tryImport(t, copied, export(t, stale, "")))
	Equal(t, "the faults", faultsIn(t, copied), nil)
	Equal(t, "what the agent reads", at(agent.Client, Serve(t, copied.Table)).Note(note).Body, "fit to share")
}

func TestRepairSavesASpaceOrTakesItsNotesOut(t *testing.T) {
	database := folder(t)
	s := newScene(Serve(t, database.Table).NewOrg(t)).withSpaces()
	lose(t, database.Table, s.team.ID+" about")
	repair(t, database)
	isRecovered := func(name string) bool { return strings.HasPrefix(name, "Recovered space") }
	Equal(t, "whether it is listed", slices.ContainsFunc(s.reader.SpaceNames(""), isRecovered), true)
	s.reader.Get(s.teamNote.Path()).Is(200)

	lose(t, database.Table, "space#", s.team.ID)
	repair(t, database)
	s.reader.Get(s.teamNote.Path()).Is(404)
	Equal(t, "the note's space", s.Admin.Note(s.teamNote).SpaceID, "")
}
