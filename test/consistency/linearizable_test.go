package consistency

import (
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/anishathalye/porcupine"

	. "notegate/test/support/testkit"
)

// accessStep is one kind of call, with its status while a rule is absent and while it is there.
type accessStep struct {
	name            string
	absent, present int
	call            func(admin Client, agent Agent, note Note) Reply
}

var accessSteps = []accessStep{
	{"grant", 201, 409, func(admin Client, agent Agent, note Note) Reply { return admin.Grant(note, agent.ID) }},
	{
		"revoke",
		404,
		204,
		func(admin Client, agent Agent, note Note) Reply { return admin.Delete(note.RulePath(agent.ID)) },
	},
	{"check", 404, 200, func(admin Client, agent Agent, note Note) Reply { return admin.Get(note.RulePath(agent.ID)) }},
	{"read", 404, 200, func(_ Client, agent Agent, note Note) Reply { return agent.Get(note.Path()) }},
	{
		"update",
		404,
		200,
		func(_ Client, agent Agent, note Note) Reply { return agent.Patch(note.Path(), Object{"body": "new"}) },
	},
}

var oneRule = porcupine.Model{
	Init: func() any { return false },
	Step: func(state, input, output any) (bool, any) {
		step, granted := input.(accessStep), state.(bool)
		if granted {
			return output == step.present, step.name != "revoke"
		}
		return output == step.absent, step.name == "grant"
	},
}

func TestHistoriesAreLinearizable(t *testing.T) {
	t.Parallel()
	racing(t, func(t *testing.T, data *Watched, random *rand.Rand) {
		const clients, calls = 6, 40
		admin := Serve(t, data).NewOrg(t).Admin
		note, agent := admin.NewNote("text"), admin.NewAgent()
		admins := Map(make([]int, clients), func(int) Client { return elsewhere(t, data, admin) })
		plan := Map(
			make([]int, clients*calls),
			func(int) accessStep { return accessSteps[random.IntN(len(accessSteps))] },
		)

		var ticks atomic.Int64
		history := slices.Concat(AtOnce(clients, func(client int) []porcupine.Operation {
			return Map(plan[client*calls:][:calls], func(step accessStep) porcupine.Operation {
				called := ticks.Add(1)
				status := step.call(admins[client], agent, note).Status
				return porcupine.Operation{
					ClientId: client,
					Input:    step,
					Call:     called,
					Output:   status,
					Return:   ticks.Add(1),
				}
			})
		})...)
		if !porcupine.CheckOperations(oneRule, history) {
			t.Fatalf("no order of the calls explains their results: %v", history)
		}

		statuses := Tally(Map(history, func(o porcupine.Operation) any { return o.Output }))
		log := admin.Actions(note)
		Equal(t, "the log's entries", Tally(log), map[string]int{"granted": statuses[201], "revoked": statuses[204]})
		for i, action := range log {
			Equal(t, "the log's order", action, []string{"granted", "revoked"}[i%2])
		}
	})
}
