// Package mcp tests the tools, and the endpoint that serves them.
package mcp

import (
	"slices"
	"testing"

	"notegate/internal/httpapi"
	. "notegate/test/support/testkit"
)

// scene is an organization in which one agent has written one note.
type scene struct {
	Server
	Org
	agent Agent
	note  Note
}

func newScene(t *testing.T, options ...func(*httpapi.API)) scene {
	return sceneIn(t, Serve(t, Embedded(t, t.TempDir()), options...))
}

func sceneIn(t *testing.T, server Server) scene {
	org := server.NewOrg(t)
	agent := org.Admin.NewAgent()
	return scene{Server: server, Org: org, agent: agent, note: agent.NewNote("one two two")}
}

// onNote returns a tool's arguments: the note's id, and then names and values in turn.
func onNote(note Note, pairs ...any) Object {
	arguments := Object{"note_id": note.ID}
	for pair := range slices.Chunk(pairs, 2) {
		arguments[pair[0].(string)] = pair[1]
	}
	return arguments
}

// staysUnchanged checks, when the test ends, that the organization's notes are as they are now.
func (s scene) staysUnchanged(t *testing.T) {
	notes := func() []Note { return As[[]Note](s.Admin.Get("/notes").Is(200)) }
	before := notes()
	t.Cleanup(func() { Equal(t, "the notes", notes(), before) })
}

// allPages follows the cursors of a tool.
func allPages[T any](caller Client, tool string, arguments Object) (items []T) {
	for {
		page := Gives[Page[T]](caller.Tool(tool, arguments))
		items = append(items, page.Items...)
		if page.NextCursor == "" {
			return items
		}
		arguments["cursor"] = page.NextCursor
	}
}
