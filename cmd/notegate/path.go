package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// absolute expands a leading ~, which a shell leaves alone in --data=~/notes.
func absolute(path string) (string, error) {
	first, rest, _ := strings.Cut(path, "/")
	if first == "~" {
		home, err := os.UserHomeDir()
		if err != nil {
			return "", fmt.Errorf("cannot expand %s: %w", path, err)
		}
		return filepath.Abs(filepath.Join(home, rest))
	}
	if strings.HasPrefix(first, "~") {
		return "", usageError(fmt.Sprintf("cannot expand %s: write it out, or begin with ./ to keep the ~", path))
	}
	return filepath.Abs(path)
}
