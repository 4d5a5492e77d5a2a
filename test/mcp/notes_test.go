package mcp

import (
	"strings"
	"testing"
	"unicode/utf8"

	"notegate/test/support/bulk"
	. "notegate/test/support/testkit"
)

func TestLongNoteIsReadInParts(t *testing.T) {
	t.Parallel()
	s := newScene(t)
	body := strings.Repeat("é😀<&\"\\\n\x00\u2028a", 4500)
	created := Gives[NotePart](s.agent.Tool("create_note", Object{"body": body, "title": "Long"}))
	note := Note{ID: created.ID}
	version := s.agent.Get(note.Path()).Version()
	Equal(t, "the write's result", created, NotePart{ID: note.ID, Version: version, Characters: 45_000})

	var parts []string
	for offset := new(0); offset != nil; {
		part := Gives[NotePart](s.agent.Tool("read_note", onNote(note, "offset", *offset)))
		Equal(t, "what a part says", []any{*part.Title, part.Version, part.Characters}, []any{"Long", version, 45_000})
		parts = append(parts, part.Body)
		offset = part.NextOffset
	}
	Equal(t, "the lengths", Map(parts, utf8.RuneCountInString), []int{20_000, 20_000, 5000})
	Equal(t, "the body", strings.Join(parts, ""), body)

	middle := s.agent.Tool("read_note", onNote(note, "offset", 1, "length", 3)).Succeeds()
	Equal(t, "the text has the body unescaped", strings.Contains(middle.Text(), `"body":"😀<&"`), true)
	Equal(t, "the end", Gives[NotePart](s.agent.Tool("read_note", onNote(note, "offset", 45_000))).Body, "")
	s.agent.Tool("read_note", onNote(note, "offset", 45_001)).Refuses("45000 characters")
}

func TestRewriteCannotUndoAnEdit(t *testing.T) {
	t.Parallel()
	s := newScene(t)
	edit := func(pairs ...any) ToolResult { return s.agent.Tool("edit_note", onNote(s.note, pairs...)) }
	stale := Gives[NotePart](s.agent.Tool("read_note", onNote(s.note))).Version
	edit("title", "Counting", "append", " three").Succeeds()
	current := Gives[NotePart](edit("replace", Object{"old": "two two", "new": "two"})).Version

	edit("body", "mine").Refuses("body needs version")
	edit("body", "mine", "version", nil).Refuses("body needs version")
	edit("body", "mine", "version", "").Refuses("body needs version")
	for _, version := range []string{stale, "*"} {
		edit("body", "mine", "version", version).Refuses("read the note again")
		edit("append", "mine", "version", version).Refuses("read the note again")
		s.agent.Tool("delete_note", onNote(s.note, "version", version)).Refuses("read the note again")
	}
	Equal(t, "the body", s.agent.Note(s.note).Body, "one two three")

	current = Gives[NotePart](edit("body", "mine", "version", current)).Version
	rewritten := s.agent.Note(s.note)
	Equal(t, "the note", []string{*rewritten.Title, rewritten.Body}, []string{"Counting", "mine"})
	s.agent.Tool("delete_note", onNote(s.note, "version", current)).Succeeds()
}

func TestNoResultFloodsAContext(t *testing.T) {
	t.Parallel()
	data := Embedded(t, t.TempDir())
	server := Serve(t, data)
	org := server.NewOrg(t)
	load := bulk.NewLoader(t.Context(), org.Caller())
	note := Note{ID: load.Note(strings.Repeat("word ", 20_000), load.Identities(201)...)}
	for range 51 {
		load.Note(strings.Repeat("word ", 400))
	}
	Must(t, load.CopyTo(data))
	for _, identity := range As[[]Identity](org.Admin.Get("/identities?limit=50").Is(200)) {
		org.Admin.Patch(identity.Path(), Object{"description": strings.Repeat("x", 4096)}).Is(200)
	}

	for _, largest := range []struct {
		tool, bound string
		most        int
		arguments   Object
	}{
		{"read_note", "length", 50_000, onNote(note)},
		{"list_access", "limit", 200, onNote(note)},
		{"list_identities", "limit", 50, Object{}},
		{"search_notes", "limit", 50, Object{}},
		{"search_notes", "limit", 50, Object{"query": "word"}},
	} {
		largest.arguments[largest.bound] = largest.most
		if size := len(org.Admin.Tool(largest.tool, largest.arguments).Succeeds().Text()); size > 51_000 {
			t.Errorf("%s gave %d bytes", largest.tool, size)
		}
		largest.arguments[largest.bound] = largest.most + 1
		org.Admin.Tool(largest.tool, largest.arguments).Refuses(largest.bound + " must be")
	}
}
