package mcpapi

import (
	"context"
	"encoding/json"

	"notegate/internal/domain"
	"notegate/internal/jsonbody"
	"notegate/internal/service"
	"notegate/internal/wire"
)

// call is one request on its way through the SDK to a tool. A tool reads all
// its arguments, and then asks them once for the first problem.
type call struct {
	// ctx is the API's, with the deadline and the request's share of the work in flight.
	ctx     context.Context //nolint:containedctx // the SDK gives a handler a context without the deadline
	service *service.Service
	caller  domain.Caller

	// sent become the arguments once the caller has passed the tool's screen.
	sent      json.RawMessage
	arguments *jsonbody.Object

	// tool and err go to the log.
	tool string
	err  error
}

type callKey struct{}

func callOf(ctx context.Context) *call { return ctx.Value(callKey{}).(*call) }

func (c *call) run(tool tool) (encoded []byte, err error) {
	defer wire.Recover(&err)
	if err := tool.screen(c.caller); err != nil {
		return nil, err
	}
	c.arguments, err = parseArguments(c.sent)
	if err != nil {
		return nil, err
	}
	result, err := tool.run(c)
	if err != nil {
		return nil, err
	}
	return encode(result)
}

func parseArguments(sent json.RawMessage) (*jsonbody.Object, error) {
	if len(sent) == 0 || string(sent) == "null" {
		return &jsonbody.Object{}, nil
	}
	if !isObject(sent) {
		return nil, domain.Invalidf("arguments must be an object.")
	}
	return jsonbody.Parse(sent)
}

func (c *call) noteID() string { return c.arguments.Field("note_id").UUID() }

// optionalText returns "" for null or nothing.
func (c *call) optionalText(name string) string {
	value := c.arguments.Field(name)
	if !value.Given() {
		return ""
	}
	return value.Text()
}

// pageRequest reads limit and cursor.
func (c *call) pageRequest(most, otherwise int) domain.PageRequest {
	limit := c.arguments.Field("limit").Number(1, most, otherwise)
	return domain.PageRequest{Limit: limit, Cursor: c.optionalText("cursor")}
}
