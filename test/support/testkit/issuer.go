package testkit

import (
	"crypto/rand"
	"crypto/rsa"
	"encoding/base64"
	"encoding/json"
	"net/http"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"
)

// Party is the origin that an Issuer's tokens are issued to.
const Party = "https://app.example"

// SigningKeys are two keys by id, made once because that is slow.
var SigningKeys = sync.OnceValue(func() map[string]*rsa.PrivateKey {
	keys := map[string]*rsa.PrivateKey{}
	for _, id := range []string{"first", "second"} {
		key, err := rsa.GenerateKey(rand.Reader, 2048)
		if err != nil {
			panic(err)
		}
		keys[id] = key
	}
	return keys
})

// Issuer stands in for a Clerk instance.
type Issuer struct {
	URL     string
	Fetches atomic.Int64
	Down    atomic.Bool
	// published is the id of the key in the JWKS.
	published atomic.Value
}

// NewIssuer publishes the first key until the test ends.
func NewIssuer(t testing.TB) *Issuer {
	issuer := &Issuer{}
	issuer.Publish("first")
	issuer.URL = Listen(t, http.HandlerFunc(issuer.serveKeys))
	return issuer
}

// Publish replaces the key in the JWKS.
func (i *Issuer) Publish(keyID string) { i.published.Store(keyID) }

func (i *Issuer) serveKeys(w http.ResponseWriter, r *http.Request) {
	if i.Fetches.Add(1); i.Down.Load() || r.URL.Path != "/.well-known/jwks.json" {
		w.WriteHeader(http.StatusBadGateway)
		return
	}
	id, _ := i.published.Load().(string)
	modulus := base64.RawURLEncoding.EncodeToString(SigningKeys()[id].N.Bytes())
	key := Object{"kty": "RSA", "use": "sig", "alg": "RS256", "kid": id, "n": modulus, "e": "AQAB"}
	_ = json.NewEncoder(w).Encode(Object{"keys": []Object{key}})
}

// Claims are those of a valid version 2 token, which lasts as long as any test's clock runs.
func (i *Issuer) Claims(org, user, role string) jwt.MapClaims {
	return jwt.MapClaims{
		"iss": i.URL, "sub": user, "azp": Party, "exp": time.Now().AddDate(1, 0, 0).Unix(),
		"sid": "sess_test", "v": 2, "sts": "active", "o": Object{"id": org, "rol": role},
	}
}

// ClaimsV1 are Claims in Clerk's older form.
func (i *Issuer) ClaimsV1(org, user, role string) jwt.MapClaims {
	claims := i.Claims(org, user, role)
	delete(claims, "v")
	delete(claims, "o")
	delete(claims, "sts")
	claims["org_id"], claims["org_role"] = org, "org:"+role
	return claims
}

// Sign signs as Clerk does, with one of SigningKeys.
func Sign(t testing.TB, keyID string, claims jwt.MapClaims) string {
	return SignWith(t, jwt.SigningMethodRS256, keyID, SigningKeys()[keyID], claims)
}

// SignWith signs in any way.
func SignWith(t testing.TB, method jwt.SigningMethod, keyID string, key any, claims jwt.MapClaims) string {
	token := jwt.NewWithClaims(method, claims)
	token.Header["kid"] = keyID
	signed, err := token.SignedString(key)
	Must(t, err)
	return signed
}
