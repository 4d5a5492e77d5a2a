package fsck

import (
	"fmt"

	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// resource has the checks that a note and a space share.
type resource struct{ schema.Resource }

// record is the key of the row that decides whether it exists.
func (r resource) record() table.Key {
	if r.IsSpace {
		return r.Org.Space(r.ID).Record()
	}
	return r.Org.Note(r.ID).Content()
}

func (r resource) mismatch(format string, args ...any) *finding {
	found := faultIn(r.Org, "%s %s %s", r.Noun(), r.ID, fmt.Sprintf(format, args...))
	found.subject = subject{org: r.Org, resource: r.Resource.Resource}
	return found
}

func (r resource) checkGate(in *inspection) *finding {
	record := in.get(r.record())
	if record == nil {
		return nil
	}
	wanted := schema.Gate{On: r.Resource}
	if r.IsSpace {
		wanted.LoggedAt = schema.Stamp(schema.SpaceOf(record).CreatedAt)
	} else {
		content := schema.ContentOf(record)
		wanted.LoggedAt, wanted.SpaceID = content.CreatedAt, content.SpaceID
	}
	if newest := in.first(r.Log()); newest != nil {
		wanted.LoggedAt = newest.Version
	}
	for rule := range in.rows(r.Grants()) {
		wanted.LoggedAt = max(wanted.LoggedAt, rule.Version)
	}
	// The gate is read last, so that a grant made meanwhile does not leave it behind.
	gate := schema.GateOf(in.get(r.Gate()))
	switch {
	case gate == nil || gate.LoggedAt < wanted.LoggedAt:
		return r.mismatch("has no gate, or one that is behind its log or rules").repairedBy(table.Put(wanted.Row()))
	case gate.SpaceID != wanted.SpaceID:
		wanted.LoggedAt = gate.LoggedAt
		return r.mismatch("has a gate that names another space than its content").repairedBy(table.Put(wanted.Row()))
	default:
		return nil
	}
}

func checkRule(in *inspection, at schema.Address, row *table.Row) *finding {
	r, rule := resource{at.Resource()}, schema.RuleOf(row)
	reverse := in.get(r.ReverseGrant(rule.IdentityID))
	remove := []table.Action{table.Delete(row.Key), table.Delete(r.ReverseGrant(rule.IdentityID))}
	if !in.anyOf(r.Gate(), r.record()) {
		if in.anyOf(r.Tombstone()) {
			return nil // Finishing the deletion removes it.
		}
		return r.mismatch("is gone, but has a rule for identity %s", rule.IdentityID).repairedBy(remove...)
	}
	if !in.anyOf(at.Org.Marker(rule.IdentityID)) && in.findRecord(at.Org, rule.IdentityID) == nil {
		const text = "%s %s has a rule for identity %s, which is gone"
		return faultIn(at.Org, text, r.Noun(), r.ID, rule.IdentityID).repairedBy(remove...)
	}

	wanted := schema.ReverseRow(r.Resource, rule)
	if matches(reverse, wanted) || matches(reverse, schema.BareReverseRow(r.Resource, rule)) {
		return nil
	}
	const text = "identity %s has a missing or outdated reverse row for its rule on %s %s"
	return faultIn(at.Org, text, rule.IdentityID, r.Noun(), r.ID).repairedBy(table.Put(wanted))
}

func checkReverseGrant(in *inspection, at schema.Address, reverse *table.Row) *finding {
	on := at.Org.Resource(schema.ReverseGrantOf(reverse).On)
	rule := in.get(on.Grant(at.ID))
	// The two may expire between one look at the clock and the next.
	if rule.Live(in.now()) || rule != nil && rule.Expires == reverse.Expires {
		return nil
	}
	const text = "identity %s has a reverse row for %s %s, but no rule on it"
	return faultIn(at.Org, text, at.ID, on.Noun(), on.ID).repairedBy(table.Delete(reverse.Key))
}
