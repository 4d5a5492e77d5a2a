package main

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode"

	"golang.org/x/term"

	"notegate/internal/backup"
)

const (
	redrawInterval = 200 * time.Millisecond
	eraseLine      = "\r\x1b[K"
)

// statusLine shows progress on standard error, if that is a terminal. Standard output may be an export.
type statusLine struct {
	onTerminal bool

	mu      sync.Mutex
	drawnAt time.Time
	isDrawn bool
}

func newStatusLine() *statusLine {
	return &statusLine{onTerminal: term.IsTerminal(int(os.Stderr.Fd()))}
}

func (s *statusLine) show(stage string, rows int) { s.draw("%s: %d rows", stage, rows) }

func (s *statusLine) draw(format string, args ...any) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.onTerminal && time.Since(s.drawnAt) >= redrawInterval {
		fmt.Fprintf(os.Stderr, eraseLine+format, args...)
		s.drawnAt, s.isDrawn = time.Now(), true
	}
}

func (s *statusLine) clear() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.isDrawn {
		fmt.Fprint(os.Stderr, eraseLine)
		s.isDrawn = false
	}
}

// print writes a line to standard output, which may be the same terminal.
func (s *statusLine) print(line string) {
	s.clear()
	fmt.Println(printable(line))
}

func (s *statusLine) conclude(format string, args ...any) {
	s.clear()
	fmt.Fprintf(os.Stderr, format+"\n", args...)
}

// printable escapes what a terminal would act on, or would reorder a line by.
func printable(text string) string {
	var shown strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			shown.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			shown.WriteRune(r)
		}
	}
	return shown.String()
}

func describe(c backup.Contents) string {
	notes := counted(c.Notes, "note", "notes")
	if c.Spaces > 0 {
		notes += ", " + counted(c.Spaces, "space", "spaces")
	}
	return fmt.Sprintf("%s with %s, %s, %s and %s (%s)",
		counted(len(c.Orgs), "organization", "organizations"),
		notes,
		counted(c.Grants, "grant", "grants"),
		counted(c.Identities, "identity", "identities"),
		counted(c.Keys, "key", "keys"),
		counted(c.Rows, "row", "rows"),
	)
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}
