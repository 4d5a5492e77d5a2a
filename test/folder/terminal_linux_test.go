package folder

import (
	"fmt"
	"io"
	"os"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	. "notegate/test/support/testkit"
)

func TestATerminalShowsProgressAndThenTheCounts(t *testing.T) {
	s := newScene(t, numbered(3))
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|syscall.O_NOCTTY, 0)
	Must(t, err)
	defer screen.Close()
	Must(t, unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetUint32(int(screen.Fd()), unix.TIOCGPTN)
	Must(t, err)
	terminal, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|syscall.O_NOCTTY, 0)
	Must(t, err)

	push := s.command("push")
	push.Stderr = terminal
	Must(t, push.Run())
	Must(t, terminal.Close())
	shown, _ := io.ReadAll(screen) // A closed terminal ends in an error.
	lines := strings.Split(string(shown), "\r\x1b[K")
	Equal(t, "the first line", lines[min(1, len(lines)-1)], "1 of 3 files")
	Equal(t, "the last line", lines[len(lines)-1], "Pushed: 3 created, 0 updated, 0 deleted, 0 unchanged.\r\n")
}
