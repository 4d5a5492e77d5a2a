// Package api tests the API of a server in this process.
package api

import (
	"testing"

	"notegate/internal/table"
	"notegate/test/support/blackbox"
	. "notegate/test/support/testkit"
)

func TestBlackBox(t *testing.T) {
	t.Parallel()
	blackbox.All(t, func(t *testing.T, test func(*testing.T, Deployment)) {
		OnEachStore(t, func(t *testing.T, data table.Table) { test(t, Serve(t, data).Deployment) })
	})
}
