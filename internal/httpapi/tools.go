package httpapi

import (
	"net/http"

	"notegate/internal/domain"
	"notegate/internal/wire"
)

// ToolServer speaks MCP. The API gives it what every route gets: a known
// caller, a deadline, a body within the limits, and a line in the log.
type ToolServer interface {
	// ServeTools writes its own reply. The request's body has been read into body.
	ServeTools(w http.ResponseWriter, r *http.Request, caller domain.Caller, body []byte) wire.ToolOutcome
}

func serveTools(c *call) (any, error) {
	if c.tools == nil {
		return nil, errNoRoute
	}
	body, err := c.readBody()
	if err != nil {
		return nil, err
	}
	if c.isCompressed() {
		return nil, errBodyEncoded
	}
	outcome := c.tools.ServeTools(c.writer, c.request.WithContext(c.ctx), c.caller, body)
	c.tool, c.notes = outcome.Tool, outcome.Notes
	if outcome.Status == 0 {
		return nil, outcome.Err
	}
	return answered{status: outcome.Status}, outcome.Err
}
