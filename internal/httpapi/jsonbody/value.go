package jsonbody

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"notegate/internal/domain"
)

// Value is a field or an array's element. A method that finds it of the wrong
// kind tells the owning Object and returns a zero value.
type Value struct {
	owner *Object
	path  string
	raw   json.RawMessage
}

// Sent reports whether the value is there, if only as null.
func (v Value) Sent() bool { return v.raw != nil }

// Given reports whether the value is there and not null.
func (v Value) Given() bool { return v.Sent() && string(v.raw) != "null" }

// Refuse records a problem: the rest of a sentence that begins with the value's name.
func (v Value) Refuse(problem string) {
	v.owner.err = cmp.Or(v.owner.err, domain.Invalidf("%s %s.", v.path, problem))
}

func (v Value) startsWith(first byte, kind string) bool {
	switch {
	case !v.Sent():
		v.Refuse("is required")
	case !v.Given():
		v.Refuse("must be " + kind + ", not null")
	case v.raw[0] != first:
		v.Refuse("must be " + kind)
	default:
		return true
	}
	return false
}

// Text requires a string.
func (v Value) Text() (text string) {
	if v.startsWith('"', "a string") && json.Unmarshal(v.raw, &text) != nil {
		v.Refuse("must be a string")
	}
	return text
}

// TextOrNil takes a string, null or nothing.
func (v Value) TextOrNil() *string {
	if !v.Given() {
		return nil
	}
	return new(v.Text())
}

// UUID requires a UUID, and returns it in lower case.
func (v Value) UUID() string {
	id, ok := domain.ParseUUID(v.Text())
	if !ok {
		v.Refuse("must be a UUID")
	}
	return id
}

// Deadline takes an RFC 3339 time, null or nothing. It rounds down to the
// microsecond, so that nothing lasts longer than was asked.
func (v Value) Deadline() time.Time {
	if !v.Given() {
		return time.Time{}
	}
	// RFC 3339 allows lower case, and a space for the T.
	text := strings.Replace(strings.ToUpper(v.Text()), " ", "T", 1)
	t, err := time.Parse(time.RFC3339, text)
	if err != nil {
		t, err = time.Parse("2006-01-02T15:04:05-0700", text) // As strftime's %z writes it.
	}
	switch {
	case err != nil && lacksOffset(text):
		v.Refuse("needs a UTC offset, such as Z or +02:00")
	case err != nil:
		v.Refuse("must be an RFC 3339 time, such as 2030-01-31T17:00:00Z")
	case t.Unix() <= 0: // The zero time and the epoch stand for "never" further on.
		v.Refuse("must be in the future")
	case t.UTC().Year() > 9999:
		v.Refuse("must be before the year 10000")
	}
	return t.UTC().Truncate(time.Microsecond)
}

func lacksOffset(text string) bool {
	_, err := time.Parse(time.RFC3339, text+"Z")
	return err == nil
}

// Elements takes an array of at most limit values, null or nothing.
func (v Value) Elements(limit int) (elements []Value) {
	if !v.Given() || !v.startsWith('[', "an array") {
		return nil
	}
	decoder := json.NewDecoder(bytes.NewReader(v.raw))
	_, err := decoder.Token()
	for err == nil && decoder.More() {
		if len(elements) == limit {
			v.Refuse(fmt.Sprintf("may have at most %d entries", limit))
			return nil
		}
		element := Value{owner: v.owner, path: fmt.Sprintf("%s[%d]", v.path, len(elements))}
		err = decoder.Decode(&element.raw)
		elements = append(elements, element)
	}
	v.owner.err = cmp.Or(v.owner.err, err)
	return elements
}

// Object requires an object.
func (v Value) Object() *Object {
	if !v.startsWith('{', "an object") {
		return &Object{}
	}
	nested, err := parseObject(v.raw, v.path+".")
	if err != nil {
		v.owner.err = cmp.Or(v.owner.err, err)
		return &Object{}
	}
	v.owner.nested = append(v.owner.nested, nested)
	return nested
}
