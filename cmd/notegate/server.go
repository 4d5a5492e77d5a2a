package main

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"runtime/debug"
	"sync"
	"time"

	"notegate/internal/admission"
	"notegate/internal/auth"
	"notegate/internal/auth/clerk"
	"notegate/internal/console"
	"notegate/internal/httpapi"
	"notegate/internal/mcpapi"
	"notegate/internal/service"
)

const (
	drainDeadline = httpapi.DefaultDeadline + 5*time.Second
	tidyInterval  = 10 * time.Minute
	// tidyGrace keeps a clock that jumps ahead for a moment from destroying grants.
	tidyGrace = time.Hour
)

const (
	// textInFlight is what large requests may hold together. A text is copied several times on its way.
	textInFlight = 12 << 20
	// gcPercent is high because the live heap is mostly tiny: at Go's 100 the collector hardly rests.
	gcPercent = 300
	// memoryLimit makes the collector work harder when it is not.
	memoryLimit = 200 << 20
)

// server is all of Notegate in one process.
type server struct {
	storage        storage
	humans         *clerk.Verifier
	publishableKey string
	allowedOrigins string
}

func listen(ctx context.Context, address string) (net.Listener, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	if err != nil {
		return nil, fmt.Errorf("cannot listen on %s: %w", address, err)
	}
	return listener, nil
}

// run answers until ctx ends, and then finishes the requests in flight.
func (s server) run(ctx context.Context, listener net.Listener) error {
	tuneCollector()
	log := slog.New(slog.NewJSONHandler(os.Stderr, nil))
	s.storage.logOpened(log)
	handler, err := s.handler(log)
	if err != nil {
		return err
	}
	web := &http.Server{
		Handler:        handler,
		ErrorLog:       slog.NewLogLogger(log.Handler(), slog.LevelWarn),
		MaxHeaderBytes: 64 << 10,
		ReadTimeout:    httpapi.DefaultDeadline,
		WriteTimeout:   time.Minute,
		IdleTimeout:    2 * time.Minute,
	}

	ctx, stop := context.WithCancel(ctx)
	var background sync.WaitGroup
	defer background.Wait()
	defer stop()
	if s.storage.file != nil {
		background.Go(func() { s.keepTidy(ctx, log) })
	}

	stopSocket := s.storage.serveSocket(ctx, log)
	defer stopSocket()

	failed := make(chan error, 1)
	go func() { failed <- web.Serve(listener) }()
	log.Info("listening", "url", "http://"+listener.Addr().String())
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	log.Info("draining")
	drain, cancel := context.WithTimeout(context.WithoutCancel(ctx), drainDeadline)
	defer cancel()
	return web.Shutdown(drain)
}

func (s server) handler(log *slog.Logger) (http.Handler, error) {
	operations := service.New(s.storage.Store)
	api := &httpapi.API{
		Function: httpapi.All,
		Service:  operations,
		Tools:    mcpapi.New(operations, s.allowedOrigins),
		Identify: auth.New(s.storage.Store, s.humans).Caller,
		Log:      log,
		Budget:   admission.New(textInFlight),
	}
	return console.Mount(api, s.publishableKey)
}

// tuneCollector leaves alone what the environment sets.
func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(memoryLimit)
	}
}

func (s server) keepTidy(ctx context.Context, log *slog.Logger) {
	for {
		if err := s.storage.file.Tidy(time.Now().Add(-tidyGrace)); err != nil {
			log.Warn("cannot remove expired rows", "error", err.Error())
		}
		select {
		case <-time.After(tidyInterval):
		case <-ctx.Done():
			return
		}
	}
}
