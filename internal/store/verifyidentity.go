package store

import (
	"context"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// findRecord returns the newest record or tombstone with an identity's id, or nil.
// It reads all of the organization's, so it is for when the marker does not lead there.
func (o orgKeys) findRecord(in *inspection, identityID string) *table.Row {
	var newest *table.Row
	for record := range in.rows(o.handles()) {
		if record.Attrs.Get("id") == identityID && (newest == nil || record.Version > newest.Version) {
			newest = record
		}
	}
	return newest
}

func (o orgKeys) checkCount(in *inspection) *finding {
	counter := in.get(o.identityCount())
	var records int64
	for range in.rows(o.handles()) {
		records++
	}
	counted := countIn(counter)
	if counted == records {
		return nil
	}
	recount := in.store.recount(o, counter, records-counted)
	return faultIn(o, "%d identities are counted as %d", records, counted).mendedBy(recount)
}

func checkIdentity(in *inspection, at address, record *table.Row) *finding {
	identity := identityOf("", record)
	marker, ringKey := markerRow(at.org, identity), at.org.keyring(identity.ID)
	if isBeingDeleted(record) {
		finish := func(ctx context.Context) error { return in.store.purgeIdentity(ctx, at.org, record) }
		found := tearInIdentity(at.org, identity.ID, "is not fully deleted")
		return found.mendedBy(table.Delete(marker.Key), table.Delete(ringKey)).
			finishedBy(toTime(record.Version), finish)
	}
	if !matches(in.get(marker.Key), marker) {
		if newest := at.org.findRecord(in, identity.ID); newest != nil && newest.Key != record.Key {
			in.get(newest.Key)
			const text = "still has a record under its earlier handle %s"
			return tearInIdentity(at.org, identity.ID, text, identity.Handle).mendedBy(table.Delete(record.Key))
		}
		return tearInIdentity(at.org, identity.ID, "cannot be found by its id").mendedBy(table.Put(marker))
	}
	if !in.anyOf(ringKey) {
		return faultIn(at.org, "identity %s has no keyring", identity.ID).mendedBy(in.store.replace(nil, ringKey, nil))
	}
	return nil
}

// checkMarker saves an identity that has lost its record, as in half a rename. A deletion takes the marker first.
func checkMarker(in *inspection, at address, marker *table.Row) *finding {
	handle := marker.Attrs.Get("handle")
	holder := in.get(at.org.handle(handle))
	if holder != nil && holder.Attrs.Get("id") == at.id || at.org.findRecord(in, at.id) != nil {
		return nil
	}
	if holder != nil {
		return tearInIdentity(at.org, at.id, "has no record, and another has its handle").
			mendedBy(table.Delete(marker.Key))
	}
	now := toTime(in.store.stampAfter(0))
	record := handleRow(at.org, domain.Identity{ID: at.id, Handle: handle, CreatedAt: now, UpdatedAt: now})
	return tearInIdentity(at.org, at.id, "has no record").mendedBy(table.Put(record))
}

// checkAuditedDeletion completes half the first write of an identity's deletion.
func checkAuditedDeletion(in *inspection, at address, row *table.Row) *finding {
	events := eventsWith(domain.IdentityDeleted, row)
	if len(events) == 0 {
		return nil
	}
	deletion := events[0] // A write deletes one identity at most.
	identityID := deletion.IdentityID
	marker, holder := at.org.identity(identityID).marker(), in.get(at.org.handle(deletion.Handle))
	hasRecord := holder != nil && holder.Attrs.Get("id") == identityID && !isBeingDeleted(holder)
	if !hasRecord && !in.anyOf(marker) {
		return nil
	}
	found := tearInIdentity(at.org, identityID, "exists, but the audit log has its deletion")
	if record := at.org.findRecord(in, identityID); record != nil && !isBeingDeleted(record) {
		in.get(record.Key)
		found.mendedBy(in.store.replace(record, record.Key, tombstoneAttrs(identityID, deletion.Actor)))
	}
	return found.mendedBy(table.Delete(marker), table.Delete(at.org.keyring(identityID)))
}

// isGone is false for an identity that has its marker or will get it back.
func (o orgKeys) isGone(in *inspection, identityID string) bool {
	if in.anyOf(o.identity(identityID).marker()) {
		return false
	}
	record := o.findRecord(in, identityID)
	return record == nil || isBeingDeleted(record)
}
