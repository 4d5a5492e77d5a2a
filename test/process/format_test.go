package process

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"notegate/internal/store/schema"
	"notegate/internal/table"
	"notegate/internal/table/embedded"
	. "notegate/test/support/testkit"
)

func TestNewerFormatIsRefusedUntouched(t *testing.T) {
	dir, dynamo := t.TempDir(), NewFakeDynamo(t)
	file, err := embedded.Open(dir)
	Must(t, err)
	for _, data := range []table.Table{file, dynamo.Table} {
		Must(t, data.Write(t.Context(),
			table.Put((schema.NewestFormat+1).Row()),
			table.Put(table.Row{Key: table.Key{Partition: "expired", Sort: "by today's rules"}, Expires: 1}),
		))
	}
	Must(t, file.Close())
	contents := func() []any {
		bytes, err := os.ReadFile(filepath.Join(dir, embedded.FileName))
		Must(t, err)
		return []any{bytes, dynamo.Items(TableName)}
	}
	before := contents()

	for _, command := range []string{"bootstrap --org a", "serve --listen 127.0.0.1:0"} {
		for _, where := range []string{"--data=" + dir, "--table=" + TableName} {
			args := append(strings.Fields(command), where)
			notegate(t, args...).with(AWSEnvironment(dynamo.Endpoint)...).refuses(t, "newer Notegate")
		}
	}
	// As in a function, which has no step at which it could refuse to start.
	server := Serve(t, dynamo.Table)
	Client{
		T:   t,
		URL: server.URL,
	}.WithToken(Sign(t, "first", server.Issuer.Claims("a", "user_a", "admin"))).
		Post("/notes", Object{"body": "text"}).
		Is(503)
	server.Log.Await(t, "newer Notegate")
	Equal(t, "the data", contents(), before)
}
