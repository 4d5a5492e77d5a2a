//go:build smoke

// Package smoke runs the access cases on a deployment; see make smoke.
package smoke

import (
	"os"
	"strings"
	"testing"

	"notegate/test/support/blackbox"
	"notegate/test/support/testkit"
)

func TestDeployment(t *testing.T) {
	url := strings.TrimSuffix(strings.TrimSuffix(os.Getenv("NOTEGATE_URL"), "/"), "/api/v1")
	key, origin := os.Getenv("NOTEGATE_KEY"), os.Getenv("NOTEGATE_ORIGIN")
	if url == "" || key == "" {
		t.Fatal("usage: make smoke URL=<base URL> KEY=<admin key> [ORIGIN=<an allowed origin>] [SPACES=1]")
	}
	admin := testkit.Client{T: t, URL: url}.WithKey(key)
	whoami, err := admin.Try("GET", "/api/whoami", nil)
	testkit.Must(t, err)
	kind := testkit.As[testkit.Object](whoami.Is(200))["auth_subtype"]
	testkit.Equal(t, "the kind of KEY", kind, "api_key.admin_scoped")

	if origin == "" {
		t.Log("NOT CHECKED: that a listed origin passes its preflight; set ORIGIN for that")
	}
	target := func(t *testing.T) blackbox.Target {
		admin.T = t
		return blackbox.Target{Client: admin, SAMLocal: os.Getenv("NOTEGATE_SAM_LOCAL") != "", Origin: origin}
	}
	blackbox.Access(t, target)
	if os.Getenv("NOTEGATE_SPACES") == "" {
		t.Log("NOT CHECKED: spaces and pauses, after which the stack cannot be rolled back; set SPACES=1 for those")
		return
	}
	blackbox.SpacesAndPauses(t, target)
}
