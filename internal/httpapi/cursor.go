package httpapi

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"time"
)

// A cursor is a time and a checksum that ties it to one log. It needs no
// secret: the caller and the path choose the log, and a cursor only a place in it.
const (
	cursorTimeBytes     = 8
	cursorChecksumBytes = 10
)

func makeCursor(before time.Time, org, noteID string) string {
	stamp := binary.BigEndian.AppendUint64(nil, uint64(max(before.UnixMicro(), 0)))
	checksum := sha256.Sum256([]byte(string(stamp) + noteID + org))
	return base64.RawURLEncoding.EncodeToString(append(stamp, checksum[:cursorChecksumBytes]...))
}

func parseCursor(cursor, org, noteID string) (before time.Time, ok bool) {
	raw, err := base64.RawURLEncoding.DecodeString(cursor)
	if err != nil || len(raw) < cursorTimeBytes {
		return time.Time{}, false
	}
	stamp := binary.BigEndian.Uint64(raw)
	if stamp == 0 || stamp >= 1e18 { // The layout holds 18 digits.
		return time.Time{}, false
	}
	before = time.UnixMicro(int64(stamp))
	return before, makeCursor(before, org, noteID) == cursor
}
