// Package cost holds the counts that decide latency and price on DynamoDB.
package cost

import (
	"testing"
	"time"

	"notegate/test/support/bulk"
	"notegate/test/support/fakedynamo"
	"notegate/test/support/metering"
	. "notegate/test/support/testkit"
)

func byName(readings []metering.Reading) map[string]fakedynamo.Usage {
	usage := map[string]fakedynamo.Usage{}
	for _, reading := range readings {
		usage[reading.Name] = reading.Usage
	}
	return usage
}

func TestAccessRoutesTakeOneRoundTripAndFewUnits(t *testing.T) {
	t.Parallel()
	small, large := byName(metering.Routes(t, 1)), byName(metering.Routes(t, 100_000))
	Equal(t, "a key", small["authenticate a key"], fakedynamo.Usage{RoundTrips: 1, Calls: 1, ReadUnits: 1})
	Equal(t, "a token", small["authenticate a token"], fakedynamo.Usage{})
	for _, name := range []string{"grant", "list rules", "check", "revoke", "create a note", "get a note"} {
		Equal(t, name+": the key's call and its own", []int{small[name].Calls, large[name].Calls}, []int{2, 2})
	}
	Equal(t, "a grant's write units", small["grant"].WriteUnits, 12)
	Equal(t, "the calls of 100 checks: the key's, and two side by side", small["check 100 notes"].Calls, 3)
	Equal(t, "the read units of a small note", small["get a note"].ReadUnits, 2)
	for _, name := range []string{"update a note", "update with an idempotency key", "update with no history kept"} {
		Equal(t, name+": the key's round trip and its own", small[name].RoundTrips, 3)
	}
	history := small["update a note"].WriteUnits - small["update with no history kept"].WriteUnits
	Equal(t, "the write units that history adds to a small update", history, 4)
	Equal(t, "a check's read units", small["check"].ReadUnits, 4)
	for _, name := range []string{"grant", "list rules", "check", "revoke", "move a grant", "read the log"} {
		Equal(t, name+" on a large note", large[name], small[name])
	}
}

func TestChangesCostWhatChangedAndNotWhatThereIs(t *testing.T) {
	t.Parallel()
	units := func(olderNotes int) int {
		dynamo := NewFakeDynamo(t)
		org := Serve(t, dynamo.Table).NewOrg(t)
		load := bulk.NewLoader(t.Context(), org.Caller())
		for range olderNotes {
			load.Note("text")
		}
		Must(t, load.CopyTo(dynamo.Table))
		agent, since := org.Admin.NewAgent(), time.Now()
		for range 5 {
			agent.Rewrite(agent.NewNote("text"), "more")
		}
		list := func() { Equal(t, "the changes", len(org.Admin.Changes(agent.Identity, since, "50")), 5) }
		return dynamo.Measure(0, list).ReadUnits
	}
	Equal(t, "the read units", units(2000), units(0))
}
