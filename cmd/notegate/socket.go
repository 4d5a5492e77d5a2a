package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"time"

	"notegate/internal/httpapi"
	"notegate/internal/service"
)

// A server has its data folder to itself, so it offers the other commands two
// things on a socket there: a snapshot, and a new admin key. Only the owner can
// connect, who could as well stop the server and open the file.

const (
	socketName = "notegate.sock"
	// maxSocketPath is macOS's limit. Linux allows four bytes more.
	maxSocketPath = 103
)

// serveSocket answers on the socket until stop is called. The server is of use without it, so a failure is a warning.
func (s storage) serveSocket(ctx context.Context, log *slog.Logger) (stop func()) {
	if s.file == nil {
		return func() {}
	}
	listener, err := listenInFolder(ctx, s.place)
	if err != nil {
		log.Warn("export, verify and bootstrap will need this server stopped", "error", err.Error())
		return func() {}
	}
	routes := http.NewServeMux()
	routes.Handle("POST /snapshot", logged(log, "gave a snapshot", s.giveSnapshot))
	routes.Handle("POST /keys", logged(log, "minted an admin key", s.mintKey))
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	server := &http.Server{
		Handler:           routes,
		BaseContext:       func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: time.Second,
	}
	go server.Serve(listener) //nolint:errcheck // it ends with Shutdown
	return func() {
		_ = os.Remove(filepath.Join(s.place, socketName)) // The next server replaces it anyway.
		cancel()
		drain, release := context.WithTimeout(context.WithoutCancel(ctx), httpapi.DefaultDeadline)
		defer release()
		_ = server.Shutdown(drain) // At worst a command sees its connection break.
	}
}

func logged(log *slog.Logger, done string, answer func(http.ResponseWriter, *http.Request) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if err := answer(w, r); err != nil {
			log.Warn("a command on the socket failed", "error", err.Error())
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
			return
		}
		log.Info(done)
	}
}

// giveSnapshot answers with a file's name, and removes the file when the client has opened it and hung up.
func (s storage) giveSnapshot(w http.ResponseWriter, r *http.Request) error {
	path, err := s.file.Snapshot()
	if err != nil {
		return fmt.Errorf("cannot write a snapshot: %w", err)
	}
	defer os.Remove(path)
	if _, err := fmt.Fprintln(w, filepath.Base(path)); err != nil {
		return err
	}
	if err := http.NewResponseController(w).Flush(); err != nil {
		return err
	}
	<-r.Context().Done()
	return nil
}

func (s storage) mintKey(w http.ResponseWriter, r *http.Request) error {
	minted, err := service.New(s.Store).Bootstrap(r.Context(), r.URL.Query().Get("org"))
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, minted.Key.Reveal()+"\n")
	return err
}

// listenInFolder makes the socket where nobody else can reach it, and moves it into
// place once it is private. That also replaces one that a killed server left.
func listenInFolder(ctx context.Context, dir string) (net.Listener, error) {
	private := filepath.Join(dir, socketName+".new")
	if err := errors.Join(os.RemoveAll(private), os.Mkdir(private, 0o700)); err != nil {
		return nil, err
	}
	defer os.RemoveAll(private)
	draft := filepath.Join(private, socketName)
	listener, err := byShortPath(draft, func(path string) (net.Listener, error) {
		return new(net.ListenConfig).Listen(ctx, "unix", path)
	})
	if err != nil {
		return nil, err
	}
	if unix, ok := listener.(*net.UnixListener); ok {
		unix.SetUnlinkOnClose(false)
	}
	if err := os.Chmod(draft, 0o600); err != nil {
		return nil, errors.Join(err, listener.Close())
	}
	if err := os.Rename(draft, filepath.Join(dir, socketName)); err != nil {
		return nil, errors.Join(err, listener.Close())
	}
	return listener, nil
}

// byShortPath reaches a socket whose path is too long for the system through a link to its folder.
func byShortPath[T any](socket string, use func(path string) (T, error)) (none T, _ error) {
	if len(socket) <= maxSocketPath {
		return use(socket)
	}
	short, err := os.MkdirTemp("/tmp", "notegate") // TMPDIR can be as long as the folder.
	if err != nil {
		return none, err
	}
	defer os.RemoveAll(short)
	link := filepath.Join(short, "data")
	if err := os.Symlink(filepath.Dir(socket), link); err != nil {
		return none, err
	}
	return use(filepath.Join(link, filepath.Base(socket)))
}
