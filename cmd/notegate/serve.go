package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"runtime/debug"
	"sync"
	"time"

	"notegate/internal/auth"
	"notegate/internal/auth/clerk"
	"notegate/internal/httpapi"
	"notegate/internal/service"
)

const (
	defaultAddress = "127.0.0.1:8080"
	drainDeadline  = httpapi.DefaultDeadline + 5*time.Second
	tidyInterval   = 10 * time.Minute
	// tidyGrace keeps a clock that jumps ahead for a moment from destroying grants.
	tidyGrace = time.Hour
	// gcPercent is high because the live heap is tiny: at Go's 100 the collector hardly rests.
	gcPercent = 300
)

func serveCommand(ctx context.Context, args []string) (err error) {
	flags := flag.NewFlagSet("serve", flag.ContinueOnError)
	address := flags.String("listen", defaultAddress, "serve plain HTTP on `ADDR`")
	issuer := flags.String(
		"clerk-issuer",
		"",
		"accept the tokens of the Clerk instance at `URL`; without it only API keys work",
	)
	parties := flags.String("clerk-authorized-parties", "", "accept only tokens issued to the origins `A,B`")
	var where location
	where.addFlags(flags)
	if err := parse(flags, args); err != nil {
		return err
	}
	if !where.isUnique() {
		return usageError("serve needs exactly one of --data and --table")
	}
	humans, err := clerk.Configure(*issuer, *parties, time.Now)
	if err != nil {
		return usageError(err.Error())
	}

	opened, err := where.open(ctx)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, opened.close()) }()
	listener, err := listen(ctx, *address)
	if err != nil {
		return err
	}
	return serve(ctx, listener, opened, humans)
}

func listen(ctx context.Context, address string) (net.Listener, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	if err != nil {
		return nil, fmt.Errorf("cannot listen on %s: %w", address, err)
	}
	return listener, nil
}

// serve answers until ctx ends, and then finishes the requests in flight.
func serve(ctx context.Context, listener net.Listener, opened storage, humans *clerk.Verifier) error {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	log := slog.New(slog.NewJSONHandler(os.Stderr, nil))
	server := &http.Server{
		Handler: &httpapi.API{
			Function: httpapi.All,
			Service:  service.New(opened.Store),
			Identify: auth.New(opened.Store, humans).Caller,
			Log:      log,
		},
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
	if opened.file != nil {
		background.Go(func() { keepTidy(ctx, opened, log) })
	}

	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	log.Info("listening", "url", "http://"+listener.Addr().String())
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	log.Info("draining")
	drain, cancel := context.WithTimeout(context.WithoutCancel(ctx), drainDeadline)
	defer cancel()
	return server.Shutdown(drain)
}

func keepTidy(ctx context.Context, opened storage, log *slog.Logger) {
	for {
		if err := opened.file.Tidy(time.Now().Add(-tidyGrace)); err != nil {
			log.Warn("cannot remove expired grants", "error", err.Error())
		}
		select {
		case <-time.After(tidyInterval):
		case <-ctx.Done():
			return
		}
	}
}
