package httpapi

import (
	"strings"

	"notegate/internal/domain"
	"notegate/internal/wire"
)

// ifMatch takes an empty header for one that matches nothing, since it is most likely an unset variable.
func (c *call) ifMatch() domain.Precondition {
	sent := c.header("If-Match")
	if !sent.Set {
		return domain.Precondition{}
	}
	var versions []domain.Version
	for tag := range strings.SplitSeq(sent.Value, ",") {
		if strings.TrimSpace(tag) == "*" {
			return domain.Precondition{}
		}
		versions = append(versions, wire.ParseVersion(tag))
	}
	return domain.IfVersion(versions...)
}

// livePrecondition is for the routes that take only a live note, which never meets If-None-Match: *.
func (c *call) livePrecondition() domain.Precondition {
	if strings.TrimSpace(c.header("If-None-Match").Value) == "*" {
		return domain.IfVersion()
	}
	return c.ifMatch()
}

func (c *call) idempotencyKey() domain.Optional[string] { return c.header("Idempotency-Key") }

// header joins repeats, as the gateway does.
func (c *call) header(name string) domain.Optional[string] {
	values := c.request.Header.Values(name)
	return domain.Optional[string]{Value: strings.Join(values, ","), Set: len(values) > 0}
}
