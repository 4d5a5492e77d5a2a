package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"path/filepath"
	"strings"
)

// errNoServer says that nothing answers on a folder's socket, so that the folder can be opened directly.
var errNoServer = errors.New("no server has the folder open")

// askServer gives use the line with which a folder's server answers, and hangs up afterwards.
func askServer(ctx context.Context, dir, path string, use func(answer string) error) error {
	conn, err := byShortPath(filepath.Join(dir, socketName), func(socket string) (net.Conn, error) {
		return new(net.Dialer).DialContext(ctx, "unix", socket)
	})
	if err != nil {
		return errNoServer
	}
	defer conn.Close()
	transport := &http.Transport{
		DialContext: func(context.Context, string, string) (net.Conn, error) { return conn, nil },
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, "http://notegate"+path, nil)
	if err != nil {
		return err
	}
	response, err := transport.RoundTrip(request)
	if err != nil {
		return fmt.Errorf("the server on %s did not answer: %w", dir, err)
	}
	defer response.Body.Close()
	answer, err := bufio.NewReader(response.Body).ReadString('\n')
	if err != nil {
		return fmt.Errorf("the server on %s did not answer: %w", dir, err)
	}
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("the server on %s says: %s", dir, answer)
	}
	return use(strings.TrimSuffix(answer, "\n"))
}
