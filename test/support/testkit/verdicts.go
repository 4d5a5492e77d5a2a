package testkit

import "net/http"

// Check is an entry of POST /access/check.
type Check struct {
	NoteID     string `json:"note_id"`
	IdentityID string `json:"identity_id"`
}

// Verdict answers a Check.
type Verdict struct {
	Check
	Allowed bool
	Rule    *Rule
}

// Verdicts asks many checks at once.
func (c Client) Verdicts(checks []Check) []Verdict {
	c.T.Helper()
	reply := c.Post("/access/check", Object{"checks": checks}).Is(http.StatusOK)
	return As[struct{ Results []Verdict }](reply).Results
}
