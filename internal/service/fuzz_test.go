package service

import (
	"testing"

	"notegate/internal/domain"
)

func FuzzCursor(f *testing.F) {
	f.Add(makeCursor(domain.Position{Stamp: 1e15}, "list"), int64(1e15), uint8(0))
	f.Add(makeCursor(domain.Position{Stamp: 1, ID: "handle", Skip: 3}, "list"), int64(1), uint8(3))
	f.Add("not base64!", int64(-1), uint8(0))
	f.Fuzz(func(t *testing.T, sent string, stamp int64, skip uint8) {
		if position, ok := parseCursor(sent, "list"); ok && makeCursor(position, "list") != sent {
			t.Fatalf("%q was accepted, but never made", sent)
		}
		position := domain.Position{Stamp: stamp, ID: "some-id", Skip: skip}
		made := makeCursor(position, "list")
		parsed, ok := parseCursor(made, "list")
		if ok != (stamp > 0 && stamp < 1e18) || ok && parsed != position {
			t.Fatalf("the cursor of %v came back as %v, %v", position, parsed, ok)
		}
		if _, fits := parseCursor(made, "other"); fits {
			t.Fatalf("the cursor of %v fits another list", position)
		}
	})
}
