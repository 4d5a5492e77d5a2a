package httpapi

import (
	"notegate/internal/domain"
	"notegate/internal/wire"
)

type verdictJSON struct {
	NoteID     string    `json:"note_id"`
	IdentityID string    `json:"identity_id"`
	Allowed    bool      `json:"allowed"`
	Rule       *ruleJSON `json:"rule"`
}

func showVerdict(verdict domain.Verdict) verdictJSON {
	return verdictJSON{
		NoteID:     verdict.NoteID,
		IdentityID: verdict.IdentityID,
		Allowed:    verdict.Rule != nil,
		Rule:       showRuleOrNull(verdict.Rule),
	}
}

func checkMany(c *call) (any, error) {
	var checks []domain.Check
	for _, entry := range c.body().Field("checks").Elements(domain.MaxChecks) {
		fields := entry.Object()
		checks = append(checks, domain.Check{
			NoteID:     fields.Field("note_id").UUID(),
			IdentityID: fields.Field("identity_id").UUID(),
		})
	}
	if err := c.invalid(); err != nil {
		return nil, err
	}
	verdicts, err := c.service.CheckAccess(c.ctx, c.caller, checks)
	return map[string]any{"results": wire.ShowAll(verdicts, showVerdict)}, err
}
