//go:build bench

package bench

import "testing"

func TestGrowth(t *testing.T) {
	small, large := serveNotes(t, 1000), serveNotes(t, 10_000)
	heading("Requests a second as the data grows", "Route", "1,000 notes", "10,000 notes", "Slowdown")
	compare := func(name string, of func(dataset) *workload) {
		before, after := of(small), of(large)
		alternate(t, before, after)
		row(name, int(before.rate()), int(after.rate()), ratio(before.rate(), after.rate()))
	}
	compare("check", dataset.check)
	compare("list a note's rules", dataset.listRules)
	compare("list notes with a q that none has", dataset.phrase)
	compare("grant", dataset.grant)
	compare("revoke", dataset.revoke)
}
