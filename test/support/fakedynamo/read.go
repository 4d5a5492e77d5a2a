package fakedynamo

import (
	"cmp"
	"encoding/json"
	"iter"
	"slices"
)

const (
	readUnitBytes = 4 << 10
	maxPageBytes  = 1 << 20
	maxBatchBytes = 16 << 20
	maxBatchKeys  = 100
)

var errInconsistent = invalid("only strongly consistent reads are supported")

// batch is one table's part of a request: an object for BatchGetItem, and an array for BatchWriteItem.
type batch struct {
	Keys           []Item
	ConsistentRead bool
	writes         []batchWrite
}

func (b *batch) UnmarshalJSON(text []byte) error {
	if text[0] == '[' {
		return json.Unmarshal(text, &b.writes)
	}
	type plain batch
	return json.Unmarshal(text, (*plain)(b))
}

func (s *Server) getItem(call *Call) (any, *refusal) {
	key, refused := s.locate(call.input.TableName, call.input.Key)
	if refused != nil {
		return nil, refused
	}
	if !call.input.ConsistentRead {
		return nil, errInconsistent
	}
	item := key.get()
	if !call.admitRead(key, item.size()) {
		return nil, Throttle.refusal()
	}
	return struct {
		Item Item `json:",omitempty"`
	}{item}, nil
}

func (s *Server) batchGetItem(call *Call) (any, *refusal) {
	found, unprocessed, bytes := map[string][]Item{}, map[string]batch{}, 0
	for name, wanted := range call.input.RequestItems {
		if !wanted.ConsistentRead {
			return nil, errInconsistent
		}
		seen := map[itemKey]bool{}
		for i, sent := range wanted.Keys {
			key, refused := s.locate(name, sent)
			if refused != nil {
				return nil, refused
			}
			if seen[key] || i == maxBatchKeys {
				return nil, invalid("the keys repeat or are too many")
			}
			seen[key] = true
			item := key.get()
			bytes += item.size()
			leftOver := bytes > maxBatchBytes || call.fault == Unprocessed && i >= len(wanted.Keys)/2
			if leftOver || !call.admitRead(key, item.size()) {
				unprocessed[name] = batch{Keys: append(unprocessed[name].Keys, sent), ConsistentRead: true}
				continue
			}
			if item != nil {
				found[name] = append(found[name], item)
			}
		}
		slices.Reverse(found[name]) // DynamoDB promises no order.
	}
	return map[string]any{"Responses": found, "UnprocessedKeys": unprocessed}, nil
}

type page struct {
	Items            []Item
	LastEvaluatedKey Item `json:",omitempty"`
}

func (s *Server) query(call *Call) (any, *refusal) {
	input, values := call.input, call.input.ExpressionAttributeValues
	from, refused := s.locate(input.TableName, Item{"pk": values[":pk"], "sk": values[":from"]})
	to, after := values.text(":to"), input.ExclusiveStartKey.text("sk")
	switch {
	case refused != nil:
		return nil, refused
	case !input.ConsistentRead:
		return nil, errInconsistent
	case input.KeyConditionExpression != "pk = :pk AND sk BETWEEN :from AND :to" || from.sk > to:
		return nil, invalid("the key condition is not supported, or its bounds are the wrong way round")
	case after != "" && (after < from.sk || after > to):
		return nil, invalid("the starting key is outside the range")
	}

	forward, start := input.ScanIndexForward == nil || *input.ScanIndexForward, from
	if !forward {
		start.sk = to
	}
	// An empty page ends where it began, unless that would skip an item.
	if call.fault == EmptyPage && (after != "" || start.get() == nil) {
		call.ReadUnits = 1
		return page{
			Items:            []Item{},
			LastEvaluatedKey: Item{"pk": {S: &start.pk}, "sk": {S: new(cmp.Or(after, start.sk))}},
		}, nil
	}
	if call.fault == ShortPage || call.fault == EmptyPage {
		input.Limit = 1
	}

	result, bytes := page{Items: []Item{}}, 0
	for item := range from.upTo(to, after, forward) {
		result.Items = append(result.Items, item)
		// Like DynamoDB, it does not look ahead to see whether the range is at its end.
		bytes += item.size()
		if bytes >= maxPageBytes || len(result.Items) == input.Limit {
			result.LastEvaluatedKey = Item{"pk": item["pk"], "sk": item["sk"]}
			break
		}
	}
	if !call.admitRead(from, bytes) {
		return nil, Throttle.refusal()
	}
	return result, nil
}

// upTo yields the items from k to the sort key last, past after if that is not empty.
func (k itemKey) upTo(last, after string, forward bool) iter.Seq[Item] {
	bound := func(sk string) int {
		at, _ := itemKey{k.table, k.pk, sk}.position()
		return at
	}
	low, high, walk := bound(k.sk), bound(last+"\x00"), slices.All[[]Item]
	switch {
	case !forward:
		walk = slices.Backward
		if after != "" {
			high = bound(after)
		}
	case after != "":
		low = bound(after + "\x00")
	}
	return func(yield func(Item) bool) {
		for _, item := range walk((*k.table)[k.pk][low:high]) {
			if !yield(item) {
				return
			}
		}
	}
}
