package httpapi

import "time"

// timestamp is RFC 3339 in UTC with six decimals or none, the two forms that
// Python before 3.11 reads.
func timestamp(t time.Time) string {
	if t.Nanosecond() == 0 {
		return t.UTC().Format(time.RFC3339)
	}
	return t.UTC().Format("2006-01-02T15:04:05.000000Z07:00")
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
