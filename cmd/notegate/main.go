// Notegate serves notes for AI agents, with access control, and mints an
// organization's first key.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"
)

// version is set by make.
var version string

const usage = `Notegate: notes for AI agents, with access control.

Usage:
  notegate serve --listen ADDR (--data DIR | --table NAME) [--clerk-issuer URL] [--clerk-authorized-parties A,B]
      Serve the whole API in one process.
  notegate bootstrap --org ID (--data DIR | --table NAME | --stack NAME)
      Mint an organization's admin key and print it.
  notegate demo [--listen ADDR] [--data DIR]
      Serve on loopback with sample data, and print curl lines to paste.
  notegate --version

"notegate COMMAND --help" describes a command's flags.
`

// usageError is a mistake on the command line.
type usageError string

func (e usageError) Error() string { return string(e) + `; see "notegate --help"` }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // A second signal ends the process at once.
	err := run(ctx, os.Args[1:])
	if err == nil || errors.Is(err, flag.ErrHelp) {
		return
	}
	fmt.Fprintln(os.Stderr, "notegate:", strings.Join(strings.Fields(err.Error()), " "))
	if errors.As(err, new(usageError)) {
		os.Exit(2)
	}
	os.Exit(1)
}

func run(ctx context.Context, args []string) (err error) {
	if len(args) == 0 {
		return usageError("name a command: serve, bootstrap or demo")
	}
	switch args[0] {
	case "serve":
		return serveCommand(ctx, args[1:])
	case "bootstrap":
		return bootstrapCommand(ctx, args[1:])
	case "demo":
		return demoCommand(ctx, args[1:])
	case "--help", "-help", "-h", "help":
		_, err = fmt.Print(usage)
	case "--version", "-version", "version":
		_, err = fmt.Println("notegate", cmp.Or(version, moduleVersion()))
	default:
		err = usageError(fmt.Sprintf("unknown command or flag %q", args[0]))
	}
	return err
}

func moduleVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		return info.Main.Version
	}
	return "(unknown)"
}

// parse keeps a mistake to one line, where the flag package would add all its help.
func parse(flags *flag.FlagSet, args []string) error {
	flags.SetOutput(io.Discard)
	switch err := flags.Parse(args); {
	case errors.Is(err, flag.ErrHelp):
		fmt.Printf("Usage: notegate %s [flags]\n\n", flags.Name())
		flags.VisitAll(describeFlag)
		return err
	case err != nil:
		return usageError(err.Error())
	case flags.NArg() > 0:
		return usageError(fmt.Sprintf("unexpected argument %q", flags.Arg(0)))
	}
	return nil
}

func describeFlag(f *flag.Flag) {
	value, description := flag.UnquoteUsage(f)
	if f.DefValue != "" {
		description += " (default " + f.DefValue + ")"
	}
	fmt.Printf("  --%s %s\n      %s\n", f.Name, value, description)
}
