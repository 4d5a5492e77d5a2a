package consistency

import (
	"sync/atomic"
	"testing"

	"notegate/test/support/fakedynamo"
	. "notegate/test/support/testkit"
)

// betweenPages makes the next read of a note take a page a row, and runs rival after that many.
func (s stage) betweenPages(pages int64, rival func()) {
	var queries atomic.Int64
	s.dynamo.Set(fakedynamo.Conditions{Before: func(call fakedynamo.Call) fakedynamo.Fault {
		if call.Operation == "Query" && queries.Add(1) > pages {
			s.dynamo.Set(fakedynamo.Conditions{})
			rival()
			return fakedynamo.None
		}
		return fakedynamo.ShortPage
	}})
}

func TestGrantNeverOpensAnOlderText(t *testing.T) {
	t.Parallel()
	s := newStage(t)
	note := s.admin.NewNote("secret")
	s.betweenPages(2, func() {
		s.admin.Patch(note.Path(), Object{"body": "redacted"})
		s.admin.Grant(note, s.agent.ID)
	})
	Equal(t, "what the agent reads", s.agent.Note(note).Body, "redacted")
}

func TestDeletionNeverCutsAListShort(t *testing.T) {
	t.Parallel()
	s := newStage(t)
	s.admin.Grant(s.note, s.spare.ID).Is(201)
	s.betweenPages(2, func() { s.admin.Delete(s.note.Path()) })
	s.admin.Get(s.note.AccessPath()).Is(404)
}
