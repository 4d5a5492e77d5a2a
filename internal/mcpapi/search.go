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
	space := c.optionalText("space")
	filter := domain.NoteFilter{
		UpdatedAfter:  c.arguments.Field("updated_after").Time(),
		UpdatedBefore: c.arguments.Field("updated_before").Time(),
	}
	request := c.pageRequest(domain.MaxHits, domain.DefaultHits)
	err := c.arguments.Err()
	if err == nil {
		filter.SpaceID, err = c.spaceID(space)
	}
	if err != nil {
		return nil, err
	}
	if strings.TrimSpace(query) == "" {
		newest, err := c.service.Summaries(c.ctx, c.caller, domain.SummaryQuery{NoteFilter: filter}, request)
		c.notes.AddSummaries(newest.Items)
		return wire.ShowPage(newest, showSummary), err
	}
	if request.Cursor != "" {
		return nil, errCursorWithQuery
	}
	wanted := domain.SearchQuery{Text: query, NoteFilter: filter, Limit: request.Limit}
	hits, err := c.service.Search(c.ctx, c.caller, wanted)
	c.notes.AddSummaries(hits)
	return wire.ShowPage(domain.Page[domain.Summary]{Items: hits}, showSummary), err
}
