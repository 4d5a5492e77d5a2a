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

// Replacement swaps a text that occurs exactly once in a body.
type Replacement struct {
	Old, New string
}

// IsEmpty reports whether the change writes neither title nor body.
func (c NoteChange) IsEmpty() bool {
	return !c.Title.Set && !c.Body.Set && !c.Append.Set && !c.Replace.Set
}

// Apply returns the text after the change.
func (c NoteChange) Apply(current Text) (Text, error) {
	body := c.Body.Or(current.Body) + c.Append.Value
	if c.Replace.Set {
		old := c.Replace.Value.Old
		count, at := occurrences(body, old)
		if count != 1 {
			return Text{}, Errorf(Conflict, "replace.old occurs %d times in the body, and must occur exactly once: "+
				"read the note again, and quote enough of it.", count)
		}
		body = body[:at] + c.Replace.Value.New + body[at+len(old):]
	}
	if body == "" {
		return Text{}, Invalidf("The edit would leave the body empty.")
	}
	if length := utf8.RuneCountInString(body); length > MaxBody {
		return Text{}, Invalidf("The edit would give the body %d characters, over the limit of %d.", length, MaxBody)
	}
	return Text{Title: c.Title.Or(current.Title), Body: body}, nil
}

// occurrences counts where part is in text, overlaps included, and returns the
// last such place. It is Knuth-Morris-Pratt, because calling strings.Index at
// each match takes seconds on a long run of one letter.
func occurrences(text, part string) (count, last int) {
	if part == "" {
		return 0, 0
	}
	// fallback[i] is the length of the longest proper prefix of part[:i+1] that also ends it.
	fallback := make([]int32, len(part))
	extend := func(matched int32, next byte) int32 {
		for matched > 0 && part[matched] != next {
			matched = fallback[matched-1]
		}
		if part[matched] == next {
			matched++
		}
		return matched
	}
	for i := 1; i < len(part); i++ {
		fallback[i] = extend(fallback[i-1], part[i])
	}

	var matched int32
	for i := range len(text) {
		matched = extend(matched, text[i])
		if int(matched) == len(part) {
			count++
			last = i + 1 - len(part)
			matched = fallback[matched-1]
		}
	}
	return count, last
}
