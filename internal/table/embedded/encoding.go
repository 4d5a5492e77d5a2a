package embedded

import (
	"encoding/binary"
	"errors"

	"notegate/internal/table"
)

var errBadRow = errors.New("a row cannot be read")

// A key is the partition's length, the partition and the sort key: the length
// keeps one partition from being the prefix of another.
func encodeKey(key table.Key) []byte {
	encoded := make([]byte, 0, 2+len(key.Partition)+len(key.Sort))
	return append(appendText(encoded, key.Partition), key.Sort...)
}

func decodeKey(encoded []byte) (table.Key, error) {
	d := decoder{bytes: encoded, copied: string(encoded)}
	partition := d.text()
	if d.damaged {
		return table.Key{}, errBadRow
	}
	return table.Key{Partition: partition, Sort: d.copied[d.at:]}, nil
}

// A value is varints for version, expiry and the number of attributes, then
// each name and text behind its length.
func encodeValue(row table.Row) []byte {
	size := 3 * binary.MaxVarintLen64
	for _, attr := range row.Attrs {
		size += len(attr[0]) + len(attr[1]) + 4
	}
	encoded := binary.AppendVarint(make([]byte, 0, size), row.Version)
	encoded = binary.AppendVarint(encoded, row.Expires)
	encoded = binary.AppendVarint(encoded, int64(len(row.Attrs)))
	for _, attr := range row.Attrs {
		encoded = appendText(appendText(encoded, attr[0]), attr[1])
	}
	return encoded
}

func appendText(encoded []byte, text string) []byte {
	return append(binary.AppendVarint(encoded, int64(len(text))), text...)
}

func decodeRow(key table.Key, value []byte) (table.Row, error) {
	// One copy out of the memory map backs every text of the row.
	d := decoder{bytes: value, copied: string(value)}
	row := table.Row{Key: key, Version: d.number(), Expires: d.number()}
	if count := d.length(); count > 0 {
		row.Attrs = make(table.Attrs, count)
		for i := range row.Attrs {
			row.Attrs[i] = [2]string{d.text(), d.text()}
		}
	}
	if d.damaged || d.at != len(value) {
		return table.Row{}, errBadRow
	}
	return row, nil
}

type decoder struct {
	bytes   []byte
	copied  string
	at      int
	damaged bool
}

func (d *decoder) number() int64 {
	n, width := binary.Varint(d.bytes[d.at:])
	if width <= 0 {
		d.damaged = true
		return 0
	}
	d.at += width
	return n
}

func (d *decoder) length() int {
	n := d.number()
	if n < 0 || n > int64(len(d.bytes)-d.at) {
		d.damaged = true
		return 0
	}
	return int(n)
}

func (d *decoder) text() string {
	n := d.length()
	d.at += n
	return d.copied[d.at-n : d.at]
}

// An expiry key is the big-endian time, then the row's key.
const expiryWidth = 8

func encodeExpiry(expires int64, key []byte) []byte {
	return append(binary.BigEndian.AppendUint64(nil, uint64(max(expires, 0))), key...)
}
