package domain

import "time"

// Action is what happened in an Event.
type Action string

// The actions of a note's access log, which the audit log has too.
const (
	Granted      Action = "granted"
	Changed      Action = "changed"
	Revoked      Action = "revoked"
	NoteDeleted  Action = "note_deleted"
	NoteRestored Action = "note_restored"
)

// The actions that only the audit log has.
const (
	IdentityCreated Action = "identity_created"
	IdentityRenamed Action = "identity_renamed"
	IdentityDeleted Action = "identity_deleted"
	KeyMinted       Action = "key_minted"
	KeyRevoked      Action = "key_revoked"
	HistoryErased   Action = "history_erased"
)

// Event is an item of a log. Fields that do not apply to its action are empty.
type Event struct {
	ID     string
	Action Action
	Actor  Actor
	// At is unique within a note's access log, and rises in the order in which the changes took effect.
	At     time.Time
	NoteID string
	KeyID  string
	Handle string
	// Grant names the identity concerned. It has terms for Granted and Changed.
	Grant
}
