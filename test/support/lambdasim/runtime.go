// Package lambdasim runs the built functions as AWS would, with no containers:
// over the Lambda Runtime API, behind a gateway that is read from template.yaml.
package lambdasim

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os/exec"
	"strconv"
	"sync"
	"time"

	"github.com/google/uuid"
)

const (
	maxPayloadBytes = 6 << 20
	invokeTimeout   = 30 * time.Second
)

// Process is one execution environment: a bootstrap binary that takes an event at a time.
type Process struct {
	// Started is the moment before exec.
	Started time.Time

	command *exec.Cmd
	server  *http.Server
	exited  chan struct{}
	busy    sync.Mutex
	events  chan []byte
	results chan result
}

type result struct {
	payload []byte
	err     error
}

// Start runs a binary with no environment but the given one and the Runtime API's address.
func Start(ctx context.Context, binary string, environment []string, output io.Writer) (*Process, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	p := &Process{
		command: exec.CommandContext(ctx, binary),
		exited:  make(chan struct{}),
		events:  make(chan []byte),
		results: make(chan result, 1),
	}
	routes := http.NewServeMux()
	routes.HandleFunc("GET /2018-06-01/runtime/invocation/next", p.sendEvent)
	routes.HandleFunc("POST /2018-06-01/runtime/invocation/{id}/{outcome}", p.takeResult)
	p.server = &http.Server{Handler: routes, ReadHeaderTimeout: invokeTimeout}
	go p.server.Serve(listener) //nolint:errcheck // it ends with Stop

	p.command.Env = append([]string{"AWS_LAMBDA_RUNTIME_API=" + listener.Addr().String()}, environment...)
	p.command.Stdout, p.command.Stderr, p.Started = output, output, time.Now()
	if err := p.command.Start(); err != nil {
		return nil, errors.Join(err, p.server.Close())
	}
	go func() {
		_ = p.command.Wait() // Invoke reports an early exit, and the output says why.
		close(p.exited)
	}()
	return p, nil
}

func (p *Process) sendEvent(w http.ResponseWriter, r *http.Request) {
	select {
	case event := <-p.events:
		w.Header().Set("Lambda-Runtime-Aws-Request-Id", uuid.NewString())
		w.Header().Set("Lambda-Runtime-Deadline-Ms", strconv.FormatInt(time.Now().Add(invokeTimeout).UnixMilli(), 10))
		_, _ = w.Write(event)
	case <-r.Context().Done():
	}
}

func (p *Process) takeResult(w http.ResponseWriter, r *http.Request) {
	payload, err := io.ReadAll(r.Body)
	if r.PathValue("outcome") != "response" || len(payload) > maxPayloadBytes {
		err = fmt.Errorf("a function error, or a reply of %d bytes: %.200s", len(payload), payload)
	}
	p.results <- result{payload, err}
	w.WriteHeader(http.StatusAccepted)
}

// Invoke returns the function's reply to an event.
func (p *Process) Invoke(event []byte) ([]byte, error) {
	p.busy.Lock()
	defer p.busy.Unlock()
	for events, timeout := p.events, time.After(invokeTimeout); ; {
		select {
		case events <- event:
			events = nil
		case reply := <-p.results:
			return reply.payload, reply.err
		case <-p.exited:
			return nil, errors.New("the function has exited")
		case <-timeout:
			return nil, errors.New("the function timed out")
		}
	}
}

// PID identifies the process.
func (p *Process) PID() int { return p.command.Process.Pid }

// Stop ends the process.
func (p *Process) Stop() {
	_ = p.command.Process.Kill() // It may have ended by itself.
	<-p.exited
	_ = p.server.Close()
}
