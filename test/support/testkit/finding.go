package testkit

import (
	"net/http"
	"net/url"
	"strings"
	"time"
)

// Summary is a hit of a search, or an item of the listing of summaries.
type Summary struct {
	ID, Snippet, Version string
	Title                *string
	UpdatedAt            time.Time `json:"updated_at"`
	SpaceID              string    `json:"space_id"`
	Rule                 *Rule
}

// SummaryPage is a page of summaries.
type SummaryPage struct {
	Items      []Summary
	NextCursor string `json:"next_cursor"`
}

// Search returns the hits for some words. Each of more is a query parameter with its value.
func (c Client) Search(words string, more ...string) []Summary {
	c.T.Helper()
	path := "/search?q=" + url.QueryEscape(words) + "&" + strings.Join(more, "&")
	return As[SummaryPage](c.Get(path).Is(http.StatusOK)).Items
}

// SummaryPage returns the page of summaries for a query string.
func (c Client) SummaryPage(query string) SummaryPage {
	c.T.Helper()
	return As[SummaryPage](c.Get("/note-summaries?" + query).Is(http.StatusOK))
}

// Summaries returns the items of all the pages for a query string.
func (c Client) Summaries(query string) []Summary {
	c.T.Helper()
	page := c.SummaryPage(query)
	items := page.Items
	for page.NextCursor != "" {
		page = c.SummaryPage(query + "&cursor=" + page.NextCursor)
		items = append(items, page.Items...)
	}
	return items
}

// SummaryIDs returns the ids of summaries.
func SummaryIDs(summaries []Summary) []string {
	return Map(summaries, func(summary Summary) string { return summary.ID })
}

// IDsOf returns the ids of notes.
func IDsOf(notes ...Note) []string { return Map(notes, func(note Note) string { return note.ID }) }
