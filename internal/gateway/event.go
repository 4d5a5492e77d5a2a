// Package gateway runs Notegate as Lambda functions: it starts them, and adapts
// API Gateway's HTTP API events, payload 2.0, to net/http.
package gateway

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"unicode/utf8"

	"notegate/internal/jsonbody"
)

// Event is what the gateway sends to a function or to the authorizer. Unlike
// aws-lambda-go's type it keeps the body raw, since decoding would hide broken text.
type Event struct {
	RawPath         string            `json:"rawPath"`
	RawQueryString  string            `json:"rawQueryString"`
	Headers         map[string]string `json:"headers"`
	Body            json.RawMessage   `json:"body"`
	IsBase64Encoded bool              `json:"isBase64Encoded"`
	RequestContext  struct {
		RequestID string `json:"requestId"`
		Stage     string `json:"stage"`
		HTTP      struct {
			Method string `json:"method"`
		} `json:"http"`
		Authorizer struct {
			Lambda map[string]any `json:"lambda"`
		} `json:"authorizer"`
	} `json:"requestContext"`
}

func (e *Event) request(ctx context.Context) *http.Request {
	header := e.header()
	body := e.body(header.Get("Content-Length"))
	request := &http.Request{
		Method: e.RequestContext.HTTP.Method, URL: e.url(), Header: header,
		Body: io.NopCloser(bytes.NewReader(body)), ContentLength: int64(len(body)),
	}
	return request.WithContext(ctx)
}

// url takes rawPath as it is: despite its name, the gateway has already decoded it.
func (e *Event) url() *url.URL {
	path := e.RawPath
	if stage := e.RequestContext.Stage; stage != "" && strings.HasPrefix(path, "/"+stage+"/") {
		path = strings.TrimPrefix(path, "/"+stage)
	}
	return &url.URL{Path: path, RawQuery: e.RawQueryString}
}

func (e *Event) header() http.Header {
	header := make(http.Header, len(e.Headers))
	for name, value := range e.Headers {
		header.Add(name, value)
	}
	return header
}

// body stands in a byte that is no text for a body that cannot be read, so that
// the handler refuses it in its usual order, after 401 and 403.
func (e *Event) body(sentLength string) []byte {
	unreadable := []byte{0xff}
	if len(e.Body) == 0 {
		return nil
	}
	var text string
	if json.Unmarshal(e.Body, &text) != nil || !utf8.Valid(e.Body) || jsonbody.HasLoneSurrogate(e.Body) {
		return unreadable
	}
	if !e.IsBase64Encoded {
		// The gateway puts U+FFFD for bytes that are no text, which shows in the length.
		if strings.Contains(text, "\ufffd") && sentLength != "" && sentLength != strconv.Itoa(len(text)) {
			return unreadable
		}
		return []byte(text)
	}
	decoded, err := base64.StdEncoding.DecodeString(text)
	if err != nil {
		return unreadable
	}
	return decoded
}
