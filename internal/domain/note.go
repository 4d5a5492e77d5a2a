package domain

import "time"

// Note is a text with the rules that guard it.
type Note struct {
	ID        string
	Org       string
	CreatedBy string
	Title     *string
	Body      string
	CreatedAt time.Time
	UpdatedAt time.Time
	// Rules are those in force, oldest first.
	Rules []Rule
}

// NoteChange is a partial update of a note.
type NoteChange struct {
	Title Optional[*string]
	Body  Optional[string]
}

// NoteOrder is the order of a listing. Both orders put the newest first.
type NoteOrder string

// The orders of a listing.
const (
	ByUpdate   NoteOrder = "recent"
	ByCreation NoteOrder = "created"
)

// NoteQuery selects a page of notes.
type NoteQuery struct {
	// Text, if any, must be in the title or the body, in any case.
	Text string
	// GrantedTo are identities that must each hold a rule on the note.
	GrantedTo []string
	Order     NoteOrder
	Window
}

// Window is the part of a list that a caller asks for.
type Window struct {
	Offset, Limit int
}

// Optional is a field of a partial update.
type Optional[T any] struct {
	Value T
	Set   bool
}

// Some returns an Optional that is set.
func Some[T any](value T) Optional[T] {
	return Optional[T]{Value: value, Set: true}
}

// Or returns the value if it is set, and otherwise current.
func (o Optional[T]) Or(current T) T {
	if o.Set {
		return o.Value
	}
	return current
}
