// Package auth finds out who is calling from a request's credentials.
package auth

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"strings"

	"notegate/internal/auth/apikey"
	"notegate/internal/auth/clerk"
	"notegate/internal/domain"
	"notegate/internal/store"
)

// Authenticator caches no decision, so a revocation holds from the next request on.
type Authenticator struct {
	store  *store.Store
	humans *clerk.Verifier
	log    *slog.Logger
	useDue dueTimes
}

// New returns an Authenticator. With no verifier it refuses every token.
func New(s *store.Store, humans *clerk.Verifier, log *slog.Logger) *Authenticator {
	return &Authenticator{store: s, humans: humans, log: log}
}

// Caller returns who sent the headers, or a refusal of the kind domain.Unauthenticated. A paused agent is
// returned with domain.ErrPaused. Any other error means that it could not be found out.
func (a *Authenticator) Caller(ctx context.Context, header http.Header) (domain.Caller, error) {
	// Joining repeats, as the gateway does, makes them malformed.
	if keys := header.Values("X-Api-Key"); len(keys) > 0 {
		return a.keyHolder(ctx, strings.Join(keys, ","))
	}
	words := strings.Fields(strings.Join(header.Values("Authorization"), ","))
	if len(words) != 2 || !strings.EqualFold(words[0], "Bearer") {
		return domain.Caller{}, domain.ErrUnauthenticated
	}
	credential := words[1]
	if _, isKey := apikey.Parse(credential); isKey {
		return a.keyHolder(ctx, credential)
	}
	return a.humans.Verify(ctx, credential)
}

func (a *Authenticator) keyHolder(ctx context.Context, sent string) (domain.Caller, error) {
	key, ok := apikey.Parse(sent)
	if !ok {
		return domain.Caller{}, domain.ErrUnauthenticated
	}
	now, read := a.store.Now(), a.store.Key
	isUseDue := a.useDue.isDue(key.ID, now)
	if isUseDue {
		read = a.store.KeyWithLastUse
	}
	record, err := read(ctx, key.ID)
	if err != nil && !errors.Is(err, domain.ErrKeyNotFound) {
		return domain.Caller{}, err
	}
	if err != nil || !key.Matches(record.SecretHash) || !record.Usable(a.store.Now()) {
		return domain.Caller{}, domain.ErrUnauthenticated
	}
	if isUseDue {
		a.recordUse(ctx, record, now)
	}
	if record.Paused {
		return record.Caller(), domain.ErrPaused
	}
	return record.Caller(), nil
}
