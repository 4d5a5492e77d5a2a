package dynamo_test

import (
	"context"
	"errors"
	"net"
	"net/http"
	"sync/atomic"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	awshttp "github.com/aws/aws-sdk-go-v2/aws/transport/http"

	"notegate/internal/table"
	"notegate/internal/table/dynamo"
	"notegate/test/support/fakedynamo"
	. "notegate/test/support/testkit"
)

// network joins a table to the stand-in by pipes, so that a test can run on synctest's clock.
type network struct {
	net.Listener
	server   *fakedynamo.Server
	table    table.Table
	incoming chan net.Conn
	// refusals is how many of the next dials fail.
	refusals atomic.Int64
}

func onNetwork(t *testing.T, test func(*testing.T, *network)) {
	synctest.Test(t, func(t *testing.T) {
		n := &network{server: fakedynamo.New(TableName), incoming: make(chan net.Conn)}
		config := AWSConfig("http://127.0.0.1:9")
		config.HTTPClient = awshttp.NewBuildableClient().WithTransportOptions(func(t *http.Transport) {
			t.DialContext = n.dial
		})
		n.table = dynamo.New(config, TableName)
		server := &http.Server{Handler: n.server, ReadHeaderTimeout: time.Hour}
		go server.Serve(n) //nolint:errcheck // it ends with Close
		defer server.Close()
		test(t, n)
	})
}

func (n *network) dial(context.Context, string, string) (net.Conn, error) {
	if n.refusals.Add(-1) >= 0 {
		return nil, syscall.ECONNREFUSED
	}
	near, far := net.Pipe()
	n.incoming <- far
	return &forgetfulConn{Conn: near, used: time.Now()}, nil
}

func (n *network) Accept() (net.Conn, error) {
	if conn, open := <-n.incoming; open {
		return conn, nil
	}
	return nil, net.ErrClosed
}

func (n *network) Close() error {
	close(n.incoming)
	return nil
}

// forgetfulConn is dropped after a minute's rest, with no word until it is next written to.
type forgetfulConn struct {
	net.Conn
	used time.Time
}

func (c *forgetfulConn) Write(p []byte) (int, error) {
	if time.Since(c.used) >= time.Minute {
		return len(p), c.Close()
	}
	c.used = time.Now()
	return c.Conn.Write(p)
}

var someKey = table.Key{Partition: "p", Sort: "s"}

func (n *network) create(ctx context.Context) error {
	return n.table.Write(ctx, table.Put(table.Row{Key: someKey}).If(table.Absent()))
}

func wantFailedCondition(t *testing.T, err error) {
	t.Helper()
	if _, failed := errors.AsType[*table.ConditionError](err); !failed {
		t.Fatalf("got %v, want a failed condition", err)
	}
}

func TestRestedConnectionIsNotUsed(t *testing.T) {
	onNetwork(t, func(t *testing.T, n *network) {
		Must(t, n.create(t.Context()))
		for range 20 {
			time.Sleep(time.Minute)
			wantFailedCondition(t, n.create(t.Context()))
		}
	})
}

func TestWriteThatFoundNoConnectionCannotHaveLanded(t *testing.T) {
	onNetwork(t, func(t *testing.T, n *network) {
		Must(t, n.create(t.Context()))
		time.Sleep(time.Hour)
		n.refusals.Store(2)
		wantFailedCondition(t, n.create(t.Context()))
	})
}

// callFor is a call that the fault can strike.
func (n *network) callFor(ctx context.Context, fault fakedynamo.Fault) error {
	if fault != fakedynamo.Unprocessed {
		return n.create(ctx)
	}
	_, err := n.table.Get(ctx, someKey, table.Key{Partition: "p", Sort: "other"})
	return err
}

func TestBusyTableIsTriedUntilTheDeadline(t *testing.T) {
	const deadline = 24 * time.Second
	for _, fault := range []fakedynamo.Fault{
		fakedynamo.Throttle, fakedynamo.CancelThrottle, fakedynamo.InProgress, fakedynamo.Unprocessed,
	} {
		for busy, wantSuccess := range map[time.Duration]bool{deadline - 2*time.Second: true, time.Hour: false} {
			onNetwork(t, func(t *testing.T, n *network) {
				n.server.Set(fakedynamo.Conditions{Before: func(fakedynamo.Call) fakedynamo.Fault { return fault }})
				calm := time.AfterFunc(busy, func() { n.server.Set(fakedynamo.Conditions{}) })
				defer calm.Stop()
				ctx, cancel := context.WithTimeout(t.Context(), deadline)
				defer cancel()
				began := time.Now()
				err := n.callFor(ctx, fault)
				took := time.Since(began)
				if (err == nil) != wantSuccess || took < min(busy, deadline) || took > deadline {
					t.Errorf("%s for %v: ended after %v with %v", fault, busy, took, err)
				}
			})
		}
	}
}

func TestUnreachableTableIsGivenUpWithoutADeadline(t *testing.T) {
	onNetwork(t, func(t *testing.T, n *network) {
		n.refusals.Store(1000)
		if err := n.create(t.Context()); !errors.Is(err, syscall.ECONNREFUSED) {
			t.Fatalf("got %v, want the refused connection", err)
		}
	})
}
