package jsonbody

import (
	"encoding/json"
	"slices"
)

// Split is Parse for an object whose values are passed on unread.
func Split(body []byte) (map[string]json.RawMessage, error) {
	object, err := Parse(body)
	if err != nil {
		return nil, err
	}
	values := map[string]json.RawMessage{}
	for _, field := range object.fields {
		values[field.name] = field.raw
	}
	return values, nil
}

// Rewrite replaces each field's value before it is read. The new value must be valid JSON, or nil to drop the field.
func (o *Object) Rewrite(rewrite func(name string, value json.RawMessage) json.RawMessage) {
	for i, field := range o.fields {
		o.fields[i].raw = rewrite(field.name, field.raw)
	}
	o.fields = slices.DeleteFunc(o.fields, func(f field) bool { return f.raw == nil })
}
