package api

import (
	"fmt"
	"strings"
	"testing"

	"notegate/internal/table"
	. "notegate/test/support/testkit"
)

func TestNoSecretIsLoggedOrStoredAndNoTextIsLogged(t *testing.T) {
	t.Parallel()
	data := Watch(NewFakeDynamo(t).Table)
	server := Serve(t, data)
	org := server.NewOrg(t)
	agent := org.Admin.NewAgent()
	const text = "classified"
	token := strings.TrimPrefix(org.Owner.Header.Get("Authorization"), "Bearer ")

	note := As[Note](agent.Post("/notes", Object{"title": text, "body": text}).Is(201))
	org.Owner.Get("/notes?q=" + text).Is(200)
	agent.Patch(note.Path(), Object{text: text}).Is(422)
	agent.Post("/notes", text).Is(422)
	org.Admin.Delete("/api-keys/" + agent.Key()).Is(422)
	org.Admin.Get("/" + agent.Key() + "/" + token).Is(404)
	org.Admin.WithKey(agent.Key() + "x").Get("/notes").Is(401)
	org.Admin.WithToken(token + "x").Get("/notes").Is(401)

	// DynamoDB quotes a request that it finds invalid.
	data.BeforeWrites(func() error {
		return data.Table.Write(
			t.Context(),
			table.Put(
				table.Row{
					Key:   table.Key{Partition: "p", Sort: "s"},
					Attrs: table.Attrs{{"body", strings.Repeat(text, 50_000)}},
				},
			),
		)
	})
	failed := agent.Patch(note.Path(), Object{"body": text}).Is(503)
	data.BeforeWrites(func() error { panic(text) })
	crashed, err := agent.Try("PATCH", note.Path(), Object{"body": text})
	Must(t, err)
	crashed.Is(500)

	server.Log.Await(t, failed.Header.Get("X-Request-Id"))
	log := server.Log.Await(t, crashed.Header.Get("X-Request-Id"))
	stored := fmt.Sprint(Map(data.Rows(t), func(row *table.Row) table.Row { return *row }))
	for _, credential := range []string{agent.Key(), org.Admin.Key(), token} {
		secret := credential[strings.LastIndexByte(credential, '.')+1:]
		found := []bool{strings.Contains(log, secret), strings.Contains(stored, secret)}
		Equal(t, "whether a secret is logged, stored", found, []bool{false, false})
	}
	textFound := []bool{strings.Contains(log, text), strings.Contains(stored, text)}
	Equal(t, "whether the text is logged, stored", textFound, []bool{false, true})
	if strings.Contains(string(failed.Body), "DynamoDB") {
		t.Errorf("the reply has internal text: %v", failed)
	}
}
