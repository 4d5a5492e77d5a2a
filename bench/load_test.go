//go:build bench

package bench

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os/exec"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	. "notegate/test/support/testkit"
)

const (
	connections = 16
	readTime    = 2 * time.Second
	writeTime   = time.Minute
	bursts      = 5
)

// server is a process on loopback. Its log is written, and thrown away.
type server struct {
	address string
	pid     int
}

func freeAddress(t *testing.T) string {
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	Must(t, err)
	defer listener.Close()
	return listener.Addr().String()
}

func startServer(t *testing.T, address, binary string, args ...string) server {
	command := exec.CommandContext(t.Context(), binary, args...)
	Must(t, command.Start())
	t.Cleanup(func() { _ = command.Wait() })
	for range 300 {
		reply, err := Client{T: t, URL: "http://" + address}.Try("GET", "/healthz", nil)
		if err == nil && reply.Status == 200 {
			return server{address, command.Process.Pid}
		}
		time.Sleep(100 * time.Millisecond)
	}
	t.Fatal(binary, "did not start")
	return server{}
}

// workload is a numbered series of requests, each of which must get the status and a body with the text.
type workload struct {
	server
	status  int
	text    string
	request func(n int) string
	// most requests are sent in one burst. Writes send them all, and reads stop after readTime.
	most int

	sent      atomic.Int64
	rates     []float64
	latencies []time.Duration
}

// request is written by hand so that the load takes little of the two cores that it shares with the server.
func request(method, path, key, body string) string {
	return fmt.Sprintf(
		"%s %s HTTP/1.1\r\nHost: bench\r\nX-API-Key: %s\r\nContent-Length: %d\r\n\r\n%s",
		method,
		path,
		key,
		len(body),
		body,
	)
}

// alternate runs bursts of each in turn, so that a noisy moment strikes all alike.
func alternate(t *testing.T, workloads ...*workload) {
	for range bursts {
		for _, w := range workloads {
			began, burstTime := time.Now(), readTime
			if w.most == grantsABurst {
				burstTime = writeTime
			}
			var left atomic.Int64
			left.Store(int64(w.most))
			latencies := slices.Concat(AtOnce(connections, func(int) []time.Duration {
				latencies, err := w.send(t, func() bool { return time.Since(began) < burstTime && left.Add(-1) >= 0 })
				if err != nil {
					t.Error(err)
				}
				return latencies
			})...)
			if t.Failed() {
				t.FailNow()
			}
			w.rates = append(w.rates, float64(len(latencies))/time.Since(began).Seconds())
			w.latencies = append(w.latencies, latencies...)
		}
	}
}

func (w *workload) send(t *testing.T, more func() bool) (latencies []time.Duration, _ error) {
	connection, err := new(net.Dialer).DialContext(t.Context(), "tcp", w.address)
	if err != nil {
		return nil, err
	}
	defer connection.Close()
	replies, body := bufio.NewReader(connection), &bytes.Buffer{}
	for more() {
		text, sent := w.request(int(w.sent.Add(1)-1)), time.Now()
		if _, err := io.WriteString(connection, text); err != nil {
			return nil, err
		}
		reply, err := http.ReadResponse(replies, nil)
		if err != nil {
			return nil, err
		}
		body.Reset()
		_, err = body.ReadFrom(reply.Body)
		err = errors.Join(err, reply.Body.Close())
		if err != nil || reply.StatusCode != w.status || !bytes.Contains(body.Bytes(), []byte(w.text)) {
			return nil, fmt.Errorf("%.90q gave %d %.200s (%w)", text, reply.StatusCode, body, err)
		}
		latencies = append(latencies, time.Since(sent))
	}
	return latencies, nil
}

func (w *workload) rate() float64 { return median(w.rates) }

func (w *workload) p99() time.Duration { return percentile(w.latencies, 99) }
