package store

import (
	"fmt"
	"net/url"
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// This file is the key layout; docs/architecture.md explains it.

// Sort keys in a note's partition, in their stored order. A query from the
// content reads a whole note, and one from the gate never pays for the body.
const (
	contentSort   = "content"
	gateSort      = "gate"
	grantPrefix   = "grant#"
	afterGrants   = "grant$"
	summarySort   = "summary"
	tombstoneSort = "tombstone"
	// The first release takes any unknown row up to the tombstone for a rule, so new kinds go between it and this.
	afterNoteRows = "~"
)

const (
	holdingPrefix = "note#"
	handlePrefix  = "handle#"
	keyPrefix     = "key#"
)

// endOfTime is later than every stamp.
const endOfTime = 1e18 - 1

var formatKey = table.Key{Partition: "format", Sort: "format"}

// orgKeys names the rows of one organization. It holds the id escaped, so that
// no id contains the separator.
type orgKeys string

func inOrg(org string) orgKeys { return orgKeys(url.QueryEscape(org)) }

func (o orgKeys) note(id string) noteKeys {
	return noteKeys{org: o, id: id, partition: "note#" + string(o) + "#" + id}
}

func (o orgKeys) identity(id string) identityKeys {
	return identityKeys("identity#" + string(o) + "#" + id)
}

func (o orgKeys) noteIndex(order domain.NoteOrder) table.Range {
	return newestFirst(string(order) + "#" + string(o))
}

func (o orgKeys) handles() table.Range {
	return table.Prefix("identities#"+string(o), handlePrefix)
}

func (o orgKeys) handle(handle string) table.Key {
	return table.Key{Partition: o.handles().Partition, Sort: handlePrefix + handle}
}

func (o orgKeys) identityCount() table.Key {
	return table.Key{Partition: o.handles().Partition, Sort: "count"}
}

func (o orgKeys) keyIndex() table.Range {
	r := table.Prefix("keys#"+string(o), keyPrefix)
	r.Descending = true
	return r
}

func (o orgKeys) keyIndexEntry(createdAt int64, keyID string) table.Key {
	return table.Key{Partition: o.keyIndex().Partition, Sort: keyPrefix + stampedSort(createdAt, keyID)}
}

// keyring lists the keys of an identity, or for "" the admin keys.
func (o orgKeys) keyring(identityID string) table.Key {
	if identityID == "" {
		return table.Key{Partition: o.keyIndex().Partition, Sort: "admin-keyring"}
	}
	return table.Key{Partition: string(o.identity(identityID)), Sort: "keyring"}
}

func (o orgKeys) auditLog() table.Range {
	return newestFirst("audit#" + string(o))
}

func (o orgKeys) auditEntry(stamp int64, eventID string) table.Key {
	return table.Key{Partition: o.auditLog().Partition, Sort: stampedSort(stamp, eventID)}
}

func (o orgKeys) deletedIndex() table.Range {
	return newestFirst("deleted#" + string(o))
}

// receipt is named by a hash of the caller and its idempotency key.
func (o orgKeys) receipt(hash string) table.Key {
	return table.Key{Partition: "receipt#" + string(o) + "#" + hash, Sort: "receipt"}
}

// apiKey is outside any organization, because the key is what names one.
func apiKey(keyID string) table.Key {
	return table.Key{Partition: keyPrefix + keyID, Sort: "key"}
}

// noteKeys names the rows of one note.
type noteKeys struct {
	org       orgKeys
	id        string
	partition string
}

func (n noteKeys) row(sort string) table.Key {
	return table.Key{Partition: n.partition, Sort: sort}
}

func (n noteKeys) span(from, to string) table.Range {
	return table.Range{Partition: n.partition, From: from, To: to}
}

// leftovers selects the rows that can outlast the text they belong to.
func (n noteKeys) leftovers() table.Range { return n.span(tombstoneSort, afterNoteRows) }

func (n noteKeys) grant(identityID string) table.Key {
	return n.row(grantPrefix + identityID)
}

// holding is a grant as seen from its identity.
func (n noteKeys) holding(identityID string) table.Key {
	return table.Key{Partition: string(n.org.identity(identityID)), Sort: holdingPrefix + n.id}
}

func (n noteKeys) indexEntry(order domain.NoteOrder, stamp int64) table.Key {
	return table.Key{Partition: n.org.noteIndex(order).Partition, Sort: stampedSort(stamp, n.id)}
}

func (n noteKeys) deletedEntry(stamp int64) table.Key {
	return table.Key{Partition: n.org.deletedIndex().Partition, Sort: stampedSort(stamp, n.id)}
}

func (n noteKeys) log() table.Range {
	return newestFirst("log#" + string(n.org) + "#" + n.id)
}

func (n noteKeys) logEntry(stamp int64) table.Key {
	return table.Key{Partition: n.log().Partition, Sort: stampText(stamp)}
}

func (n noteKeys) history() historyKeys {
	return historyKeys("history#" + string(n.org) + "#" + n.id)
}

// historyKeys names the rows that keep a note's past.
type historyKeys string

func (h historyKeys) row(sort string) table.Key {
	return table.Key{Partition: string(h), Sort: sort}
}

func (h historyKeys) deletion() table.Key { return h.row("deletion") }

func (h historyKeys) erasure() table.Key { return h.row("erasure") }

func (h historyKeys) version(stamp int64) table.Key { return h.row("version#" + stampText(stamp)) }

func (h historyKeys) text(stamp int64) table.Key { return h.row("text#" + stampText(stamp)) }

func (h historyKeys) versionsBelow(stamp int64) table.Range {
	return table.Range{Partition: string(h), From: h.version(0).Sort, To: h.version(stamp - 1).Sort, Descending: true}
}

// allBelow selects the versions, and then their texts: TTL may take either row first.
func (h historyKeys) allBelow(stamp int64) []table.Range {
	texts := table.Range{Partition: string(h), From: h.text(0).Sort, To: h.text(stamp - 1).Sort}
	return []table.Range{h.versionsBelow(stamp), texts}
}

// identityKeys names the rows of one identity.
type identityKeys string

// marker exists exactly while the identity does.
func (i identityKeys) marker() table.Key {
	return table.Key{Partition: string(i), Sort: "identity"}
}

func (i identityKeys) holdings() table.Range {
	return table.Prefix(string(i), holdingPrefix)
}

// stampText sorts as the stamps do, up to the year 9999.
func stampText(stamp int64) string { return fmt.Sprintf("%018d", stamp) }

// stampedSort orders rows by a stamp, and those with the same stamp by an id.
func stampedSort(stamp int64, id string) string { return stampText(stamp) + "#" + id }

// idAfterStamp returns the id that a stampedSort ends with.
func idAfterStamp(sort string) string { return sort[strings.LastIndexByte(sort, '#')+1:] }

// newestFirst selects a partition whose sort keys begin with a stamp.
func newestFirst(partition string) table.Range {
	return table.Range{Partition: partition, From: "0", To: ":", Descending: true}
}
