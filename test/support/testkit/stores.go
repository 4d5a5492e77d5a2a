// Package testkit gives tests the real stores, the real server and a client
// that checks every reply against the OpenAPI file.
package testkit

import (
	"context"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"sync"
	"testing"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/dynamodb"
	"github.com/aws/aws-sdk-go-v2/service/dynamodb/types"
	"github.com/google/uuid"

	"notegate/internal/table"
	"notegate/internal/table/dynamo"
	"notegate/internal/table/embedded"
	"notegate/test/support/fakedynamo"
)

// TableName is the table of a FakeDynamo.
const TableName = "Table"

// OnEachStore runs a test on an empty table of each back end. DynamoDB is the
// in-process stand-in, or the one at NOTEGATE_TEST_DYNAMODB if that is set.
func OnEachStore(t *testing.T, test func(*testing.T, table.Table)) {
	endpoint := os.Getenv("NOTEGATE_TEST_DYNAMODB")
	if endpoint == "" {
		OnEachStoreInProcess(t, test)
		return
	}
	t.Run("embedded", func(t *testing.T) { test(t, Embedded(t, t.TempDir())) })
	t.Run("external dynamodb", func(t *testing.T) { test(t, externalDynamo(t, endpoint)) })
}

// OnEachStoreInProcess is for more data or concurrency than moto can take.
func OnEachStoreInProcess(t *testing.T, test func(*testing.T, table.Table)) {
	t.Run("embedded", func(t *testing.T) { test(t, Embedded(t, t.TempDir())) })
	t.Run("dynamodb", func(t *testing.T) { test(t, NewFakeDynamo(t).Table) })
}

// Embedded opens a data folder until the test ends.
func Embedded(t testing.TB, dir string) *embedded.Table {
	opened, err := embedded.Open(dir)
	Must(t, err)
	t.Cleanup(func() { Must(t, opened.Close()) })
	return opened
}

// FakeDynamo is the stand-in on loopback, and the real SDK pointed at it.
type FakeDynamo struct {
	*fakedynamo.Server
	Endpoint string
	Table    table.Table
}

// NewFakeDynamo serves one empty table until the test ends.
func NewFakeDynamo(t testing.TB) FakeDynamo {
	fake := fakedynamo.New(TableName)
	endpoint := Listen(t, fake)
	return FakeDynamo{fake, endpoint, dynamo.New(AWSConfig(endpoint), TableName)}
}

// oneAtATime guards moto, whose transactions undo each other when they overlap.
var oneAtATime sync.Mutex

func externalDynamo(t testing.TB, endpoint string) table.Table {
	address, err := url.Parse(endpoint)
	Must(t, err)
	proxy := httputil.NewSingleHostReverseProxy(address)
	config := AWSConfig(Listen(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		oneAtATime.Lock()
		defer oneAtATime.Unlock()
		proxy.ServeHTTP(w, r)
	})))
	name := uuid.NewString()
	_, err = dynamodb.NewFromConfig(config).CreateTable(t.Context(), &dynamodb.CreateTableInput{
		TableName:   &name,
		BillingMode: types.BillingModePayPerRequest,
		KeySchema: []types.KeySchemaElement{
			{AttributeName: new("pk"), KeyType: "HASH"},
			{AttributeName: new("sk"), KeyType: "RANGE"},
		},
		AttributeDefinitions: []types.AttributeDefinition{
			{AttributeName: new("pk"), AttributeType: "S"}, {AttributeName: new("sk"), AttributeType: "S"},
		},
	})
	Must(t, err)
	return dynamo.New(config, name)
}

// AWSConfig reaches the endpoint and nothing else.
func AWSConfig(endpoint string) aws.Config {
	return aws.Config{
		Region: "us-east-1", BaseEndpoint: &endpoint,
		Credentials: aws.CredentialsProviderFunc(func(context.Context) (aws.Credentials, error) {
			return aws.Credentials{AccessKeyID: "dummy", SecretAccessKey: "dummy"}, nil
		}),
	}
}

// AWSEnvironment is AWSConfig for a child process.
func AWSEnvironment(endpoint string) []string {
	return []string{
		"AWS_ACCESS_KEY_ID=dummy",
		"AWS_SECRET_ACCESS_KEY=dummy",
		"AWS_REGION=us-east-1",
		"AWS_EC2_METADATA_DISABLED=true",
		"AWS_CONFIG_FILE=" + os.DevNull,
		"AWS_SHARED_CREDENTIALS_FILE=" + os.DevNull,
		"AWS_ENDPOINT_URL=" + endpoint,
		"AWS_ENDPOINT_URL_DYNAMODB=" + endpoint,
	}
}

// Listen serves on loopback until the test ends, and returns the URL.
func Listen(t testing.TB, handler http.Handler) string {
	server := httptest.NewServer(handler)
	t.Cleanup(func() {
		server.CloseClientConnections()
		server.Close()
	})
	return server.URL
}
