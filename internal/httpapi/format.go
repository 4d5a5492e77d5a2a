package httpapi

import (
	"strconv"
	"time"
)

// timestamp is RFC 3339 in UTC with six decimals or none, the two forms that
// Python before 3.11 reads.
func timestamp(t time.Time) string {
	// Only the standard layout has a fast path, and a page of notes has hundreds of times.
	text := t.UTC().AppendFormat(make([]byte, 0, 32), time.RFC3339)
	if micros := t.Nanosecond() / 1000; micros != 0 {
		point := len(text) - len("Z")
		text = append(strconv.AppendInt(text[:point], int64(1e6+micros), 10), 'Z')
		text[point] = '.' // In place of the 1 that kept the leading zeros.
	}
	return string(text)
}

func timestampOrNull(t time.Time) *string {
	if t.IsZero() {
		return nil
	}
	return new(timestamp(t))
}

func textOrNull(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

// showAll never returns nil, which would be encoded as null.
func showAll[T, Shown any](items []T, show func(T) Shown) []Shown {
	shown := make([]Shown, len(items))
	for i, item := range items {
		shown[i] = show(item)
	}
	return shown
}
