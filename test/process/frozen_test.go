package process

import (
	"net/http/httptest"
	"syscall"
	"testing"
	"time"

	"notegate/test/support/fakedynamo"
	. "notegate/test/support/testkit"
)

// Lambda freezes a function between requests, so it does not see DynamoDB close its connections.
func TestConnectionClosedDuringAFreezeIsNotWrittenTo(t *testing.T) {
	t.Parallel()
	issuer := NewIssuer(t)
	dynamo := httptest.NewServer(fakedynamo.New(TableName))
	defer dynamo.Close()
	server := notegate(t, "serve", "--table", TableName, "--clerk-issuer", issuer.URL)
	server.with(AWSEnvironment(dynamo.URL)...).serving(t)
	// A human's grant reads nothing first, so its write is what meets the dead connection.
	human := Client{T: t, URL: server.url}.WithToken(Sign(t, "first", issuer.Claims("org_a", "user_a", "admin")))
	note, identity := human.NewNote("text"), human.NewIdentity()
	human.Grant(note, identity.ID).Is(201)

	const rounds, pause = 60, 10 * time.Millisecond
	var statuses []int
	for range rounds {
		Must(t, server.Process.Signal(syscall.SIGSTOP))
		time.Sleep(pause)
		dynamo.CloseClientConnections()
		time.AfterFunc(pause, func() { _ = server.Process.Signal(syscall.SIGCONT) })
		statuses = append(statuses, human.Grant(note, identity.ID).Status)
	}
	Equal(t, "the statuses of repeated grants", Tally(statuses), map[int]int{409: rounds})
}
