package consistency

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"notegate/internal/table"
	"notegate/test/support/fakedynamo"
	. "notegate/test/support/testkit"
)

const sharers, linesEach = 8, 25

// persist repeats a call after each 503, as a client should.
func persist(call func() Reply) Reply {
	for {
		if reply := call(); reply.Status != 503 {
			return reply
		}
	}
}

var waysToAddALine = map[string]func(agent Client, note Note, line string) Reply{
	"append": func(agent Client, note Note, line string) Reply {
		return persist(func() Reply { return agent.Once(line).Patch(note.Path(), Object{"append": " " + line}) })
	},
	"If-Match": func(agent Client, note Note, line string) Reply {
		for {
			read := persist(func() Reply { return agent.Get(note.Path()) })
			writer, change := agent.Once(line).IfMatch(read.Version()), Object{"body": As[Note](read).Body + " " + line}
			if reply := persist(func() Reply { return writer.Patch(note.Path(), change) }); reply.Status != 412 {
				return reply
			}
		}
	},
}

// share has each agent, on a server of its own, add its lines to one note.
func share(t *testing.T, data table.Table, addLine func(Client, Note, string) Reply, trouble func()) {
	admin := Serve(t, data).NewOrg(t).Admin
	note := admin.NewNote("start")
	agents := Map(make([]int, sharers), func(int) Client {
		agent := admin.NewAgent()
		admin.Grant(note, agent.ID).Is(201)
		return elsewhere(t, data, agent.Client)
	})

	trouble()
	answered := AtOnce(sharers, func(agent int) (lines []string) {
		for i := range linesEach {
			line := fmt.Sprint(agent, "-", i)
			if addLine(agents[agent], note, line).Status == 200 {
				lines = append(lines, line)
			}
		}
		return lines
	})

	want := slices.Sorted(slices.Values(slices.Concat(answered...)))
	Equal(t, "the answered writes", len(want), sharers*linesEach)
	kept := strings.Fields(admin.Note(note).Body)[1:]
	Equal(t, "the lines", slices.Sorted(slices.Values(kept)), want)
	Equal(t, "the versions", len(admin.Versions(note)), sharers*linesEach+1)
}

// atRandom strikes one call in five. A hang is left out only for its length: it ends as a lost reply does.
func atRandom(random *rand.Rand) func(fakedynamo.Call) fakedynamo.Fault {
	var mu sync.Mutex
	return func(fakedynamo.Call) fakedynamo.Fault {
		mu.Lock()
		defer mu.Unlock()
		if random.IntN(5) > 0 {
			return fakedynamo.None
		}
		return passingFaults[random.IntN(len(passingFaults))]
	}
}

func TestAgentsSharingANoteKeepEveryLine(t *testing.T) {
	t.Parallel()
	for way, addLine := range waysToAddALine {
		t.Run(way+" embedded", func(t *testing.T) { share(t, Embedded(t, t.TempDir()), addLine, func() {}) })
		t.Run(way+" troubled dynamodb", func(t *testing.T) {
			t.Parallel()
			Seeded(t, 1, func(t *testing.T, random *rand.Rand) {
				dynamo := NewFakeDynamo(t)
				// With its tokens forgotten, a lost reply ends in a 503 after a write that landed.
				troubled := fakedynamo.Conditions{Hold: time.Millisecond, ForgetTokens: true, Before: atRandom(random)}
				share(t, dynamo.Table, addLine, func() { dynamo.Set(troubled) })
			})
		})
	}
}

func TestVersionIsTestedByTheWriteItself(t *testing.T) {
	t.Parallel()
	racing(t, func(t *testing.T, data *Watched, _ *rand.Rand) {
		admin := Serve(t, data).NewOrg(t).Admin
		agent, rival := admin.NewAgent(), elsewhere(t, data, admin)
		for _, write := range []func(Note, string) Reply{
			func(n Note, read string) Reply { return agent.IfMatch(read).Patch(n.Path(), Object{"body": "lost"}) },
			func(n Note, read string) Reply { return agent.IfMatch(read).Delete(n.Path()) },
			func(n Note, read string) Reply { return admin.IfMatch(read).Delete(n.Path()) },
			func(n Note, read string) Reply { return admin.IfMatch(read).Restore(n, read) },
		} {
			note := agent.NewNote("first")
			read := agent.VersionOf(note)
			data.BeforeNextWrite(func() { rival.Patch(note.Path(), Object{"body": "rival"}) })
			write(note, read).Is(412)
			Equal(t, "the history", admin.Bodies(note), []string{"rival", "first"})
		}
	})
}

func TestRepeatsAtOnceApplyOnce(t *testing.T) {
	t.Parallel()
	racing(t, func(t *testing.T, data *Watched, _ *rand.Rand) {
		const n = 12
		admin := Serve(t, data).NewOrg(t).Admin
		agent := admin.NewAgent()
		copies := Map(make([]int, n), func(int) Client { return elsewhere(t, data, agent.Client) })

		created := AtOnce(n, func(i int) Reply { return copies[i].Once("create").Post("/notes", Object{"body": "a"}) })
		note := As[Note](created[0])
		for _, reply := range created {
			Equal(t, "the note", As[Note](reply.Is(201)), note)
		}
		Equal(t, "the notes", admin.NoteIDs(""), []string{note.ID})

		for key, ifMatch := range []string{created[0].Version(), "*"} {
			statuses := AtOnce(n, func(i int) int {
				return copies[i].Once(fmt.Sprint(key)).IfMatch(ifMatch).Patch(note.Path(), Object{"append": "b"}).Status
			})
			Equal(t, "the statuses", Tally(statuses), map[int]int{200: n})
		}
		Equal(t, "the history", admin.Bodies(note), []string{"abb", "ab", "a"})
	})
}
