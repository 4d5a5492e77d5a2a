package store

import (
	"slices"
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

func checkKeyIsListed(in *inspection, at address, row *table.Row) *finding {
	entry := at.org.keyIndexEntry(numberOf(row, "created_at"), at.id)
	if in.anyOf(entry) {
		return nil
	}
	return faultIn(at.org, "the list of keys lacks key %s", at.id).mendedBy(table.Put(table.Row{Key: entry}))
}

func checkKeyIndexEntry(in *inspection, at address, entry *table.Row) *finding {
	keyID := idAfterStamp(entry.Sort)
	if row := in.get(apiKey(keyID)); row != nil && addressOf(row).org == at.org {
		return nil
	}
	return faultIn(at.org, "the list of keys has key %s, which has no record", keyID).mendedBy(table.Delete(entry.Key))
}

// checkKeyHolder sees to it that deleting an identity has stopped, or will stop, each of its keys.
func checkKeyHolder(in *inspection, at address, row *table.Row) *finding {
	key := keyOf(row)
	if !key.Usable(in.store.now()) {
		return nil
	}
	if key.IdentityID != "" && at.org.isGone(in, key.IdentityID) {
		found := faultIn(at.org, "key %s works, but its identity %s is gone", key.ID, key.IdentityID)
		found.events = in.store.newJournal(at.org, repairer)
		return found.mendedBy(revocations(found.events, row)...)
	}
	ringKey := at.org.keyring(key.IdentityID)
	ring := in.get(ringKey)
	if slices.Contains(idsOn(ring), key.ID) {
		return nil
	}
	add := in.store.replace(ring, ringKey, keyringAttrs(append(idsOn(ring), key.ID)))
	return faultIn(at.org, "key %s is not on its holder's keyring", key.ID).mendedBy(add)
}

func checkKeyring(in *inspection, at address, ring *table.Row) *finding {
	if at.id != "" && at.org.isGone(in, at.id) {
		return faultIn(at.org, "identity %s is gone, but has a keyring", at.id).mendedBy(table.Delete(ring.Key))
	}
	ids := idsOn(ring)
	for i, keyID := range ids {
		// A ring can be too long for a mend to depend on all of its keys.
		if in.peek(apiKey(keyID)) == nil && !in.anyOf(apiKey(keyID)) {
			drop := in.store.replace(ring, ring.Key, keyringAttrs(slices.Delete(ids, i, i+1)))
			return faultIn(at.org, "a keyring has key %s, which has no record", keyID).mendedBy(drop)
		}
	}
	return nil
}

func keyringAttrs(ids []string) table.Attrs {
	return table.Attrs{{"keys", strings.Join(ids, " ")}}
}

// checkAuditedKeys completes half a revocation.
func checkAuditedKeys(in *inspection, at address, row *table.Row) *finding {
	var found *finding
	for _, event := range eventsWith(domain.KeyRevoked, row) {
		record := in.get(apiKey(event.KeyID))
		if record == nil || !LetsIn(record) {
			continue
		}
		if found == nil {
			found = faultIn(at.org, "key %s works, but the audit log has its revocation", event.KeyID)
		}
		key := keyOf(record)
		key.RevokedAt = event.At
		found.mendedBy(in.store.replace(record, record.Key, keyAttrs(key)))
	}
	return found
}
