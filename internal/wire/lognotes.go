package wire

import "notegate/internal/domain"

// LoggedNotes are the notes that a request's line in the log names, so that "who read this" has an answer.
// They are ids that were checked to be UUIDs, and never a text of the caller's.
type LoggedNotes struct {
	// One is the note that the request was about, and Listed are those whose text a list showed.
	One    string
	Listed []string
}

// AddSummaries records the notes of a listing or a search.
func (l *LoggedNotes) AddSummaries(summaries []domain.Summary) {
	for _, summary := range summaries {
		l.Listed = append(l.Listed, summary.ID)
	}
}
