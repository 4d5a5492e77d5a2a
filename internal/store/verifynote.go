package store

import (
	"context"
	"slices"
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// checkText deletes a note that has no text, as an agent would: what its history holds can still be restored.
func (n noteKeys) checkText(in *inspection) *finding {
	gate, summary := n.row(gateSort), n.row(summarySort)
	if in.anyOf(n.row(contentSort)) || !in.anyOf(gate, summary) {
		return nil
	}
	found := tearIn(n, "has no text").mendedBy(table.Delete(gate), table.Delete(summary))
	deletedAt := n.logDeletion(in, found)
	if in.get(n.row(tombstoneSort)) == nil {
		attrs := withActor(table.Attrs{{"history", "kept"}}, repairer)
		found.mendedBy(table.Put(table.Row{Key: n.row(tombstoneSort), Version: deletedAt, Attrs: attrs}))
	}
	return found
}

func (n noteKeys) checkGate(in *inspection) *finding {
	content := in.get(n.row(contentSort))
	if content == nil {
		return nil
	}
	wanted := table.Row{Key: n.row(gateSort), Version: numberOf(content, "created_at")}
	if newest := in.first(n.log()); newest != nil {
		wanted.Version = newest.Version
	}
	for rule := range in.rows(n.span(grantPrefix, afterGrants)) {
		wanted.Version = max(wanted.Version, rule.Version)
	}
	// The gate is read last, so that a grant made meanwhile does not leave it behind.
	if gate := in.get(wanted.Key); gate != nil && gate.Version >= wanted.Version {
		return nil
	}
	return tearIn(n, "has no gate, or one that is behind its log or rules").mendedBy(table.Put(wanted))
}

func (n noteKeys) checkListing(in *inspection) *finding {
	content := in.get(n.row(contentSort))
	if content == nil {
		return nil
	}
	var puts []table.Action
	for _, wanted := range listingRows(n, content) {
		if !matches(in.get(wanted.Key), wanted) {
			puts = append(puts, table.Put(wanted))
		}
	}
	switch {
	case len(puts) == 0:
		return nil
	case n.isListedByFirstRelease(in, content):
		found := faultIn(n.org, "note %s has no search rows", n.id)
		found.weight = OlderNote
		return found.mendedBy(puts...)
	case !table.Unchanged(content).Holds(in.get(n.row(summarySort))):
		return tearIn(n, "has no summary, or that of another version").mendedBy(puts...)
	default:
		return faultIn(n.org, "note %s has missing or outdated index and search rows", n.id).mendedBy(puts...)
	}
}

// isListedByFirstRelease restates that release's rows, which no code here writes any more.
func (n noteKeys) isListedByFirstRelease(in *inspection, content *table.Row) bool {
	created, sized := numberOf(content, "created_at"), numberAttr("bytes", int64(textBytes(content)))
	rows := []table.Row{
		{
			Key:     n.row(summarySort),
			Version: content.Version,
			Attrs:   table.Attrs{sized, numberAttr("created_at", created)},
		},
		{Key: n.indexEntry(domain.ByUpdate, content.Version), Attrs: table.Attrs{sized}},
		{Key: n.indexEntry(domain.ByCreation, created), Attrs: table.Attrs{sized}},
	}
	return !slices.ContainsFunc(rows, func(row table.Row) bool { return !matches(in.get(row.Key), row) })
}

func checkWords(in *inspection, at address, words *table.Row) *finding {
	note := at.org.note(at.id)
	isWords := func(row table.Row) bool { return row.Key == words.Key }
	// One with the content's version is checkListing's to compare, which spares working the words out twice.
	content := in.get(note.row(contentSort))
	if content != nil &&
		(content.Version == words.Version || slices.ContainsFunc(listingRows(note, content), isWords)) {
		return nil
	}
	found := faultIn(at.org, "note %s has a stray row of search words", note.id)
	found.weight = Leftover
	return found.mendedBy(table.Delete(words.Key))
}

func checkIndexEntry(in *inspection, at address, entry *table.Row) *finding {
	note, order := at.org.note(idAfterStamp(entry.Sort)), domain.NoteOrder(at.kind)
	if content := in.get(note.row(contentSort)); content != nil {
		stamp := content.Version
		if order == domain.ByCreation {
			stamp = numberOf(content, "created_at")
		}
		if entry.Key == note.indexEntry(order, stamp) {
			return nil
		}
	}
	found := faultIn(at.org, "the %s index has a stray entry for note %s", order, note.id)
	return found.mendedBy(table.Delete(entry.Key))
}

func (n noteKeys) checkTombstone(in *inspection) *finding {
	tombstone := in.get(n.row(tombstoneSort))
	switch {
	case tombstone == nil:
		return nil
	case in.anyOf(n.row(contentSort)):
		return tearIn(n, "has its text and a tombstone").mendedBy(table.Delete(tombstone.Key))
	case in.anyOf(n.row(gateSort), n.row(summarySort)):
		return nil // checkText comes first.
	}
	history := n.history()
	if tombstone.Attrs.Get("history") == "kept" && !in.anyOf(history.deletion(), history.erasure()) {
		if newest := n.newestVersion(in); newest != nil {
			creation := withTime(table.Attrs{{"created_by", repairer.ID}}, "created_at", toTime(newest.Version))
			record := n.deletionRecord(in, newest, creation, tombstone)
			return tearIn(n, "was deleted, but is not among the deleted notes").mendedBy(record...)
		}
	}
	finish := func(ctx context.Context) error { return in.store.finishDeletion(ctx, n, tombstone) }
	return tearIn(n, "is not fully deleted").finishedBy(toTime(tombstone.Version), finish)
}

func checkRule(in *inspection, at address, row *table.Row) *finding {
	note, rule := at.org.note(at.id), ruleOf(at.id, row)
	holding := in.get(note.holding(rule.IdentityID))
	remove := []table.Action{table.Delete(row.Key), table.Delete(note.holding(rule.IdentityID))}
	if !in.anyOf(note.row(gateSort), note.row(contentSort)) {
		if in.anyOf(note.row(tombstoneSort)) {
			return nil // Finishing the deletion removes it.
		}
		return tearIn(note, "is gone, but has a rule for identity %s", rule.IdentityID).mendedBy(remove...)
	}
	if !in.anyOf(at.org.identity(rule.IdentityID).marker()) && at.org.findRecord(in, rule.IdentityID) == nil {
		const text = "note %s has a rule for identity %s, which is gone"
		return faultIn(at.org, text, note.id, rule.IdentityID).mendedBy(remove...)
	}

	wanted := holdingRow(note, rule)
	asFirstReleased := table.Row{Key: wanted.Key, Expires: wanted.Expires}
	if matches(holding, wanted) || matches(holding, asFirstReleased) {
		return nil
	}
	const text = "identity %s has a missing or outdated reverse row for its rule on note %s"
	return faultIn(at.org, text, rule.IdentityID, note.id).mendedBy(table.Put(wanted))
}

func checkHolding(in *inspection, at address, holding *table.Row) *finding {
	note := at.org.note(strings.TrimPrefix(holding.Sort, holdingPrefix))
	rule := in.get(note.grant(at.id))
	// The two may expire between one look at the clock and the next.
	if rule.Live(in.now()) || rule != nil && rule.Expires == holding.Expires {
		return nil
	}
	const text = "identity %s has a reverse row for note %s, but no rule on it"
	return faultIn(at.org, text, at.id, note.id).mendedBy(table.Delete(holding.Key))
}
