package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// guard is Code in File, whose replacement by Without must make a test fail.
type guard struct {
	What                string
	File, Code, Without string
	// Test is a package under test/ and a pattern for go test -run.
	Test string
}

func (g guard) takeOut() error {
	dir, err := os.MkdirTemp("", "guard")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	overlay, err := g.writeOverlay(dir)
	if err != nil {
		return err
	}

	pkg, pattern, _ := strings.Cut(g.Test, " ")
	args := []string{"test", "-count=1", "-vet=off", "-failfast", "-run", pattern, "./test/" + pkg}
	test := exec.CommandContext(context.Background(), "go", args...)
	// In GOFLAGS it also reaches the binaries that some tests build.
	test.Env = append(os.Environ(), "GOFLAGS="+os.Getenv("GOFLAGS")+" -overlay="+overlay)
	// A build that breaks proves nothing, so only a failed test counts.
	output, _ := test.CombinedOutput()
	if !strings.Contains(string(output), "--- FAIL: Test") {
		return fmt.Errorf("no test failed:\n%s", output)
	}
	return nil
}

// writeOverlay returns the path of a file for go build -overlay.
func (g guard) writeOverlay(dir string) (string, error) {
	original, err := filepath.Abs(g.File)
	if err != nil {
		return "", err
	}
	source, err := os.ReadFile(original)
	if err != nil {
		return "", err
	}
	if count := strings.Count(string(source), g.Code); count != 1 {
		return "", fmt.Errorf("%s has the guard's code %d times", g.File, count)
	}

	mutant := filepath.Join(dir, "mutant.go")
	mutated := strings.Replace(string(source), g.Code, g.Without, 1)
	if err := os.WriteFile(mutant, []byte(mutated), 0o600); err != nil {
		return "", err
	}
	replacements, err := json.Marshal(map[string]any{"Replace": map[string]string{original: mutant}})
	if err != nil {
		return "", err
	}
	overlay := filepath.Join(dir, "overlay.json")
	return overlay, os.WriteFile(overlay, replacements, 0o600)
}
