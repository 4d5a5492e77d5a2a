// Guards shows that the tests hold the guards: it takes each guard out, through
// a build overlay that leaves the files alone, and expects its test to fail.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// guard is code whose replacement by without must make the test fail.
type guard struct {
	what                string
	file, code, without string
	// test is a package under test/ and a pattern for go test -run.
	test string
}

func main() {
	held := 0
	chosen := slices.DeleteFunc(
		guards,
		func(g guard) bool { return len(os.Args) > 1 && !strings.Contains(g.what, os.Args[1]) },
	)
	for _, g := range chosen {
		if err := g.takeOut(); err != nil {
			fmt.Printf("NOT HELD  %s: %v\n", g.what, err)
			continue
		}
		held++
		fmt.Printf("held      %-62s %s\n", g.what, g.test)
	}
	if fmt.Printf("guards: %d passed, %d failed\n", held, len(chosen)-held); held < len(chosen) || held == 0 {
		log.Fatal("a guard has no test that holds it")
	}
}

func (g guard) takeOut() error {
	source, err := os.ReadFile(g.file)
	if err != nil {
		return err
	}
	if count := strings.Count(string(source), g.code); count != 1 {
		return fmt.Errorf("%s has the guard's code %d times", g.file, count)
	}
	dir, err := os.MkdirTemp("", "guard")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	mutant, overlay := filepath.Join(dir, "mutant.go"), filepath.Join(dir, "overlay.json")
	replacement, err := json.Marshal(map[string]any{"Replace": map[string]string{absolute(g.file): mutant}})
	if err := errors.Join(err,
		os.WriteFile(mutant, []byte(strings.Replace(string(source), g.code, g.without, 1)), 0o600),
		os.WriteFile(overlay, replacement, 0o600),
	); err != nil {
		return err
	}

	pkg, pattern, _ := strings.Cut(g.test, " ")
	test := exec.CommandContext(
		context.Background(),
		"go",
		"test",
		"-count=1",
		"-vet=off",
		"-failfast",
		"-run",
		pattern,
		"./test/"+pkg,
	)
	// In GOFLAGS it also reaches the binaries that some tests build.
	test.Env = append(os.Environ(), "GOFLAGS="+os.Getenv("GOFLAGS")+" -overlay="+overlay)
	// A build that breaks proves nothing, so only a failed test counts.
	if output, _ := test.CombinedOutput(); !strings.Contains(string(output), "--- FAIL: Test") {
		return fmt.Errorf("no test failed:\n%s", output)
	}
	return nil
}

func absolute(path string) string {
	dir, _ := os.Getwd() // Without it the overlay matches nothing, and the guard shows as not held.
	return filepath.Join(dir, path)
}
