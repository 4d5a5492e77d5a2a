package httpapi

import (
	"strings"

	"notegate/internal/domain"
)

type summaryJSON struct {
	ID        string         `json:"id"`
	Title     *string        `json:"title"`
	Snippet   string         `json:"snippet"`
	Version   domain.Version `json:"version"`
	UpdatedAt string         `json:"updated_at"`
	Rule      *ruleJSON      `json:"rule,omitempty"`
}

type hitsJSON struct {
	Items []summaryJSON `json:"items"`
}

func showSummary(summary domain.Summary) summaryJSON {
	return summaryJSON{
		ID:        summary.ID,
		Title:     summary.Title,
		Snippet:   summary.Snippet,
		Version:   summary.Version(),
		UpdatedAt: domain.Timestamp(summary.UpdatedAt),
		Rule:      showRuleOrNull(summary.Rule),
	}
}

func searchNotes(c *call) (any, error) {
	text, _ := c.param("q")
	query := domain.SearchQuery{
		Text:      text,
		GrantedTo: c.grantedTo(),
		Limit:     c.number("limit", 1, domain.MaxHits, domain.DefaultHits),
	}
	if err := c.invalid(); err != nil {
		return nil, err
	}
	hits, err := c.service.Search(c.ctx, c.caller, query)
	return hitsJSON{Items: showAll(hits, showSummary)}, err
}

func listSummaries(c *call) (any, error) {
	query := domain.SummaryQuery{GrantedTo: c.grantedTo(), IDs: c.noteIDs(), Order: c.order()}
	request := c.pageRequest()
	if err := c.invalid(); err != nil {
		return nil, err
	}
	page, err := c.service.Summaries(c.ctx, c.caller, query, request)
	return showPage(page, showSummary), err
}

// noteIDs refuses an empty list, which would otherwise stand for every note.
func (c *call) noteIDs() (ids []string) {
	list, sent := c.param("ids")
	if !sent {
		return nil
	}
	for id := range strings.SplitSeq(list, ",") {
		ids = append(ids, c.uuid("Each of ids", strings.TrimSpace(id)))
	}
	return ids
}
