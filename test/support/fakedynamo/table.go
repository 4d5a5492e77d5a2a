package fakedynamo

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Item is an item as it is on the wire.
type Item map[string]Value

// Value is a string or a number.
type Value struct {
	S *string `json:",omitempty"`
	N *string `json:",omitempty"`
}

func (i Item) text(name string) string {
	if s := i[name].S; s != nil {
		return *s
	}
	return ""
}

// size follows DynamoDB's published rule.
func (i Item) size() (bytes int) {
	for name, value := range i {
		if bytes += len(name); value.N != nil {
			bytes += (len(strings.Trim(*value.N, "0"))+1)/2 + 1
		} else {
			bytes += len(i.text(name))
		}
	}
	return bytes
}

// units is the capacity for some bytes: at least one unit, rounded up.
func units(bytes, perUnit int) int { return max(1, (bytes+perUnit-1)/perUnit) }

var errNoTable = refuse("ResourceNotFoundException", "Requested resource not found")

type itemKey struct {
	table  *table
	pk, sk string
}

func (s *Server) locate(tableName string, item Item) (itemKey, *refusal) {
	key := itemKey{s.tables[tableName], item.text("pk"), item.text("sk")}
	if key.table == nil {
		return key, errNoTable
	}
	if key.pk == "" || key.sk == "" || len(key.pk) > 2048 || len(key.sk) > 1024 {
		return key, invalid("a key is empty or too long")
	}
	return key, nil
}

// table keeps each partition sorted.
type table map[string][]Item

func (k itemKey) position() (int, bool) {
	return slices.BinarySearchFunc(
		(*k.table)[k.pk],
		k.sk,
		func(item Item, sk string) int { return strings.Compare(item.text("sk"), sk) },
	)
}

func (k itemKey) get() Item {
	if at, found := k.position(); found {
		return (*k.table)[k.pk][at]
	}
	return nil
}

// set stores an item; nil deletes.
func (k itemKey) set(item Item) {
	partition := (*k.table)[k.pk]
	switch at, found := k.position(); {
	case found && item == nil:
		partition = slices.Delete(partition, at, at+1)
	case found:
		partition[at] = item
	case item != nil:
		partition = slices.Insert(partition, at, item)
	}
	(*k.table)[k.pk] = partition
}

func (s *Server) createTable(input request) (any, *refusal) {
	if schema := fmt.Sprint(input.KeySchema); schema != "[{pk HASH} {sk RANGE}]" {
		return nil, invalid("the key schema %s is not supported", schema)
	}
	if s.tables[input.TableName] != nil {
		return nil, refuse("ResourceInUseException", "the table exists")
	}
	s.tables[input.TableName] = &table{}
	return struct{}{}, nil
}

// Load adds the items of a JSON array, such as one made from Items.
func (s *Server) Load(tableName string, itemsJSON []byte) error {
	var items []Item
	err := json.Unmarshal(itemsJSON, &items)
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, item := range items {
		key, refused := s.locate(tableName, item)
		if refused != nil {
			return errors.New(refused.Message)
		}
		key.set(item)
	}
	return err
}

// Items returns all of a table, in the order of its keys.
func (s *Server) Items(tableName string) (items []Item) {
	s.mu.Lock()
	defer s.mu.Unlock()
	partitions := *s.tables[tableName]
	for _, pk := range slices.Sorted(maps.Keys(partitions)) {
		items = append(items, partitions[pk]...)
	}
	return items
}
