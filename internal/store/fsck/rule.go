package fsck

import (
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

func checkRule(in *inspection, at schema.Address, row *table.Row) *finding {
	note, rule := at.Org.Note(at.ID), schema.RuleOf(row)
	reverse := in.get(note.ReverseGrant(rule.IdentityID))
	remove := []table.Action{table.Delete(row.Key), table.Delete(note.ReverseGrant(rule.IdentityID))}
	if !in.anyOf(note.Gate(), note.Content()) {
		if in.anyOf(note.Tombstone()) {
			return nil // Finishing the deletion removes it.
		}
		return mismatchIn(note, "is gone, but has a rule for identity %s", rule.IdentityID).repairedBy(remove...)
	}
	if !in.anyOf(at.Org.Marker(rule.IdentityID)) && in.findRecord(at.Org, rule.IdentityID) == nil {
		const text = "note %s has a rule for identity %s, which is gone"
		return faultIn(at.Org, text, note.ID, rule.IdentityID).repairedBy(remove...)
	}

	wanted := schema.Reverse(note, rule)
	if matches(reverse, wanted.Row()) || matches(reverse, wanted.BareRow()) {
		return nil
	}
	const text = "identity %s has a missing or outdated reverse row for its rule on note %s"
	return faultIn(at.Org, text, rule.IdentityID, note.ID).repairedBy(table.Put(wanted.Row()))
}

func checkReverseGrant(in *inspection, at schema.Address, reverse *table.Row) *finding {
	note := schema.ReverseGrantOf(reverse).Note
	rule := in.get(note.Grant(at.ID))
	// The two may expire between one look at the clock and the next.
	if rule.Live(in.now()) || rule != nil && rule.Expires == reverse.Expires {
		return nil
	}
	const text = "identity %s has a reverse row for note %s, but no rule on it"
	return faultIn(at.Org, text, at.ID, note.ID).repairedBy(table.Delete(reverse.Key))
}
