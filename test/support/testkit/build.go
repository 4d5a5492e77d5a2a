package testkit

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"testing"
)

// BuildAndRun is a TestMain that first builds packages into a temporary folder, which it stores in dir.
func BuildAndRun(m *testing.M, dir *string, packages string) {
	var err error
	*dir, err = os.MkdirTemp("", "notegate-test")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(*dir)
	build := exec.CommandContext(
		context.Background(),
		"go",
		"build",
		"-buildvcs=false",
		"-tags",
		"lambda.norpc",
		"-o",
		*dir+"/",
		packages,
	)
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, output))
	}
	m.Run()
}
