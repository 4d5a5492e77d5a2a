package jsonbody

import (
	"bytes"
	"encoding/binary"
	"strconv"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"notegate/internal/domain"
)

// ErrNotText refuses what encoding/json would silently turn into U+FFFD.
var ErrNotText = domain.Invalidf("The request body is not valid text: " +
	"send UTF-8, or UTF-16 with a byte-order mark, with no half of a surrogate pair.")

// toUTF8 returns the text of a body without its byte-order mark.
func toUTF8(body []byte) ([]byte, bool) {
	if units, ok := bytes.CutPrefix(body, []byte{0xff, 0xfe}); ok {
		return fromUTF16(units, binary.LittleEndian)
	}
	if units, ok := bytes.CutPrefix(body, []byte{0xfe, 0xff}); ok {
		return fromUTF16(units, binary.BigEndian)
	}
	return bytes.TrimPrefix(body, []byte("\ufeff")), utf8.Valid(body)
}

func fromUTF16(units []byte, order binary.ByteOrder) ([]byte, bool) {
	text := make([]byte, 0, len(units))
	for ; len(units) >= 2; units = units[2:] {
		r := rune(order.Uint16(units))
		if utf16.IsSurrogate(r) {
			units = units[2:]
			if len(units) < 2 {
				return nil, false
			}
			r = utf16.DecodeRune(r, rune(order.Uint16(units)))
			if r == unicode.ReplacementChar {
				return nil, false
			}
		}
		text = utf8.AppendRune(text, r)
	}
	return text, len(units) == 0
}

// HasLoneSurrogate reports whether valid JSON escapes half of a surrogate pair.
func HasLoneSurrogate(json []byte) bool {
	for {
		at := bytes.IndexByte(json, '\\')
		if at < 0 {
			return false
		}
		json = json[at:]
		switch first := escapedUnit(json); {
		case !utf16.IsSurrogate(first):
			json = json[2:]
		case utf16.DecodeRune(first, escapedUnit(json[6:])) == unicode.ReplacementChar:
			return true
		default:
			json = json[12:]
		}
	}
}

// escapedUnit returns the value of a leading \uXXXX, or 0.
func escapedUnit(json []byte) rune {
	if !bytes.HasPrefix(json, []byte(`\u`)) {
		return 0
	}
	unit, _ := strconv.ParseUint(string(json[2:6]), 16, 16)
	return rune(unit)
}
