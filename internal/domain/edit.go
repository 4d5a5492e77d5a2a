package domain

import "unicode/utf8"

// Text is what a version of a note consists of.
type Text struct {
	Title *string
	Body  string
}

// NoteChange is a partial update of a note. At most one of Body, Append and Replace is set.
type NoteChange struct {
	Title   Optional[*string]
	Body    Optional[string]
	Append  Optional[string]
	Replace Optional[Replacement]

	Precondition   Precondition
	IdempotencyKey Optional[string]
}

// IsEmpty reports whether the change writes neither title nor body.
func (c NoteChange) IsEmpty() bool {
	return !c.Title.Set && !c.Body.Set && !c.Append.Set && !c.Replace.Set
}

// Apply returns the text after the change.
func (c NoteChange) Apply(current Text) (Text, error) {
	body := c.Body.Or(current.Body) + c.Append.Value
	if c.Replace.Set {
		var err error
		if body, err = c.Replace.Value.apply(body); err != nil {
			return Text{}, err
		}
	}
	if body == "" {
		return Text{}, Invalidf("The edit would leave the body empty.")
	}
	if length := utf8.RuneCountInString(body); length > MaxBody {
		return Text{}, Invalidf("The edit would give the body %d characters, over the limit of %d.", length, MaxBody)
	}
	return Text{Title: c.Title.Or(current.Title), Body: body}, nil
}
