package httpapi

import (
	"cmp"
	"context"
	"io"
	"math"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"unicode/utf8"

	"notegate/internal/domain"
	"notegate/internal/httpapi/jsonbody"
	"notegate/internal/service"
)

// maxDiscardedBytes of a body that is too large are read all the same, because
// a client that is still sending would get a reset and not the 413.
const maxDiscardedBytes = 32 << 20

var errBodyTooLarge = domain.Errorf(
	domain.TooLarge,
	"The request body is over the limit of %d bytes.",
	domain.MaxRequestBytes,
)

// call is one request on its way through a handler. Its readers keep the first
// problem for invalid, so that a handler reads all its input and checks once.
type call struct {
	match
	ctx     context.Context //nolint:containedctx // a call lives as long as its request
	service *service.Service
	request *http.Request
	writer  http.ResponseWriter
	caller  domain.Caller

	query  url.Values
	object *jsonbody.Object
	err    error
}

func (c *call) refuse(err error) { c.err = cmp.Or(c.err, err) }

// invalid returns the first problem with the input that was read.
func (c *call) invalid() error {
	if c.err == nil && c.object != nil {
		return c.object.Err()
	}
	return c.err
}

func (c *call) body() *jsonbody.Object {
	var err error
	if c.object, err = c.readBody(); err != nil {
		c.refuse(err)
		return &jsonbody.Object{}
	}
	return c.object
}

func (c *call) readBody() (*jsonbody.Object, error) {
	if c.request.ContentLength > maxDiscardedBytes {
		return nil, errBodyTooLarge
	}
	sent, err := io.ReadAll(io.LimitReader(c.request.Body, domain.MaxRequestBytes+1))
	if len(sent) > domain.MaxRequestBytes {
		_, _ = io.CopyN(io.Discard, c.request.Body, maxDiscardedBytes)
		return nil, errBodyTooLarge
	}
	if err != nil {
		return nil, domain.Invalidf("The request body could not be read to its end.")
	}
	return jsonbody.Parse(sent)
}

func (c *call) pathUUID(name string) string { return c.uuid(name, c.pathValue(name)) }

func (c *call) uuid(name, sent string) string {
	id, ok := domain.ParseUUID(sent)
	if !ok {
		c.refuse(domain.Invalidf("%s must be a UUID.", name))
	}
	return id
}

// param returns a query parameter, and whether it was sent.
func (c *call) param(name string) (string, bool) {
	if c.query == nil {
		// A semicolon is text here, where ParseQuery would refuse it.
		var err error
		if c.query, err = url.ParseQuery(strings.ReplaceAll(c.request.URL.RawQuery, ";", "%3B")); err != nil {
			c.refuse(domain.Invalidf("The query string is malformed: write a percent sign as %%25."))
		}
	}
	switch values := c.query[name]; {
	case len(values) > 1:
		c.refuse(domain.Invalidf("%s is given more than once.", name))
	case len(values) == 1 && !utf8.ValidString(values[0]):
		c.refuse(domain.Invalidf("%s is not valid text: send it as UTF-8.", name))
	case len(values) == 1:
		return values[0], true
	}
	return "", false
}

func (c *call) number(name string, least, most, otherwise int) int {
	sent, ok := c.param(name)
	if !ok {
		return otherwise
	}
	n, err := strconv.Atoi(sent)
	if err != nil || n < least || n > most {
		c.refuse(domain.Invalidf("%s must be a whole number from %d to %d.", name, least, most))
	}
	return n
}

// window reads limit and offset. A default limit of 0 stands for the whole list.
func (c *call) window(defaultLimit int) domain.Window {
	return domain.Window{
		Limit:  c.number("limit", 1, domain.MaxPageSize, defaultLimit),
		Offset: c.number("offset", 0, math.MaxInt32, 0),
	}
}

// patch reads a field of a partial update.
func patch[T any](value jsonbody.Value, read func(jsonbody.Value) T) domain.Optional[T] {
	if !value.Sent() {
		return domain.Optional[T]{}
	}
	return domain.Some(read(value))
}
