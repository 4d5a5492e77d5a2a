// Package format opens data that earlier releases stored. A folder in testdata
// never changes once it is released.
package format

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"notegate/internal/store"
	"notegate/internal/table"
	"notegate/internal/table/embedded"
	. "notegate/test/support/testkit"
)

// recording is what the release that wrote a data set answered about it.
type recording struct {
	Now   time.Time
	Calls []recordedCall
}

type recordedCall struct {
	KeyID, Method, Path string
	Status              int
	Reply               any `json:",omitempty"`
}

// placeholder is the secret of every key in the data sets.
var placeholder = "." + strings.Repeat("x", 43)

func read(t *testing.T, format int, name string) []byte {
	content, err := os.ReadFile(filepath.Join("testdata", fmt.Sprint(format), name))
	Must(t, err)
	return content
}

func TestEveryFormatOpensWhole(t *testing.T) {
	for format := 1; format <= store.Format; format++ {
		t.Run(fmt.Sprint(format, " embedded"), func(t *testing.T) {
			unpacked, err := gzip.NewReader(bytes.NewReader(read(t, format, embedded.FileName+".gz")))
			Must(t, err)
			file, err := io.ReadAll(unpacked)
			dir := t.TempDir()
			Must(t, errors.Join(err, os.WriteFile(filepath.Join(dir, embedded.FileName), file, 0o600)))
			replay(t, format, Embedded(t, dir))
		})
		t.Run(fmt.Sprint(format, " dynamodb"), func(t *testing.T) {
			dynamo := NewFakeDynamo(t)
			Must(t, dynamo.Load(TableName, read(t, format, "dynamodb.json")))
			replay(t, format, dynamo.Table)
		})
	}
}

func replay(t *testing.T, format int, data table.Table) {
	var recorded recording
	Must(t, json.Unmarshal(read(t, format, "replies.json"), &recorded))
	server := Serve(t, data)
	server.Clock.Set(recorded.Now)
	for _, call := range recorded.Calls {
		repeated := call.repeat(t, server.URL)
		if fields, ok := repeated.Reply.(Object); ok {
			delete(fields, "scope") // whoami has gained it since.
		}
		Equal(t, call.Method+" "+call.Path, repeated, call)
	}

	admin := Client{T: t, URL: server.URL}.WithKey(recorded.Calls[0].KeyID + placeholder)
	for _, note := range As[[]Note](admin.Get("/notes").Is(200)) {
		workOn(t, admin, note)
	}
}

// workOn takes a stored note through an edit, an agent's delete and a restore.
func workOn(t *testing.T, admin Client, note Note) {
	stored := Version{
		Version:    admin.VersionOf(note),
		Title:      note.Title,
		Characters: utf8.RuneCountInString(note.Body),
		At:         note.UpdatedAt,
	}
	Equal(t, "the stored version", admin.Versions(note), []Version{stored})
	agent := admin.NewAgent()
	admin.Grant(note, agent.ID).Is(201)
	agent.IfMatch(stored.Version).Patch(note.Path(), Object{"append": "!"}).Is(200)
	Equal(t, "the stored version, replaced", admin.Versions(note)[1], stored)

	agent.Delete(note.Path()).Is(204)
	restored := As[Note](admin.Restore(note, stored.Version).Is(200))
	note.UpdatedAt, note.Access = restored.UpdatedAt, []Rule{}
	Equal(t, "the restored note", restored, note)
}

func (call recordedCall) repeat(t *testing.T, url string) recordedCall {
	reply := Client{T: t, URL: url}.WithKey(call.KeyID+placeholder).Do(call.Method, call.Path, nil)
	call.Status, call.Reply = reply.Status, nil
	if reply.Status == 200 {
		call.Reply = As[any](reply)
	}
	return call
}
