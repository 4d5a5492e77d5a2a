package main

import (
	"context"
	"errors"
	"flag"
	"fmt"

	"notegate/internal/domain"
	"notegate/internal/service"
)

func bootstrapCommand(ctx context.Context, args []string) (err error) {
	flags := flag.NewFlagSet("bootstrap", flag.ContinueOnError)
	org := flags.String("org", "", "the organization's `ID`; with Clerk, the one that begins with org_")
	var where location
	where.addFlags(flags)
	flags.StringVar(&where.stack, "stack", "", "use the table of the deployed stack `NAME`")
	if err := parse(flags, args); err != nil {
		return err
	}
	if !domain.ValidExternalID(*org) {
		return usageError(
			fmt.Sprintf(
				"bootstrap needs --org ID, of 1 to %d bytes with no control characters or outer spaces",
				domain.MaxExternalID,
			),
		)
	}
	if !where.isUnique() {
		return usageError("bootstrap needs exactly one of --data, --table and --stack")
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
	_, err = fmt.Println(minted.Key.Reveal())
	return err
}
