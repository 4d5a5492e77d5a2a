//go:build bench

package bench

import (
	"encoding/pem"
	"fmt"
	"io"
	"log"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	. "notegate/test/support/testkit"
)

const (
	coldStarts = 101
	rootBundle = "/etc/ssl/certs/ca-certificates.crt"
)

func TestColdStart(t *testing.T) {
	dynamo := sampleDynamo(t)
	compareColdStarts(t, "plain HTTP", dynamo.Endpoint)

	secure := httptest.NewUnstartedServer(dynamo)
	secure.Config.ErrorLog = log.New(io.Discard, "", 0)
	secure.StartTLS()
	defer secure.Close()
	roots, err := os.ReadFile(rootBundle)
	Must(t, err)
	bundle := filepath.Join(t.TempDir(), "bundle.pem")
	ownRoot := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: secure.Certificate().Raw})
	Must(t, os.WriteFile(bundle, append(roots, ownRoot...), 0o600))
	// With an empty folder of certificates, each function reads the bundle just once.
	compareColdStarts(
		t,
		fmt.Sprintf("TLS with %d roots", strings.Count(string(roots), "BEGIN")),
		secure.URL,
		"SSL_CERT_FILE="+bundle,
		"SSL_CERT_DIR="+t.TempDir(),
	)
}

func compareColdStarts(t *testing.T, over, endpoint string, environment ...string) {
	functions := []string{"empty", "stock", "authorizer", "grant", "list", "revoke", "notes", "mcp"}
	times, resident := map[string][]time.Duration{}, map[string][]int64{}
	for range coldStarts {
		for _, function := range functions {
			event := eventOf(t, function)
			process := startFunction(t, function, endpoint, environment...)
			invoke(t, process, event)
			times[function] = append(times[function], time.Since(process.Started))
			resident[function] = append(resident[function], peakResident(t, process.PID()))
			process.Stop()
		}
	}
	heading(
		fmt.Sprintf("Cold start over %s, median of %d", over, coldStarts),
		"Function",
		"Exec to first reply",
		"Against stock",
		"Resident",
		"Binary",
	)
	for _, function := range functions {
		binary, err := os.Stat(binaryOf(function))
		Must(t, err)
		row(function, ms(median(times[function])), ratio(median(times[function]), median(times["stock"])),
			megabytes(median(resident[function])), fmt.Sprintf("%.1f MiB", float64(binary.Size())/(1<<20)))
	}
	fmt.Printf("\nmcp against notes, each creating a note: %s\n", ratio(median(times["mcp"]), median(times["notes"])))
}
