package httpapi

import (
	"time"

	"notegate/internal/domain"
)

func whoami(c *call) (any, error) {
	if c.caller.Kind == domain.Human {
		return map[string]any{
			"auth_type":       "jwt",
			"auth_subtype":    "clerk",
			"organization_id": c.caller.Org,
			"user_id":         c.caller.ID,
			"email":           textOrNull(c.caller.Email),
			"name":            textOrNull(c.caller.Name),
			"org_role":        textOrNull(c.caller.OrgRole),
			"org_slug":        textOrNull(c.caller.OrgSlug),
		}, nil
	}
	key, err := c.service.OwnKey(c.ctx, c.caller)
	subtype := "api_key.admin_scoped"
	if c.caller.Kind == domain.Agent {
		subtype = "api_key.agent_scoped.claimed"
	}
	return map[string]any{
		"auth_type":          "api_key",
		"auth_subtype":       subtype,
		"organization_id":    key.Org,
		"key_id":             key.ID,
		"scoped_identity_id": textOrNull(key.IdentityID),
		"created_by":         key.Creator.ID,
		"creator_type":       key.Creator.Kind,
		"label":              key.Label,
		"description":        key.Description,
		"created_at":         epochSecondsOrNull(key.CreatedAt),
		"last_used_at":       nil,
		"expires_at":         epochSecondsOrNull(key.ExpiresAt),
	}, err
}

func epochSecondsOrNull(t time.Time) *int64 {
	if t.IsZero() {
		return nil
	}
	return new(t.Unix())
}
