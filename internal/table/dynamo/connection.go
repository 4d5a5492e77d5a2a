package dynamo

import (
	"context"
	"crypto/tls"
	"net"
	"net/http"
	"net/http/httptrace"
	"sync/atomic"
	"time"
)

// maxIdle is below the minute after which DynamoDB drops a connection. A frozen
// function's timers stand still, but net/http also checks this by the wall
// clock each time that it takes a connection from its pool.
const maxIdle = 45 * time.Second

func tunePool(transport *http.Transport) {
	transport.MaxIdleConns = maxParallel
	transport.MaxIdleConnsPerHost = maxParallel
	transport.IdleConnTimeout = maxIdle
	// A delivery counts on having its connection to itself.
	transport.Protocols = new(http.Protocols)
	transport.Protocols.SetHTTP1(true)
}

// delivery follows one attempt, to tell when it cannot have reached DynamoDB.
type delivery struct {
	sought, connected atomic.Bool
}

func (d *delivery) follow(ctx context.Context) context.Context {
	return httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{
		GetConn: func(string) { d.sought.Store(true) },
		GotConn: d.inspect,
	})
}

// inspect runs before the first byte is written. A process that has just thawed
// has not yet seen that the other end hung up, so this looks for itself.
func (d *delivery) inspect(got httptrace.GotConnInfo) {
	if socket := socketUnder(got.Conn); got.Reused && hungUp(socket) {
		_ = socket.Close() // Whatever it returns, nothing can be written now.
		return
	}
	d.connected.Store(true)
}

func (d *delivery) neverSent() bool {
	return d.sought.Load() && !d.connected.Load()
}

func socketUnder(conn net.Conn) net.Conn {
	if secured, ok := conn.(*tls.Conn); ok {
		return secured.NetConn()
	}
	return conn
}
