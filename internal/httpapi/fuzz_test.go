package httpapi

import (
	"testing"
	"time"
)

func FuzzCursor(f *testing.F) {
	f.Add(makeCursor(time.UnixMicro(1e15), "org", "note"), int64(1e15))
	f.Add("not base64!", int64(-1))
	f.Fuzz(func(t *testing.T, sent string, micros int64) {
		if before, ok := parseCursor(sent, "org", "note"); ok && makeCursor(before, "org", "note") != sent {
			t.Fatalf("%q was accepted, but never made", sent)
		}
		made := makeCursor(time.UnixMicro(micros), "org", "note")
		if before, ok := parseCursor(
			made,
			"org",
			"note",
		); ok != (micros > 0 && micros < 1e18) ||
			ok && before.UnixMicro() != micros {
			t.Fatalf("the cursor of %d came back as %v, %v", micros, before, ok)
		}
		_, otherOrg := parseCursor(made, "other", "note")
		if _, otherNote := parseCursor(made, "org", "other"); otherOrg || otherNote {
			t.Fatalf("the cursor of %d fits another log", micros)
		}
	})
}
