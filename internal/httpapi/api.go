// Package httpapi is Notegate's API as a net/http handler.
package httpapi

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"strings"
	"time"

	"github.com/google/uuid"

	"notegate/internal/domain"
	"notegate/internal/service"
)

// RequestIDHeader is on every reply. An outer handler may set it first.
const RequestIDHeader = "X-Request-Id"

// DefaultDeadline leaves time for the authorizer inside the gateway's 30 seconds.
const DefaultDeadline = 24 * time.Second

var errPanicked = errors.New("panic")

// API serves the routes of one Function.
type API struct {
	Function Function
	Service  *service.Service
	// Identify returns who is calling, or domain.ErrUnauthenticated.
	Identify func(context.Context, http.Header) (domain.Caller, error)
	Log      *slog.Logger
	// Deadline bounds the work on a request; zero means DefaultDeadline.
	Deadline time.Duration
}

func (a *API) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	started := time.Now()
	// A client that hangs up does not cut off a deletion half way.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(r.Context()), cmp.Or(a.Deadline, DefaultDeadline))
	defer cancel()
	if w.Header().Get(RequestIDHeader) == "" {
		w.Header().Set(RequestIDHeader, uuid.NewString())
	}

	c := &call{ctx: ctx, service: a.Service, request: r, writer: w, match: matchRoute(r.Method, r.URL)}
	reply, err := a.answer(c)
	status, err := c.send(reply, err)

	level, attrs := slog.LevelInfo, []slog.Attr{
		slog.String("request_id", w.Header().Get(RequestIDHeader)),
		slog.String("route", c.name()),
		slog.Int("status", status),
		slog.Int64("duration_us", time.Since(started).Microseconds()),
		slog.String("org", c.caller.Org),
		slog.String("caller_type", string(c.caller.Kind)),
		slog.String("caller", c.caller.ID),
	}
	// A refusal's sentence may quote the request, so only faults are logged.
	if status >= http.StatusInternalServerError {
		level, attrs = slog.LevelError, append(attrs, slog.String("error", err.Error()))
	}
	a.Log.LogAttrs(ctx, level, "request", attrs...)
}

func (a *API) answer(c *call) (reply any, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %T at %s", errPanicked, cause, debug.Stack())
		}
	}()
	if !c.public {
		if c.caller, err = a.Identify(c.ctx, c.request.Header); err != nil {
			return nil, err
		}
		if !c.caller.Valid() {
			return nil, domain.ErrUnauthenticated
		}
	}
	if c.route == nil && len(c.allowed) > 0 {
		allowed := strings.Join(c.allowed, ", ")
		c.writer.Header().Set("Allow", allowed)
		return nil, domain.Errorf(domain.WrongMethod, "This path takes only %s.", allowed)
	}
	if c.route == nil || a.Function != All && a.Function != c.route.Function {
		return nil, domain.Errorf(domain.NotFound, "No such route; /api/openapi.json lists them.")
	}
	if err := c.route.screen(c); err != nil {
		return nil, err
	}
	return c.route.handle(c)
}
