package console

import (
	"encoding/base64"
	"errors"
	"regexp"
	"strings"
)

// clerkInstance is where people sign in. The zero value means that Clerk is not used.
type clerkInstance struct {
	publishableKey string
	// origin is that of the instance's Frontend API, which also serves its scripts.
	origin string
}

var (
	publishableKey = regexp.MustCompile(`^pk_(?:test|live)_([A-Za-z0-9+/]+)=*$`)
	encodedHost    = regexp.MustCompile(`^([A-Za-z0-9][A-Za-z0-9.-]*(?::[0-9]+)?)\$$`)

	// The error does not quote the value, which may be the secret key by mistake.
	errPublishableKey = errors.New(
		"the Clerk publishable key must be the whole pk_test_... or pk_live_... from Clerk's API keys page",
	)
)

// parsePublishableKey reads the host that Clerk encodes in the key: base64 of the host and a "$".
func parsePublishableKey(key string) (clerkInstance, error) {
	key = strings.TrimSpace(key)
	if key == "" {
		return clerkInstance{}, nil
	}
	keyParts := publishableKey.FindStringSubmatch(key)
	if keyParts == nil {
		return clerkInstance{}, errPublishableKey
	}
	decoded, err := base64.RawStdEncoding.DecodeString(keyParts[1])
	hostParts := encodedHost.FindSubmatch(decoded)
	if err != nil || hostParts == nil {
		return clerkInstance{}, errPublishableKey
	}
	return clerkInstance{publishableKey: key, origin: "https://" + string(hostParts[1])}, nil
}
