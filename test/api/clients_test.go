package api

import (
	"fmt"
	"strings"
	"testing"

	. "notegate/test/support/testkit"
)

func newAdmin(t *testing.T) Client { return Serve(t, Embedded(t, t.TempDir())).NewOrg(t).Admin }

func replacing(old, replacement string) Object {
	return Object{"replace": Object{"old": old, "new": replacement}}
}

func TestVersionSurvivesACompressingProxy(t *testing.T) {
	t.Parallel()
	admin := newAdmin(t)
	note := admin.NewNote("text")
	for _, form := range []string{`"%s-gzip"`, `W/"%s-zstd"`, `%s-br`, `"%s"-gzip`, `"%s-gzip-br"`} {
		tag := fmt.Sprintf(form, admin.VersionOf(note))
		admin.IfMatch(tag).Patch(note.Path(), Object{"append": "!"}).Is(200)
		admin.IfMatch(tag).Patch(note.Path(), Object{"append": "!"}).Is(412)
		admin.Restore(note, tag).Is(200)
	}
	version := admin.VersionOf(note)
	admin.Get(note.VersionPath(version + "-zstd")).Is(200)
	admin.IfMatch(version + "-other").Delete(note.Path()).Is(412)
	admin.IfMatch(version + "-gzip").Delete(note.Path()).Is(204)
}

func TestReplaceMatchesAcrossLineEnds(t *testing.T) {
	t.Parallel()
	admin := newAdmin(t)
	for _, edit := range []struct{ body, old, replacement, want string }{
		{"é\r\na\r\nb\r\nz", "a\nb", "1\n2\r\n3", "é\r\n1\r\n2\r\n3\r\nz"},
		{"x\r\na\r\nz", "\na\n", "\n", "x\r\nz"},
		{"x\na\r\nb\nc\n", "a\nb\nc", "1\n2", "x\n1\r\n2\n"},
		{"a\nb\n", "a\r\nb", "1\r\n2", "1\n2\n"},
		{"a\r\nb a\nb", "a\nb", "1\n2", "a\r\nb 1\n2"},
	} {
		reply := admin.Patch(admin.NewNote(edit.body).Path(), replacing(edit.old, edit.replacement)).Is(200)
		Equal(t, fmt.Sprintf("%q after the edit", edit.body), As[Note](reply).Body, edit.want)
	}
	admin.Patch(admin.NewNote("a\r\nb a\r\nb").Path(), replacing("a\nb", "")).Is(409, "occurs 2 times")
}

func TestReplaceThatNearlyMatchesShowsTheStoredText(t *testing.T) {
	t.Parallel()
	admin := newAdmin(t)
	for old, stored := range map[string]string{
		"it's \"done\"":  "It’s “done”",
		" cafe\n":        " cafe\u0301\n",
		"5 km - strasse": "5\u00a0km  –\r\nStraße",
	} {
		note := admin.NewNote("Æon™  ﬁrst. It’s “done” at the cafe\u0301\n\n5\u00a0km  –\r\nStraße.")
		refusal := admin.Patch(note.Path(), replacing(old, "X")).Is(409, "occurs 0 times")
		_, shown, _ := strings.Cut(As[struct{ Detail string }](refusal).Detail, "stored: ")
		Equal(t, "the text shown", shown, `"`+stored+`"`)
		retried := As[Note](admin.Patch(note.Path(), replacing(stored, "X")).Is(200))
		Equal(t, "the body", retried.Body, strings.Replace(note.Body, stored, "X", 1))
	}
	note := admin.NewNote("It’s here, and IT’S there.")
	admin.Patch(note.Path(), replacing("it's", "")).Is(409, "occurs 2 times", `"It’s"`)
	admin.Patch(note.Path(), replacing("\t", "")).Is(409, "occurs 0 times", "read the note again")
}

func TestIdentityPatchTakesInkboxOptionsThatAskForNothing(t *testing.T) {
	t.Parallel()
	admin := newAdmin(t)
	path := admin.NewIdentity().Path()
	admin.Patch(path, Object{"display_name": "New", "imessage_enabled": false, "mailbox": Object{}}).Is(200)
	admin.Patch(path, Object{"display_name": "Newer", "imessage_enabled": true}).Is(422, "is not offered")
	Equal[any](t, "the name", As[Object](admin.Get(path).Is(200))["display_name"], "New")
}

func TestWriteThatAsksForADeletedNoteLeavesALiveOne(t *testing.T) {
	t.Parallel()
	admin := newAdmin(t)
	note := admin.NewNote("text")
	ifDeleted := admin.With("If-None-Match", "*")
	ifDeleted.Patch(note.Path(), Object{"body": "other"}).Is(412)
	ifDeleted.Delete(note.Path()).Is(412)
	Equal(t, "the note", admin.Note(note), note)
}
