//go:build record

package backup

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
	"time"

	"notegate/internal/auth/apikey"
	"notegate/internal/table"
	. "notegate/test/support/testkit"
)

// TestRecord writes the fixture of a new version of the file.
func TestRecord(t *testing.T) {
	if _, err := os.Stat(fixtureFile); err == nil {
		t.Fatal(fixtureFile, " exists, and must not change")
	}
	database := folder(t)
	s := newScene(Serve(t, database.Table).NamedOrg(t, "org_a"))
	keyID, _, _ := strings.Cut(s.Admin.Key(), ".")
	recorded := recording{Now: time.Now().UTC(), KeyID: keyID, Replies: everything(s.Admin)}
	for _, row := range rowsOf(t, database.Table) {
		for i, attr := range row.Attrs {
			if attr[0] == "secret_hash" {
				key, _ := apikey.Parse(strings.TrimPrefix(row.Partition, "key#") + placeholder)
				row.Attrs[i][1] = key.Hash()
				Must(t, database.Table.Write(t.Context(), table.Put(row)))
			}
		}
	}
	replies, err := json.Marshal(recorded)
	Must(t, err)
	Must(t, os.WriteFile(fixtureReplies, append(replies, '\n'), 0o600))
	Must(t, os.WriteFile(fixtureFile, export(t, database, ""), 0o600))
}
