// Package dynamo keeps a table in DynamoDB.
package dynamo

import (
	"context"

	"github.com/aws/aws-sdk-go-v2/aws"
	awshttp "github.com/aws/aws-sdk-go-v2/aws/transport/http"
	"github.com/aws/aws-sdk-go-v2/service/dynamodb"
	"golang.org/x/sync/errgroup"
)

// maxParallel requests serve one call, so the largest page of notes takes two waves.
const maxParallel = 100

// Table is a table.Table in DynamoDB.
type Table struct {
	client *dynamodb.Client
	name   string
}

// New returns the named table without calling DynamoDB.
func New(config aws.Config, name string) *Table {
	client := dynamodb.NewFromConfig(config, func(o *dynamodb.Options) {
		// The SDK's retries hide whether a write may have landed; see retry.go.
		o.Retryer = aws.NopRetryer{}
		o.RetryMaxAttempts = 0
		if pool, ok := o.HTTPClient.(*awshttp.BuildableClient); ok {
			// Each attempt has its own time limit, and the SDK's would hide the socket from hungUp.
			o.HTTPClient = pool.WithReadTimeout(0).WithTransportOptions(tunePool)
		}
	})
	return &Table{client: client, name: name}
}

// inParallel runs do for 0 to n-1 and stops at the first error.
func inParallel(ctx context.Context, n int, do func(ctx context.Context, i int) error) error {
	if n == 1 {
		return do(ctx, 0)
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(maxParallel)
	for i := range n {
		group.Go(func() error { return do(ctx, i) })
	}
	return group.Wait()
}
