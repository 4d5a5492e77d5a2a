package finding

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"notegate/internal/table"
	"notegate/test/support/bulk"
	. "notegate/test/support/testkit"
)

// manyWords returns a text of that many distinct words.
func manyWords(words int) string {
	var text strings.Builder
	for i := range words {
		fmt.Fprint(&text, "w", i, " ")
	}
	return text.String()
}

// The words of these texts are in the index entry, in a row of their own, and nowhere.
var sizes = []string{"", manyWords(1200), manyWords(15_000)}

func TestEveryWriteIsFoundAtOnceInEveryProcess(t *testing.T) {
	t.Parallel()
	OnEachStore(t, func(t *testing.T, data table.Table) {
		writer, reader := Serve(t, data), Serve(t, data)
		admin := writer.NewOrg(t).Admin
		agent := admin.NewAgent()
		note := agent.NewNote("step0")
		callers := []Client{at(reader, admin), at(reader, agent.Client)}

		// Each size follows itself, and then another.
		step := 0
		for _, filler := range sizes {
			for range 2 {
				old, word := fmt.Sprint("step", step), fmt.Sprint("step", step+1)
				step++
				admin.Patch(note.Path(), Object{"title": word, "body": word + " " + filler}).Is(200)
				for _, caller := range callers {
					hits := caller.Search(word)
					Equal(t, word, SummaryIDs(hits), IDsOf(note))
					Equal(t, old, caller.Search(old), []Summary{})
					listed := caller.Summaries("")[0]
					Equal(t, "the listed title and text", *listed.Title+listed.Snippet[:5], word+word)
				}
			}
		}
	})
}

func TestOldNoteIsFoundAsSoonAsItIsMoved(t *testing.T) {
	t.Parallel()
	server := Serve(t, Embedded(t, t.TempDir()))
	admin := server.NewOrg(t).Admin
	member := admin.NewAgent()
	space, note := admin.NewSpace("team", member.ID), admin.NewNote("plan")
	server.Clock.Advance(time.Minute) // Its index entry is now too old for a refresh to read.
	Equal(t, "the hits before", member.Search("plan"), []Summary{})

	admin.Move(note, space).Is(200)
	Equal(t, "the hits after", SummaryIDs(member.Search("plan")), IDsOf(note))
}

func TestSlowWriteWithALateClockIsFound(t *testing.T) {
	t.Parallel()
	data := Embedded(t, t.TempDir())
	reader, writer := Serve(t, data), Serve(t, data)
	admin := reader.NewOrg(t).Admin
	admin.NewNote("early")
	writer.Clock.Advance(0)
	reader.Clock.Set(writer.Clock.Now().Add(44 * time.Second))
	Equal(t, "before the write lands", admin.Search("late"), []Summary{})

	note := at(writer, admin).NewNote("late")
	Equal(t, "afterwards", SummaryIDs(admin.Search("late")), IDsOf(note))
}

func TestNotesWithOldStampsAreFoundAfterAReload(t *testing.T) {
	t.Parallel()
	data := Embedded(t, t.TempDir())
	server := Serve(t, data)
	org := server.NewOrg(t)
	server.Clock.Advance(time.Hour)
	importNote := func(body string) {
		load := bulk.NewLoader(t.Context(), org.Caller())
		load.Note(body)
		Must(t, load.CopyTo(data))
	}

	Equal(t, "an empty organization", org.Admin.Search("plan"), []Summary{})
	importNote("first plan")
	Equal(t, "at once, since it was empty", snippets(org.Admin.Search("plan")), []string{"first plan"})
	importNote("second plan")
	server.Clock.Advance(5 * time.Minute)
	Equal(t, "five minutes later", snippets(org.Admin.Search("plan")), []string{"second plan", "first plan"})
}

// A repair, or a restore of the table, takes notes away with no notice to the processes that cache them.
func TestNotesThatGoWithNoNoticeAreSkippedAndAgeOut(t *testing.T) {
	t.Parallel()
	data := Watch(Embedded(t, t.TempDir()))
	server := Serve(t, data)
	admin := server.NewOrg(t).Admin
	quince, _, tea := admin.NewNote("quince jam"), admin.NewNote("tea cup"), admin.NewNote("tea pot")
	comeAndGo := func(body string) {
		notes := Map(make([]int, 5), func(int) Note { return admin.NewNote(body) })
		admin.Search("anything")
		for _, note := range notes {
			for _, key := range data.Remains(t, note.ID) {
				Must(t, data.Write(t.Context(), table.Delete(key)))
			}
		}
	}

	comeAndGo("tea")
	Equal(t, "behind five better ones", SummaryIDs(admin.Search("tea", "limit=1")), IDsOf(tea))

	comeAndGo("quince" + strings.Repeat(" and so on", 9))
	server.Clock.Advance(5 * time.Minute)
	Equal(t, "the note with the rarer word", SummaryIDs(admin.Search("quince tea", "limit=1")), IDsOf(quince))
}

func TestRestoredNoteIsFoundAgain(t *testing.T) {
	t.Parallel()
	admin := Serve(t, Embedded(t, t.TempDir())).NewOrg(t).Admin
	agent := admin.NewAgent()
	note := agent.NewNote("plan")
	version := admin.Search("plan")[0].Version
	agent.Delete(note.Path()).Is(204)
	Equal(t, "while it is deleted", admin.Search("plan"), []Summary{})

	admin.Post(note.Path()+"/restore", Object{"version": version}).Is(200)
	Equal(t, "for a manager", SummaryIDs(admin.Search("plan")), IDsOf(note))
	Equal(t, "for the agent, whose grant has gone", agent.Search("plan"), []Summary{})
}

func TestWordsGoWithTheirText(t *testing.T) {
	t.Parallel()
	data := Watch(Embedded(t, t.TempDir()))
	admin := Serve(t, data).NewOrg(t).Admin
	rowsOfWords := func() int {
		return Tally(Map(data.Rows(t), func(row *table.Row) string { return row.Sort }))["words"]
	}
	shortened, deleted := admin.NewNote(sizes[1]), admin.NewNote(sizes[1])
	Equal(t, "at first", rowsOfWords(), 2)
	admin.Patch(shortened.Path(), Object{"body": "short"}).Is(200)
	admin.Delete(deleted.Path()).Is(204)
	Equal(t, "in the end", rowsOfWords(), 0)
}

// A restore of the table can hold part of a transaction.
func TestStaleWordsAreDoneWithout(t *testing.T) {
	t.Parallel()
	data := Embedded(t, t.TempDir())
	org := Serve(t, data).NewOrg(t)
	note := org.Admin.NewNote("old " + sizes[1])
	stale, err := data.Get(t.Context(), table.Key{Partition: "note#" + org.ID + "#" + note.ID, Sort: "words"})
	Must(t, err)
	org.Admin.Patch(note.Path(), Object{"body": "new " + sizes[1]}).Is(200)
	Must(t, data.Write(t.Context(), table.Put(*stale[0])))
	Equal(t, "the hits", SummaryIDs(org.Admin.Search("new")), IDsOf(note))
}
