package mcpapi

import (
	"strings"

	"notegate/internal/domain"
)

var errCursorWithQuery = domain.Invalidf("cursor goes only without a query: raise limit, or change the query.")

type summaryJSON struct {
	ID        string         `json:"id"`
	Title     *string        `json:"title"`
	Snippet   string         `json:"snippet"`
	Version   domain.Version `json:"version"`
	UpdatedAt string         `json:"updated_at"`
	Rule      *termsJSON     `json:"rule,omitempty"`
}

func showSummary(summary domain.Summary) summaryJSON {
	shown := summaryJSON{
		ID:        summary.ID,
		Title:     summary.Title,
		Snippet:   summary.Snippet,
		Version:   summary.Version(),
		UpdatedAt: domain.Timestamp(summary.UpdatedAt),
	}
	if summary.Rule != nil {
		shown.Rule = new(showTerms(summary.Rule.Terms))
	}
	return shown
}

// searchNotes takes a blank query for none, since models often fill in every argument.
func searchNotes(c *call) (any, error) {
	query := c.optionalText("query")
	request := c.pageRequest(domain.MaxHits, domain.DefaultHits)
	if err := c.arguments.Err(); err != nil {
		return nil, err
	}
	if strings.TrimSpace(query) == "" {
		newest, err := c.service.Summaries(c.ctx, c.caller, domain.SummaryQuery{}, request)
		return showPage(newest, showSummary), err
	}
	if request.Cursor != "" {
		return nil, errCursorWithQuery
	}
	hits, err := c.service.Search(c.ctx, c.caller, domain.SearchQuery{Text: query, Limit: request.Limit})
	return showPage(domain.Page[domain.Summary]{Items: hits}, showSummary), err
}
