package dynamo

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/aws/aws-sdk-go-v2/service/dynamodb"
	"github.com/aws/aws-sdk-go-v2/service/dynamodb/types"
	"golang.org/x/sync/errgroup"

	"notegate/internal/table"
	"notegate/internal/table/backoff"
)

const (
	maxBatchWrites = 25
	// loadWorkers are enough for the 4,000 write units a second of a new table.
	loadWorkers = 8
	// stallDeadline ends work that is throttled so hard that one call takes this long.
	stallDeadline = time.Minute
)

// Bulk is a table.Bulk. It is a type of its own so that no function links it.
type Bulk struct{ *Table }

// Scan implements table.Bulk.
func (b Bulk) Scan(ctx context.Context) iter.Seq2[[]table.Row, error] {
	return func(yield func([]table.Row, error) bool) {
		var after item
		for {
			rows, next, err := b.scanPage(ctx, after)
			if !yield(rows, err) || len(next) == 0 {
				return
			}
			after = next
		}
	}
}

func (b Bulk) scanPage(ctx context.Context, after item) (rows []table.Row, next item, err error) {
	ctx, cancel := context.WithTimeout(ctx, stallDeadline)
	defer cancel()
	input := &dynamodb.ScanInput{TableName: &b.name, ConsistentRead: new(true), ExclusiveStartKey: after}
	output, err := read(ctx, b.client.Scan, input)
	if err != nil {
		return nil, nil, err
	}
	rows, err = toRows(output.Items)
	if err != nil {
		return nil, nil, err
	}
	return rows, output.LastEvaluatedKey, nil
}

// Load implements table.Bulk, at half the price of transactions.
func (b Bulk) Load(ctx context.Context, rows []table.Row) error {
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(loadWorkers)
	for batch := range slices.Chunk(rows, maxBatchWrites) {
		workers.Go(func() error { return b.loadBatch(ctx, batch) })
	}
	return workers.Wait()
}

func (b Bulk) loadBatch(ctx context.Context, rows []table.Row) error {
	ctx, cancel := context.WithTimeout(ctx, stallDeadline)
	defer cancel()
	puts := make([]types.WriteRequest, len(rows))
	for i, row := range rows {
		puts[i].PutRequest = &types.PutRequest{Item: toItem(row)}
	}
	pending := map[string][]types.WriteRequest{b.name: puts}
	for waits := 0; ; waits++ {
		err := retry(ctx, writePatience, func(ctx context.Context) (outcome, error) {
			output, err := b.client.BatchWriteItem(ctx, &dynamodb.BatchWriteItemInput{RequestItems: pending})
			if err == nil {
				pending = output.UnprocessedItems
			}
			return outcomeOf(err), err
		})
		if err != nil || len(pending[b.name]) == 0 {
			return err
		}
		if err := backoff.Wait(ctx, waits); err != nil {
			return fmt.Errorf("DynamoDB keeps leaving items unprocessed: %w", err)
		}
	}
}
