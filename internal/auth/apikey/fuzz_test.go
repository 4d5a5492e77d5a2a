package apikey

import (
	"fmt"
	"strings"
	"testing"
)

func FuzzParse(f *testing.F) {
	known := Key{ID: "ApiKey_0a000000-0000-4000-8000-000000000000", secret: strings.Repeat("s", 43)}
	whole := known.Reveal()
	for _, seed := range []string{whole, " " + strings.ToUpper(whole), known.ID, whole + ".", ""} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, sent string) {
		key, ok := Parse(sent)
		if !ok {
			return
		}
		if again, _ := Parse(key.Reveal()); again != key || !strings.EqualFold(key.Reveal(), strings.TrimSpace(sent)) {
			t.Fatalf("%q was read as %q", sent, key.Reveal())
		}
		if key.Matches(known.Hash()) != (key.secret == known.secret) || fmt.Sprint(key) != key.ID {
			t.Fatalf("%q matches the wrong hash, or prints its secret", sent)
		}
	})
}
