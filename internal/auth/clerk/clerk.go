// Package clerk verifies Clerk's session tokens.
package clerk

import (
	"cmp"
	"context"
	"crypto/rsa"
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"notegate/internal/domain"
)

const (
	clockSkew     = 5 * time.Second
	maxTokenBytes = 16 << 10
)

// Keys finds the key that signed a token. Key returns ErrUnknownKey if the
// issuer has none by that id; any other error means that it cannot tell.
type Keys interface {
	Key(ctx context.Context, id string) (*rsa.PublicKey, error)
}

// ErrUnknownKey says that the issuer has no key by that id.
var ErrUnknownKey = errors.New("unknown signing key")

// Verifier accepts the tokens of one issuer.
type Verifier struct {
	keys    Keys
	parties []string
	parser  *jwt.Parser
}

// NewVerifier trusts the given keys. With any parties, a token's azp must be among them.
func NewVerifier(issuer string, parties []string, keys Keys, now func() time.Time) *Verifier {
	return &Verifier{keys: keys, parties: parties, parser: jwt.NewParser(
		jwt.WithValidMethods([]string{"RS256"}),
		jwt.WithIssuer(issuer),
		jwt.WithExpirationRequired(),
		jwt.WithLeeway(clockSkew),
		jwt.WithTimeFunc(now),
	)}
}

// Configure trusts the keys that the issuer publishes. The parties are
// separated by commas. With no issuer it returns nil, which refuses every token.
func Configure(issuer, parties string, now func() time.Time) (*Verifier, error) {
	issuer = strings.TrimSuffix(strings.TrimSpace(issuer), "/")
	if issuer == "" {
		return nil, nil
	}
	address, err := url.Parse(issuer)
	if err != nil || !isTrustworthy(address) || address.User != nil || strings.ContainsAny(issuer, "?#") {
		return nil, errors.New(
			"the Clerk issuer must be an https URL, or http on loopback, with no user, query or fragment",
		)
	}
	allowed := strings.Fields(strings.ReplaceAll(parties, ",", " "))
	return NewVerifier(issuer, allowed, newKeyCache(issuer+"/.well-known/jwks.json", now), now), nil
}

func isTrustworthy(address *url.URL) bool {
	ip, _ := netip.ParseAddr(address.Hostname())
	loopback := address.Hostname() == "localhost" || ip.IsLoopback()
	return address.Scheme == "https" && address.Hostname() != "" || address.Scheme == "http" && loopback
}

type claims struct {
	jwt.RegisteredClaims
	// Session is in a session's token alone. Clerk signs OAuth, ID, machine and template tokens with the same key.
	Session string `json:"sid"`
	Party   string `json:"azp"`
	Status  string `json:"sts"`
	Email   string `json:"email"`
	Name    string `json:"name"`

	Version int `json:"v"`
	// Version 1 has the organization in three claims, version 2 in one object.
	OrgID   string `json:"org_id"`
	OrgRole string `json:"org_role"`
	OrgSlug string `json:"org_slug"`
	Org     struct {
		ID   string `json:"id"`
		Role string `json:"rol"`
		Slug string `json:"slg"`
	} `json:"o"`
}

// Verify returns the human that a token stands for, or a refusal of the kind
// domain.Unauthenticated. Any other error means that the issuer's keys could not be had.
func (v *Verifier) Verify(ctx context.Context, token string) (domain.Caller, error) {
	if v == nil || len(token) > maxTokenBytes {
		return domain.Caller{}, domain.ErrUnauthenticated
	}
	var c claims
	var keyErr error
	_, err := v.parser.ParseWithClaims(token, &c, func(t *jwt.Token) (key any, _ error) {
		id, _ := t.Header["kid"].(string)
		key, keyErr = v.keys.Key(ctx, id)
		return key, keyErr
	})
	if keyErr != nil && !errors.Is(keyErr, ErrUnknownKey) {
		return domain.Caller{}, fmt.Errorf("cannot get Clerk's signing keys: %w", keyErr)
	}
	// The parser looks at claims only under a good signature, so a forger learns nothing from the cause.
	if err != nil && !errors.Is(err, jwt.ErrTokenInvalidClaims) {
		return domain.Caller{}, domain.ErrUnauthenticated
	}
	if cause := v.causeToRefuse(&c, err); cause != "" {
		return domain.Caller{}, domain.Errorf(domain.Unauthenticated, "The token %s.", cause)
	}
	return c.caller(), nil
}

// causeToRefuse says what is wrong with a well-signed token, if anything. It quotes none of it, so it may be logged.
func (v *Verifier) causeToRefuse(c *claims, invalidClaims error) string {
	switch {
	case errors.Is(invalidClaims, jwt.ErrTokenExpired):
		return "has expired: get a new one from Clerk"
	case errors.Is(invalidClaims, jwt.ErrTokenNotValidYet):
		return "is not valid yet: check the clocks"
	case errors.Is(invalidClaims, jwt.ErrTokenInvalidIssuer):
		return "is from another issuer than the one that is configured"
	case invalidClaims != nil:
		return "lacks an issuer or an expiry"
	case c.Session == "":
		return "is not a session token: it has no sid"
	case cmp.Or(c.Status, "active") != "active":
		return "is of a session that is still pending: finish signing in"
	case len(v.parties) > 0 && !slices.Contains(v.parties, c.Party):
		return "was issued to the wrong party: its azp is not among the authorized parties"
	case c.caller().Org == "":
		return "has no active organization: choose one in Clerk"
	case !c.caller().Valid():
		return "has no user, or an id that cannot be stored"
	default:
		return ""
	}
}

func (c *claims) caller() domain.Caller {
	caller := domain.Caller{Actor: domain.Actor{Kind: domain.Human, ID: c.Subject}, Email: c.Email, Name: c.Name}
	if c.Version >= 2 {
		caller.Org, caller.OrgRole, caller.OrgSlug = c.Org.ID, c.Org.Role, c.Org.Slug
	} else {
		caller.Org, caller.OrgRole, caller.OrgSlug = c.OrgID, c.OrgRole, c.OrgSlug
	}
	caller.OrgRole = strings.TrimPrefix(caller.OrgRole, "org:")
	return caller
}
