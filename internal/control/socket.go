package control

import (
	"context"
	"errors"
	"net"
	"os"
	"path/filepath"
)

const (
	socketName = "notegate.sock"
	// maxSocketPath is macOS's limit. Linux allows four bytes more.
	maxSocketPath = 103
)

// listenInFolder makes the socket where nobody else can reach it, and gives it its
// name once it is private. That also replaces one that a killed server left.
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
