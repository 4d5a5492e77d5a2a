package main

import (
	"context"
	"errors"
	"flag"
	"net/netip"
	"os"
	"strings"

	"notegate/internal/demo"
	"notegate/internal/server"
	"notegate/internal/service"
)

func demoCommand(ctx context.Context, args []string) (err error) {
	flags := flag.NewFlagSet("demo", flag.ContinueOnError)
	address := flags.String("listen", defaultAddress, "serve on the loopback address `ADDR`")
	var where location
	flags.StringVar(&where.dir, "data", ".data", "keep the data in the folder `DIR`")
	if err := parse(flags, args); err != nil {
		return err
	}
	if !isLoopback(*address) || where.dir == "" {
		return usageError("the demo needs a data folder and a loopback address, such as " + defaultAddress)
	}

	opened, err := where.open(ctx)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, opened.close()) }()
	listener, err := server.Listen(ctx, *address)
	if err != nil {
		return err
	}
	if err := demo.Furnish(ctx, opened.file); err != nil {
		return err
	}
	sample, err := demo.Seed(ctx, service.New(opened.Store))
	if err != nil {
		return err
	}
	human, err := demo.NewHuman()
	if err != nil {
		return err
	}
	if err := demo.PrintWalkthrough(os.Stdout, "http://"+listener.Addr().String(), sample, human.Token); err != nil {
		return err
	}
	configured := opened.server()
	configured.Humans = human.Verifier
	return configured.Run(ctx, listener)
}

func isLoopback(address string) bool {
	parsed, err := netip.ParseAddrPort(strings.Replace(address, "localhost:", "127.0.0.1:", 1))
	return err == nil && parsed.Addr().IsLoopback()
}
