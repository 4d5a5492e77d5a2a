package store

import (
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// This file says which checks each kind of row gets. A new kind of row needs a line here.
//
// What decides is a note's content, a rule's own row, an identity's record and
// a key's record. Other rows are brought into line with those.

// checksOfPartition are run once, at its first row.
func checksOfPartition(at address) []check {
	switch at.kind {
	case "note":
		note := at.org.note(at.id)
		return []check{note.checkText, note.checkGate, note.checkListing, note.checkTombstone, note.checkLog}
	case "log":
		return []check{at.org.note(at.id).checkLogOfDeleted}
	case "history":
		note := at.org.note(at.id)
		return []check{note.checkErasure, note.checkDeletionRecord, note.checkHistoryIsOwned}
	case "identities":
		return []check{at.org.checkCount}
	default:
		return nil
	}
}

// rowCheck is a check of a row that exists and has not expired.
type rowCheck func(in *inspection, at address, row *table.Row) *finding

func checksOfRow(at address, key table.Key) []check {
	var checks []check
	for _, checkRow := range rowChecks(at, key.Sort) {
		checks = append(checks, func(in *inspection) *finding {
			if row := in.getLive(key); row != nil {
				return checkRow(in, at, row)
			}
			return nil
		})
	}
	return checks
}

func rowChecks(at address, sort string) []rowCheck {
	sortKind, _, _ := strings.Cut(sort, "#")
	switch at.kind {
	case "format", "log", "receipt":
		return nil
	case string(domain.ByUpdate), string(domain.ByCreation):
		if strings.HasPrefix(sort, departurePrefix) {
			return nil // It only speeds up searches, and soon expires.
		}
		return []rowCheck{checkIndexEntry}
	case "deleted":
		return []rowCheck{checkDeletedEntry}
	case "audit":
		return []rowCheck{checkAuditedAccess, checkAuditedKeys, checkAuditedDeletion}
	case "key":
		return []rowCheck{checkKeyIsListed, checkKeyHolder}
	}
	switch at.kind + "/" + sortKind {
	case "note/content", "note/gate", "note/summary", "note/tombstone",
		"history/deletion", "history/erasure", "identities/count":
		return nil // The checks of the partition cover them.
	case "note/words":
		return []rowCheck{checkWords}
	case "note/grant":
		return []rowCheck{checkRule}
	case "identity/note":
		return []rowCheck{checkHolding}
	case "history/version", "history/text":
		return []rowCheck{checkVersionIsWhole}
	case "identities/handle":
		return []rowCheck{checkIdentity}
	case "identity/identity":
		return []rowCheck{checkMarker}
	case "identity/keyring", "keys/admin-keyring":
		return []rowCheck{checkKeyring}
	case "keys/key":
		return []rowCheck{checkKeyIndexEntry}
	default:
		return []rowCheck{reportUnknown}
	}
}

func reportUnknown(_ *inspection, _ address, row *table.Row) *finding {
	return faultIn("the store", "the row %q, %q is of no known kind", row.Partition, row.Sort)
}
