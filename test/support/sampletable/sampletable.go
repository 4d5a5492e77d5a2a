// Package sampletable is the table that make local starts with. Its ids are
// fixed, so that the payloads in events/ can name them.
package sampletable

import _ "embed"

// Items is a JSON array of DynamoDB items: the organization org_demo with the
// identities planner, researcher and reviewer, and one note by the planner.
//
//go:embed items.json
var Items []byte

// AdminKey is no secret: no table but this in-memory one accepts it.
const AdminKey = "ApiKey_00000000-0000-4000-8000-0000000000ad.sample-key-that-works-only-under-make-local"
