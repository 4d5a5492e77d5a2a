package backup

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/segmentio/encoding/json"

	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// DynamoDB's limits, which every store keeps to.
const (
	maxRowBytes = 400 << 10
	maxKeyBytes = 1024
	// maxLineBytes fits a row of which every byte is escaped.
	maxLineBytes = 7 * maxRowBytes
)

var (
	errNotAnExport = errors.New("it is not a Notegate export, or is damaged at its start")
	errCut         = errors.New("it is cut short")
	errAltered     = errors.New("it is damaged or was altered")
)

// opening is how an export of any version begins.
const opening = `{"notegate_export":`

// reservedAttrs are the back ends' own.
var reservedAttrs = []string{"", "pk", "sk", "version", "expires", "ttl"}

// IsExport reports whether a file begins as an export does that is still packed.
func IsExport(file io.Reader) bool {
	unpacked, err := gzip.NewReader(file)
	if err != nil {
		return false
	}
	start := make([]byte, len(opening))
	_, err = io.ReadFull(unpacked, start)
	return err == nil && string(start) == opening
}

// readRows visits the rows of an export. Only an end with no error says that they were right.
// The checksum is of the rows alone, so a second export of unchanged data has the same.
func (r *fileReader) readRows(visit func(*table.Row) error) (checksum string, err error) {
	amongKeys, rowsAlone := false, sha256.New()
	for rows := 0; ; rows++ {
		line, err := r.nextLine()
		if err != nil {
			return "", err
		}
		if bytes.HasPrefix(line, []byte(`{"rows":`)) {
			return hex.EncodeToString(rowsAlone.Sum(nil)), r.finish(line, rows)
		}
		r.checksum.Write(line)
		rowsAlone.Write(line)
		row, ok := parseRow(line)
		if !ok || amongKeys && !schema.IsUnrevokedKey(row) {
			return "", fmt.Errorf("%w (line %d)", errAltered, rows+2)
		}
		amongKeys = schema.IsUnrevokedKey(row)
		if err := visit(row); err != nil {
			return "", err
		}
	}
}

type fileReader struct {
	lines    *bufio.Reader
	checksum hash.Hash
	format   schema.Format
}

// unpack also takes a file that a browser or gunzip has unpacked already.
func unpack(file io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(file)
	start, err := buffered.Peek(len(opening))
	if isOfTheSystem(err) {
		return nil, err
	}
	if string(start) == opening {
		return buffered, nil
	}
	return gzip.NewReader(buffered)
}

func newFileReader(file io.Reader) (*fileReader, error) {
	unpacked, err := unpack(file)
	if isOfTheSystem(err) {
		return nil, err
	}
	if err != nil {
		return nil, errNotAnExport
	}
	r := &fileReader{lines: bufio.NewReaderSize(unpacked, maxLineBytes), checksum: sha256.New()}
	line, err := r.nextLine()
	if errors.Is(err, errCut) {
		return nil, err
	}
	var head header
	if err != nil || json.Unmarshal(line, &head) != nil || head.Version < 1 {
		return nil, errNotAnExport
	}
	if head.Version > fileVersion || head.Format > schema.NewestFormat {
		return nil, errors.New("it was written by a newer Notegate; upgrade")
	}
	r.format = head.Format
	r.checksum.Write(line)
	return r, nil
}

// nextLine returns a line that is good until the next call.
func (r *fileReader) nextLine() ([]byte, error) {
	line, err := r.lines.ReadSlice('\n')
	switch {
	case err == nil, isOfTheSystem(err):
		return line, err
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return nil, errCut
	default:
		return nil, errAltered
	}
}

func isOfTheSystem(err error) bool {
	_, is := errors.AsType[*fs.PathError](err)
	return is
}

func (r *fileReader) finish(line []byte, rows int) error {
	var end trailer
	wanted := trailer{Rows: rows, Checksum: hex.EncodeToString(r.checksum.Sum(nil))}
	if json.Unmarshal(line, &end) != nil || end != wanted {
		return errAltered
	}
	// Reading on also makes gzip check its own sum.
	switch _, err := r.lines.ReadByte(); {
	case errors.Is(err, io.EOF):
		return nil
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errCut
	default:
		return errAltered
	}
}

// parseRow refuses what a store would, so that no import stops halfway for that.
func parseRow(line []byte) (row *table.Row, ok bool) {
	var parsed rowLine
	if json.Unmarshal(line, &parsed) != nil {
		return nil, false
	}
	key := table.Key{Partition: parsed.Partition, Sort: parsed.Sort}
	row = &table.Row{Key: key, Version: parsed.Version, Expires: parsed.Expires}
	for name, text := range parsed.Attrs {
		if slices.Contains(reservedAttrs, name) {
			return nil, false
		}
		row.Attrs = append(row.Attrs, [2]string{name, text})
	}
	slices.SortFunc(row.Attrs, compareAttrs)
	fits := len(row.Partition) <= maxKeyBytes && len(row.Sort) <= maxKeyBytes && sizeOf(row) <= maxRowBytes
	return row, fits && row.Sort != "" && orgOf(row) != ""
}

func compareAttrs(a, b [2]string) int { return strings.Compare(a[0], b[0]) }
