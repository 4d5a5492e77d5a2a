package main

import (
	"context"
	"errors"
	"flag"
	"fmt"

	"notegate/internal/control"
	"notegate/internal/domain"
	"notegate/internal/service"
)

func bootstrapCommand(ctx context.Context, args []string) (err error) {
	flags := flag.NewFlagSet("bootstrap", flag.ContinueOnError)
	org := flags.String("org", "", "the organization's `ID`; with Clerk, the one that begins with org_")
	var where location
	if err := where.parse(flags, args); err != nil {
		return err
	}
	if !domain.ValidExternalID(*org) {
		const needs = "bootstrap needs --org ID, of 1 to %d bytes with no control characters or outer spaces"
		return usageError(fmt.Sprintf(needs, domain.MaxExternalID))
	}
	if err := bootstrapByServer(ctx, where, *org); !errors.Is(err, control.ErrNoServer) {
		return err
	}

	opened, err := where.open(ctx)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, opened.close()) }()
	minted, err := service.New(opened.Store).Bootstrap(ctx, *org)
	if err != nil {
		return err
	}
	return printKey(minted.Key.Reveal())
}

func bootstrapByServer(ctx context.Context, where location, org string) error {
	if where.dir == "" {
		return control.ErrNoServer
	}
	dir, err := absolute(where.dir)
	if err != nil {
		return err
	}
	key, err := control.MintKey(ctx, dir, org)
	if err != nil {
		return err
	}
	return printKey(key)
}

func printKey(key string) error {
	_, err := fmt.Println(key)
	return err
}
