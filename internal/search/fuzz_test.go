package search

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func FuzzSnippet(f *testing.F) {
	f.Add("b", "a ", "b™", uint8(150))
	f.Add("会议", "ｶﾞ\u200B", "会议\u0301", uint8(90))
	f.Add("1 2", "\u0301", "½ ﷺ", uint8(255))
	f.Fuzz(func(t *testing.T, query, filler, middle string, repeats uint8) {
		around := strings.Repeat(filler, int(repeats))
		body := around + middle + around
		if !utf8.ValidString(filler) || !utf8.ValidString(middle) || len(body) > 1<<16 {
			return
		}
		got := snippetOf(query, body)
		if !strings.Contains(body, got) || !utf8.ValidString(got) || utf8.RuneCountInString(got) > SnippetLength {
			t.Errorf("%+q is no snippet of the body", got)
		}
		if got == "" && body != "" {
			t.Error("the snippet is empty")
		}
	})
}
