package gateway

import (
	"context"
	"net/http"
	"strings"

	"notegate/internal/httpapi"
)

// Reply is what a function returns to the gateway.
type Reply struct {
	StatusCode int               `json:"statusCode"`
	Headers    map[string]string `json:"headers"`
	Body       string            `json:"body"`
}

// Proxy makes a Lambda handler of an HTTP one, which learns its caller from Identify.
func Proxy(handler http.Handler) func(context.Context, Event) (Reply, error) {
	return func(ctx context.Context, event Event) (Reply, error) {
		w := &replyWriter{status: http.StatusOK, header: http.Header{}}
		// The gateway's own id ties the reply to both the access log and the function's.
		w.header.Set(httpapi.RequestIDHeader, event.RequestContext.RequestID)
		handler.ServeHTTP(
			w,
			event.request(context.WithValue(ctx, verdictKey{}, event.RequestContext.Authorizer.Lambda)),
		)

		reply := Reply{StatusCode: w.status, Headers: map[string]string{}, Body: w.String()}
		w.header.Del("Content-Length") // The gateway sets it.
		for name, values := range w.header {
			reply.Headers[name] = strings.Join(values, ",")
		}
		return reply, nil
	}
}

type replyWriter struct {
	strings.Builder
	status int
	header http.Header
}

func (w *replyWriter) Header() http.Header { return w.header }

func (w *replyWriter) WriteHeader(status int) { w.status = status }
