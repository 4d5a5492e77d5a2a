package fakedynamo

import (
	"cmp"
	"hash/crc32"
	"slices"
)

const maxBatchWrites = 25

type batchWrite struct{ PutRequest struct{ Item Item } }

// scan goes through the partitions in the order of a hash, as DynamoDB does.
func (s *Server) scan(call *Call) (any, *refusal) {
	stored, start := s.tables[call.input.TableName], call.input.ExclusiveStartKey
	if stored == nil {
		return nil, errNoTable
	}
	if !call.input.ConsistentRead {
		return nil, errInconsistent
	}
	result, bytes := page{Items: []Item{}}, 0
	for _, pk := range stored.partitionsFrom(start.text("pk")) {
		for _, item := range (*stored)[pk] {
			if pk == start.text("pk") && item.text("sk") <= start.text("sk") {
				continue
			}
			result.Items = append(result.Items, item)
			bytes += item.size()
			if bytes >= maxPageBytes || call.fault == ShortPage {
				result.LastEvaluatedKey = Item{"pk": item["pk"], "sk": item["sk"]}
				return result, nil
			}
		}
	}
	return result, nil
}

// partitionsFrom returns all partitions if first is empty.
func (t table) partitionsFrom(first string) (partitions []string) {
	byHash := func(a, b string) int {
		return cmp.Or(cmp.Compare(crc32.ChecksumIEEE([]byte(a)), crc32.ChecksumIEEE([]byte(b))), cmp.Compare(a, b))
	}
	for pk := range t {
		if byHash(pk, first) >= 0 {
			partitions = append(partitions, pk)
		}
	}
	slices.SortFunc(partitions, byHash)
	return partitions
}

func (s *Server) batchWriteItem(call *Call) (any, *refusal) {
	unprocessed := map[string][]batchWrite{}
	for name, wanted := range call.input.RequestItems {
		seen := map[itemKey]bool{}
		for i, write := range wanted.writes {
			item := write.PutRequest.Item
			key, refused := s.locate(name, item)
			if refused != nil {
				return nil, refused
			}
			if seen[key] || i == maxBatchWrites || item.size() > maxItemBytes {
				return nil, invalid("the items repeat, or are too many or too large")
			}
			seen[key] = true
			if call.limiter.exhausted(key, true) || call.fault == Unprocessed && i >= len(wanted.writes)/2 {
				unprocessed[name] = append(unprocessed[name], write)
				continue
			}
			cost := units(item.size(), writeUnitBytes)
			call.limiter.spend(key, true, cost)
			call.WriteUnits += cost
			key.set(item)
		}
	}
	return map[string]any{"UnprocessedItems": unprocessed}, nil
}
