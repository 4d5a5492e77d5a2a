package dynamo

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/aws/aws-sdk-go-v2/service/dynamodb"
	"github.com/aws/aws-sdk-go-v2/service/dynamodb/types"

	"notegate/internal/table"
	"notegate/internal/table/backoff"
)

const maxBatchKeys = 100

// Get implements table.Table.
func (t *Table) Get(ctx context.Context, keys ...table.Key) ([]*table.Row, error) {
	found := make(map[table.Key]*table.Row, len(keys))
	var distinct []item // DynamoDB refuses a batch that repeats a key.
	for _, key := range keys {
		if _, repeated := found[key]; !repeated {
			found[key] = nil
			distinct = append(distinct, keyItem(key))
		}
	}
	fetch := t.getBatch
	if len(keys) == 1 {
		fetch = t.getOne
	}

	var mu sync.Mutex
	batches := slices.Collect(slices.Chunk(distinct, maxBatchKeys))
	err := inParallel(ctx, len(batches), func(ctx context.Context, i int) error {
		items, err := fetch(ctx, batches[i])
		if err != nil {
			return err
		}
		rows, err := toRows(items)
		mu.Lock()
		defer mu.Unlock()
		for i := range rows {
			found[rows[i].Key] = &rows[i]
		}
		return err
	})
	if err != nil {
		return nil, err
	}

	rows := make([]*table.Row, len(keys))
	for i, key := range keys {
		rows[i] = found[key]
	}
	return rows, nil
}

func (t *Table) getOne(ctx context.Context, keys []item) ([]item, error) {
	input := &dynamodb.GetItemInput{TableName: &t.name, Key: keys[0], ConsistentRead: new(true)}
	output, err := read(ctx, t.client.GetItem, input)
	if err != nil || len(output.Item) == 0 {
		return nil, err
	}
	return []item{output.Item}, nil
}

func (t *Table) getBatch(ctx context.Context, keys []item) ([]item, error) {
	var items []item
	for stalls := 0; ; stalls++ {
		output, err := read(ctx, t.client.BatchGetItem, &dynamodb.BatchGetItemInput{
			RequestItems: map[string]types.KeysAndAttributes{t.name: {Keys: keys, ConsistentRead: new(true)}},
		})
		if err != nil {
			return nil, err
		}
		items = append(items, output.Responses[t.name]...)
		unprocessed := output.UnprocessedKeys[t.name].Keys
		if len(unprocessed) == 0 {
			return items, nil
		}
		if len(unprocessed) < len(keys) {
			stalls = 0
		}
		keys = unprocessed
		if err := backoff.Wait(ctx, stalls); err != nil {
			return nil, fmt.Errorf("DynamoDB keeps leaving keys unprocessed: %w", err)
		}
	}
}

// Query implements table.Table.
func (t *Table) Query(ctx context.Context, ranges ...table.Range) ([]table.Page, error) {
	pages := make([]table.Page, len(ranges))
	err := inParallel(ctx, len(ranges), func(ctx context.Context, i int) (err error) {
		pages[i], err = t.queryPage(ctx, ranges[i])
		return err
	})
	return pages, err
}

func (t *Table) queryPage(ctx context.Context, r table.Range) (page table.Page, err error) {
	input := &dynamodb.QueryInput{
		TableName:                 &t.name,
		ConsistentRead:            new(true),
		KeyConditionExpression:    new("pk = :pk AND sk BETWEEN :from AND :to"),
		ExpressionAttributeValues: item{":pk": text(r.Partition), ":from": text(r.From), ":to": text(r.To)},
		ScanIndexForward:          new(!r.Descending),
	}
	if r.After != "" {
		input.ExclusiveStartKey = keyItem(table.Key{Partition: r.Partition, Sort: r.After})
	}
	if r.Limit > 0 && r.Limit <= math.MaxInt32 {
		input.Limit = new(int32(r.Limit))
	}
	output, err := read(ctx, t.client.Query, input)
	if err != nil {
		return page, err
	}
	if len(output.LastEvaluatedKey) > 0 {
		page.Next, err = toText(output.LastEvaluatedKey["sk"])
		if err != nil {
			return page, err
		}
	}
	page.Rows, err = toRows(output.Items)
	return page, err
}

func toRows(items []item) (rows []table.Row, err error) {
	rows = make([]table.Row, len(items))
	for i := range items {
		rows[i], err = toRow(items[i])
		if err != nil {
			return nil, err
		}
	}
	return rows, nil
}
