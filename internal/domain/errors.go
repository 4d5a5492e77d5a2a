package domain

import "fmt"

// Code is the kind of a refusal.
type Code int

// The kinds of refusal. An error that has none is a fault of the service.
const (
	Invalid Code = iota + 1
	Unauthenticated
	Forbidden
	NotFound
	WrongMethod
	Conflict
	TooLarge
)

// Error is a refusal, with a sentence that is safe to show to the caller.
type Error struct {
	Code   Code
	Detail string
}

func (e *Error) Error() string { return e.Detail }

// Errorf returns a refusal.
func Errorf(code Code, format string, args ...any) error {
	return &Error{Code: code, Detail: fmt.Sprintf(format, args...)}
}

// Invalidf returns a refusal of bad input.
func Invalidf(format string, args ...any) error {
	return Errorf(Invalid, format, args...)
}

// Refusals that must read the same wherever they arise, so that what is hidden
// cannot be told from what never existed.
var (
	ErrUnauthenticated error = &Error{
		Unauthenticated,
		"The API key or token is missing, malformed, unknown, revoked or expired. Send a key as X-API-Key, or a Clerk token as Authorization: Bearer.",
	}
	ErrNoteNotFound     error = &Error{NotFound, "Note not found."}
	ErrIdentityNotFound error = &Error{NotFound, "Identity not found."}
	ErrRuleNotFound     error = &Error{NotFound, "Access rule not found."}
	ErrKeyNotFound      error = &Error{NotFound, "API key not found."}
	ErrAlreadyGranted   error = &Error{Conflict, "The identity already has access to this note."}
	ErrHandleTaken      error = &Error{Conflict, "That agent handle is already in use in this organization."}
	ErrReplyTooLarge    error = &Error{
		Invalid,
		"The reply would be over 6 MiB: lower limit and read the list in pages.",
	}
)
