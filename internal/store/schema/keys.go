// Package schema defines what is stored: every key, and a struct for each kind of row. It does no I/O.
//
// A struct's Row method encodes it. The function named after it, such as ContentOf, decodes a row, and
// returns nil for none. No other package knows the name of a partition or of an attribute.
//
// Times are stamps: Unix microseconds, raised where need be so that each is later than the one that it
// follows, and 0 for none. A row's version, which conditions compare, is nearly always a stamp.
package schema

import (
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"notegate/internal/domain"
	"notegate/internal/table"
)

// Sort keys in a note's partition, in their stored order. A query from the
// content reads a whole note, and one from the gate never pays for the body.
const (
	ContentSort   = "content"
	GateSort      = "gate"
	grantPrefix   = "grant#"
	AfterGrants   = "grant$"
	SummarySort   = "summary"
	TombstoneSort = "tombstone"
	wordsSort     = "words"
)

const (
	handlePrefix = "handle#"
	keyPrefix    = "key#"
	// noticePrefix sorts after the entries of an index.
	noticePrefix = "gone#"
)

// EndOfTime is later than every stamp.
const EndOfTime = 1e18 - 1

// The rows about the table itself.
var (
	FormatKey = table.Key{Partition: "format", Sort: "format"}
	ImportKey = table.Key{Partition: "import", Sort: "import"}
)

// APIKey is outside any organization, because the key is what names one.
func APIKey(keyID string) table.Key { return table.Key{Partition: keyPrefix + keyID, Sort: "key"} }

// APIKeyUse is the row of that key's last use. The template lets the authorizer write only such partitions.
func APIKeyUse(keyID string) table.Key {
	return table.Key{Partition: "keyuse#" + keyID, Sort: "keyuse"}
}

// OrgKeys names the rows of one organization. It holds the id escaped, so that no id contains the separator.
type OrgKeys string

// InOrg returns the keys of an organization.
func InOrg(orgID string) OrgKeys { return OrgKeys(url.QueryEscape(orgID)) }

// ID is the organization's, or "" if it is not escaped well.
func (o OrgKeys) ID() string {
	id, _ := url.QueryUnescape(string(o))
	return id
}

func (o OrgKeys) partition(kind string) string { return kind + "#" + string(o) }

// NoteIndex selects the entries of one order of notes, newest first: those of a space, or for "" all.
func (o OrgKeys) NoteIndex(order domain.NoteOrder, spaceID string) table.Range {
	if spaceID == "" {
		return newestFirst(o.partition(string(order)))
	}
	return newestFirst(o.partition(string(order)) + "#" + spaceID)
}

// WrittenSince selects a NoteIndex's entries of the notes that were written at or after a stamp, oldest first.
func (o OrgKeys) WrittenSince(spaceID string, stamp int64) table.Range {
	index := o.NoteIndex(domain.ByUpdate, spaceID)
	index.From, index.Descending = StampSort(max(stamp, 0)), false
	return index
}

// NoticesSince selects the notices from a stamp on.
func (o OrgKeys) NoticesSince(stamp int64) table.Range {
	notices := table.Prefix(o.NoteIndex(domain.ByUpdate, "").Partition, noticePrefix)
	notices.From += StampSort(max(stamp, 0))
	return notices
}

// DeletedIndex selects the entries of the deleted notes, last deleted first.
func (o OrgKeys) DeletedIndex() table.Range { return newestFirst(o.partition("deleted")) }

// AuditLog selects the audit log, newest first.
func (o OrgKeys) AuditLog() table.Range { return newestFirst(o.partition("audit")) }

// Handles selects the identities' records.
func (o OrgKeys) Handles() table.Range { return table.Prefix(o.partition("identities"), handlePrefix) }

// Handle is the key of an identity's record.
func (o OrgKeys) Handle(handle string) table.Key { return in(o.Handles(), handlePrefix+handle) }

// IdentityCount is the key of the count of those records.
func (o OrgKeys) IdentityCount() table.Key { return in(o.Handles(), "count") }

// KeyIndex selects the entries of the API keys, newest first.
func (o OrgKeys) KeyIndex() table.Range {
	index := table.Prefix(o.partition("keys"), keyPrefix)
	index.Descending = true
	return index
}

// Keyring is the key of an identity's keyring, or for "" of the admin keys'.
func (o OrgKeys) Keyring(identityID string) table.Key {
	if identityID == "" {
		return in(o.KeyIndex(), "admin-keyring")
	}
	return table.Key{Partition: o.identity(identityID), Sort: "keyring"}
}

func (o OrgKeys) identity(id string) string { return "identity#" + string(o) + "#" + id }

// Marker is the key of an identity's marker.
func (o OrgKeys) Marker(identityID string) table.Key {
	return table.Key{Partition: o.identity(identityID), Sort: "identity"}
}

// WriteCount is the key of the count of an identity's writes in the hour that begins at a stamp.
func (o OrgKeys) WriteCount(identityID string, hour int64) table.Key {
	return table.Key{Partition: o.partition("writes") + "#" + identityID, Sort: StampSort(hour)}
}

// Receipt is named by a hash of the caller and its idempotency key.
func (o OrgKeys) Receipt(hash string) table.Key {
	return table.Key{Partition: o.partition("receipt") + "#" + hash, Sort: "receipt"}
}

// NoteKeys names the rows of one note.
type NoteKeys struct{ Resource }

// Note returns the keys of a note.
func (o OrgKeys) Note(id string) NoteKeys { return NoteKeys{o.Resource(domain.OnNote(id))} }

// Content is the key of the note's Content.
func (n NoteKeys) Content() table.Key { return n.row(ContentSort) }

// Summary is the key of the note's Summary.
func (n NoteKeys) Summary() table.Key { return n.row(SummarySort) }

// Words is the key of the note's Words.
func (n NoteKeys) Words() table.Key { return n.row(wordsSort) }

// Leftovers selects the rows that can outlast the text they belong to.
func (n NoteKeys) Leftovers() table.Range { return n.Span(TombstoneSort, "~") }

// IndexEntry is the key of the note's entry in a NoteIndex, at a stamp.
func (n NoteKeys) IndexEntry(order domain.NoteOrder, spaceID string, stamp int64) table.Key {
	return in(n.Org.NoteIndex(order, spaceID), StampAndID(stamp, n.ID))
}

// DeletedEntry is the key of the note's entry among the deleted.
func (n NoteKeys) DeletedEntry(stamp int64) table.Key {
	return in(n.Org.DeletedIndex(), StampAndID(stamp, n.ID))
}

func (n NoteKeys) history(sort string) table.Key {
	return table.Key{Partition: n.Org.partition("history") + "#" + n.ID, Sort: sort}
}

// Deletion is the key of the note's Deletion.
func (n NoteKeys) Deletion() table.Key { return n.history("deletion") }

// Erasure is the key of the note's Erasure.
func (n NoteKeys) Erasure() table.Key { return n.history("erasure") }

// SavedVersion is the key of an earlier version.
func (n NoteKeys) SavedVersion(stamp int64) table.Key {
	return n.history("version#" + StampSort(stamp))
}

// SavedText is the key of that version's body.
func (n NoteKeys) SavedText(stamp int64) table.Key { return n.history("text#" + StampSort(stamp)) }

// VersionsBelow selects the saved versions before a stamp, newest first.
func (n NoteKeys) VersionsBelow(stamp int64) table.Range {
	versions := between(n.SavedVersion(0), n.SavedVersion(stamp-1))
	versions.Descending = true
	return versions
}

// HistoryBelow selects those versions, and then their texts: TTL may take either row first.
func (n NoteKeys) HistoryBelow(stamp int64) []table.Range {
	texts := between(n.SavedText(0), n.SavedText(stamp-1))
	return []table.Range{n.VersionsBelow(stamp), texts}
}

// StampSort sorts as the stamps do, up to the year 9999.
func StampSort(stamp int64) string { return fmt.Sprintf("%018d", stamp) }

// StampAndID orders rows by a stamp, and those with the same stamp by an id.
func StampAndID(stamp int64, id string) string { return StampSort(stamp) + "#" + id }

func stampIn(sort string) int64 {
	text, _, _ := strings.Cut(sort, "#")
	stamp, _ := strconv.ParseInt(text, 10, 64)
	return stamp
}

// idIn returns the id that a sort key or a partition ends with.
func idIn(name string) string { return name[strings.LastIndexByte(name, '#')+1:] }

func in(span table.Range, sort string) table.Key {
	return table.Key{Partition: span.Partition, Sort: sort}
}

func between(from, to table.Key) table.Range {
	return table.Range{Partition: from.Partition, From: from.Sort, To: to.Sort}
}

// newestFirst selects a partition whose sort keys begin with a stamp.
func newestFirst(partition string) table.Range {
	return table.Range{Partition: partition, From: "0", To: ":", Descending: true}
}
