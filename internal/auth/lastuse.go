package auth

import (
	"context"
	"strings"
	"sync"
	"time"

	"notegate/internal/domain"
)

const (
	// recordInterval keeps last_used_at true to within an hour, for two writes in that time.
	recordInterval = 30 * time.Minute
	// recordDeadline and retryInterval keep a table that takes no writes from slowing requests down.
	recordDeadline = time.Second
	retryInterval  = time.Minute
	maxTrackedKeys = 100_000
)

// dueTimes says when this process must next look at each key's last use. The zero value is ready to use.
type dueTimes struct {
	mu    sync.RWMutex
	byKey map[string]time.Time
}

func (d *dueTimes) isDue(keyID string, now time.Time) bool {
	d.mu.RLock()
	defer d.mu.RUnlock()
	return !now.Before(d.byKey[keyID])
}

func (d *dueTimes) set(keyID string, due time.Time) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.byKey == nil || len(d.byKey) >= maxTrackedKeys {
		d.byKey = map[string]time.Time{}
	}
	d.byKey[strings.Clone(keyID)] = due // It may share its memory with the secret.
}

// recordUse writes the time unless some process has lately. It never fails the request.
func (a *Authenticator) recordUse(ctx context.Context, key domain.Key, now time.Time) {
	if due := key.LastUsedAt.Add(recordInterval); now.Before(due) {
		a.useDue.set(key.ID, due)
		return
	}
	ctx, cancel := context.WithTimeout(ctx, recordDeadline)
	defer cancel()
	key.LastUsedAt = now
	if err := a.store.RecordKeyUse(ctx, key); err != nil {
		a.log.WarnContext(ctx, "cannot record the use of a key", "key_id", key.ID, "error", err.Error())
		a.useDue.set(key.ID, now.Add(retryInterval))
		return
	}
	a.useDue.set(key.ID, now.Add(recordInterval))
}
