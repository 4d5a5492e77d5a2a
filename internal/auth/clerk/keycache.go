package clerk

import (
	"context"
	"crypto/rsa"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/MicahParks/jwkset"
	"golang.org/x/time/rate"
)

const (
	// maxKeyAge is how long a key that the issuer has withdrawn stays trusted, while the issuer answers.
	maxKeyAge = 10 * time.Minute
	// Unknown key ids cost nothing to invent, so the fetches that they cause are rationed.
	fetchBurst    = 3
	fetchInterval = 5 * time.Second
	fetchTimeout  = 3 * time.Second
	maxJWKSBytes  = 1 << 20
)

// keyCache fetches only inside a request: a Lambda is frozen between them.
type keyCache struct {
	url     string
	now     func() time.Time
	client  *http.Client
	current atomic.Pointer[keySet]

	fetching sync.Mutex
	ration   *rate.Limiter
	// lastErr is from the latest fetch.
	lastErr error
}

type keySet struct {
	byID map[string]*rsa.PublicKey
	// refreshAt is when to ask the issuer again.
	refreshAt time.Time
}

func newKeyCache(url string, now func() time.Time) *keyCache {
	cache := &keyCache{
		url:    url,
		now:    now,
		ration: rate.NewLimiter(rate.Every(fetchInterval), fetchBurst),
		// A redirect could lead from https to http.
		client: &http.Client{
			CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		},
	}
	cache.current.Store(&keySet{})
	return cache
}

func (c *keyCache) Key(ctx context.Context, id string) (*rsa.PublicKey, error) {
	seen := c.current.Load()
	if key := seen.byID[id]; key == nil {
		c.fetching.Lock()
	} else if c.now().Before(seen.refreshAt) || !c.fetching.TryLock() {
		return key, nil
	}
	defer c.fetching.Unlock()

	// A fetch that ended while this call waited is as good as its own.
	if c.current.Load() == seen && c.ration.AllowN(c.now(), 1) {
		c.refresh(ctx, seen)
	}
	if key := c.current.Load().byID[id]; key != nil {
		return key, nil
	}
	if c.lastErr != nil {
		return nil, c.lastErr
	}
	return nil, ErrUnknownKey
}

func (c *keyCache) refresh(ctx context.Context, old *keySet) {
	keys, err := c.fetch(ctx)
	c.lastErr = err
	if err != nil {
		// Through an outage the keys that we have stay good.
		c.current.Store(&keySet{byID: old.byID, refreshAt: c.now().Add(time.Minute)})
		return
	}
	c.current.Store(&keySet{byID: keys, refreshAt: c.now().Add(maxKeyAge)})
}

func (c *keyCache) fetch(ctx context.Context) (map[string]*rsa.PublicKey, error) {
	ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, c.url, nil)
	if err != nil {
		return nil, err
	}
	reply, err := c.client.Do(request)
	if err != nil {
		return nil, err
	}
	defer reply.Body.Close()
	if reply.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("%s answered %d", c.url, reply.StatusCode)
	}
	var published jwkset.JWKSMarshal
	if err := json.NewDecoder(io.LimitReader(reply.Body, maxJWKSBytes)).Decode(&published); err != nil {
		return nil, fmt.Errorf("%s is not a key set: %w", c.url, err)
	}

	keys := map[string]*rsa.PublicKey{}
	for _, entry := range published.Keys {
		// A key that we cannot use must not hide the others.
		parsed, err := jwkset.NewJWKFromMarshal(entry, jwkset.JWKMarshalOptions{}, jwkset.JWKValidateOptions{})
		if key, ok := parsed.Key().(*rsa.PublicKey); err == nil && ok && entry.USE != jwkset.UseEnc {
			keys[entry.KID] = key
		}
	}
	if len(keys) == 0 {
		return nil, errors.New("the issuer publishes no RSA signing key")
	}
	return keys, nil
}
