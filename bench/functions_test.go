//go:build bench

package bench

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"notegate/test/support/lambdasim"
	"notegate/test/support/sampletable"
	. "notegate/test/support/testkit"
)

func binaryOf(function string) string {
	return filepath.Join(os.Getenv("NOTEGATE_BENCH_FUNCTIONS"), function, "bootstrap")
}

func sampleDynamo(t *testing.T) FakeDynamo {
	dynamo := NewFakeDynamo(t)
	Must(t, dynamo.Load(TableName, sampletable.Items))
	return dynamo
}

func startFunction(t *testing.T, function, endpoint string, environment ...string) *lambdasim.Process {
	environment = append(environment, "TABLE_NAME="+TableName)
	process, err := lambdasim.Start(
		t.Context(),
		binaryOf(function),
		append(environment, AWSEnvironment(endpoint)...),
		nil,
	)
	Must(t, err)
	return process
}

// eventOf returns a function's sample event. Revoke's undoes grant's, so that the two can alternate.
func eventOf(t *testing.T, function string) []byte {
	if function == "empty" || function == "stock" {
		function = "list"
	}
	event, err := os.ReadFile("../events/" + function + ".json")
	Must(t, err)
	return bytes.ReplaceAll(event, []byte("0000000000a1"), []byte("0000000000a2"))
}

var success = regexp.MustCompile(`^\{("statusCode":20|"isAuthorized":true,"context":\{"caller)`)

func invoke(t *testing.T, process *lambdasim.Process, event []byte) {
	reply, err := process.Invoke(event)
	Must(t, err)
	// A tool that fails does so with a 200.
	if !success.Match(reply) || bytes.Contains(reply, []byte("isError")) {
		t.Fatalf("%.300s", reply)
	}
}
