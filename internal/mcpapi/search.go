package mcpapi

import (
	"strings"

	"notegate/internal/domain"
	"notegate/internal/wire"
)

var errCursorWithQuery = domain.Invalidf("cursor goes only without a query: raise limit, or change the query.")

func showSummary(summary domain.Summary) wire.Summary[termsJSON] {
	return wire.ShowSummary(summary, func(rule domain.Rule) termsJSON { return showTerms(rule.Terms) })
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
		return wire.ShowPage(newest, showSummary), err
	}
	if request.Cursor != "" {
		return nil, errCursorWithQuery
	}
	hits, err := c.service.Search(c.ctx, c.caller, domain.SearchQuery{Text: query, Limit: request.Limit})
	return wire.ShowPage(domain.Page[domain.Summary]{Items: hits}, showSummary), err
}
