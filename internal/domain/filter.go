package domain

import "time"

// NoteFilter narrows a listing or a search. The zero value lets every note through.
type NoteFilter struct {
	// GrantedTo are identities that must each have access to the note.
	GrantedTo []string
	// SpaceID is "" for the notes that are in no space.
	SpaceID                     Optional[string]
	UpdatedAfter, UpdatedBefore Optional[time.Time]
}

// HasTimes reports whether it asks when a note was updated.
func (f NoteFilter) HasTimes() bool { return f.UpdatedAfter.Set || f.UpdatedBefore.Set }

// Matches tests all but GrantedTo.
func (f NoteFilter) Matches(spaceID string, updatedAt time.Time) bool {
	if f.SpaceID.Set && spaceID != f.SpaceID.Value {
		return false
	}
	if f.UpdatedAfter.Set && !updatedAt.After(f.UpdatedAfter.Value) {
		return false
	}
	return !f.UpdatedBefore.Set || updatedAt.Before(f.UpdatedBefore.Value)
}
