package httpapi

import (
	"bytes"
	"encoding/json"
	"errors"
	"net/http"
	"strconv"
	"sync"

	"notegate/internal/domain"
)

var refusalStatus = map[domain.Code]int{
	domain.Invalid:         http.StatusUnprocessableEntity,
	domain.Unauthenticated: http.StatusUnauthorized,
	domain.Forbidden:       http.StatusForbidden,
	domain.NotFound:        http.StatusNotFound,
	domain.WrongMethod:     http.StatusMethodNotAllowed,
	domain.Conflict:        http.StatusConflict,
	domain.TooLarge:        http.StatusRequestEntityTooLarge,
}

var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// send writes the reply, or else the error, and returns what it was in the end.
func (c *call) send(reply any, err error) (int, error) {
	header := c.writer.Header()
	header.Set("Cache-Control", "no-store")
	if err == nil && c.route.Status == http.StatusNoContent {
		c.writer.WriteHeader(http.StatusNoContent)
		return http.StatusNoContent, nil
	}
	body := buffers.Get().(*bytes.Buffer)
	defer buffers.Put(body)
	if err == nil {
		err = encode(body, reply)
	}
	var status int
	if err == nil {
		status = c.route.Status
	} else {
		var detail string
		status, detail = explain(err, header)
		_ = encode(body, map[string]string{"detail": detail}) // A short sentence always encodes.
	}
	header.Set("Content-Type", "application/json")
	header.Set("Content-Length", strconv.Itoa(body.Len()))
	header.Set("X-Content-Type-Options", "nosniff")
	c.writer.WriteHeader(status)
	_, _ = body.WriteTo(c.writer) // The client has gone, if this fails.
	return status, err
}

// explain is the one place where errors become statuses. What is not a refusal
// is a fault, and its text stays in the log.
func explain(err error, header http.Header) (status int, detail string) {
	if refusal, ok := errors.AsType[*domain.Error](err); ok {
		if refusal.Code == domain.Unauthenticated {
			header.Set("WWW-Authenticate", "Bearer")
		}
		return refusalStatus[refusal.Code], refusal.Detail
	}
	if errors.Is(err, errPanicked) {
		return http.StatusInternalServerError, "The service failed; its log has the cause under this request's id."
	}
	header.Set("Retry-After", "1")
	return http.StatusServiceUnavailable, "The store or the token issuer is busy or down: try again shortly."
}

// encode replaces what is in the buffer.
func encode(buffer *bytes.Buffer, reply any) error {
	buffer.Reset()
	encoder := json.NewEncoder(buffer)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(reply); err != nil {
		return err
	}
	// Lambda counts the body after it is escaped once more.
	body := buffer.Bytes()
	if len(body)+bytes.Count(body, []byte(`"`))+bytes.Count(body, []byte(`\`)) > domain.MaxReplyBytes {
		return domain.ErrReplyTooLarge
	}
	return nil
}
