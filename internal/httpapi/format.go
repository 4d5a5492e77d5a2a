package httpapi

import (
	"time"

	"notegate/internal/domain"
)

func timestampOrNull(t time.Time) *string {
	if t.IsZero() {
		return nil
	}
	return new(domain.Timestamp(t))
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

type pageJSON[T any] struct {
	Items      []T     `json:"items"`
	NextCursor *string `json:"next_cursor"`
}

func showPage[T, Shown any](page domain.Page[T], show func(T) Shown) pageJSON[Shown] {
	return pageJSON[Shown]{Items: showAll(page.Items, show), NextCursor: textOrNull(page.NextCursor)}
}
