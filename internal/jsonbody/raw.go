package jsonbody

import "encoding/json"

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
