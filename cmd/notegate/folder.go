package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"strings"

	"notegate/internal/folder"
)

// folderCommand is push or pull.
type folderCommand struct {
	name, past            string
	forceHelp, deleteHelp string
	copy                  func(context.Context, folder.Options) (folder.Counts, error)
}

var push = folderCommand{
	name:      "push",
	past:      "Pushed",
	forceHelp: "let the file win a conflict, and make a deleted note anew",
	deleteHelp: "delete the unchanged notes of files that were deleted; " +
		"with an admin's key that erases their history too",
	copy: folder.Push,
}

var pull = folderCommand{
	name:       "pull",
	past:       "Pulled",
	forceHelp:  "let the note win a conflict, and bring a deleted file back",
	deleteHelp: "delete the unchanged files of notes that are gone from the space",
	copy:       folder.Pull,
}

var outcomeWords = []struct{ planned, counted string }{
	folder.Unchanged: {"", "unchanged"},
	folder.Created:   {"create", "created"},
	folder.Updated:   {"update", "updated"},
	folder.Deleted:   {"delete", "deleted"},
	folder.Skipped:   {"skipped", "skipped"},
	folder.Conflict:  {"conflict", "in conflict"},
	folder.Failed:    {"failed", "failed"},
}

func (c folderCommand) run(ctx context.Context, args []string) error {
	options, err := c.parse(args)
	if err != nil {
		return err
	}
	status := newStatusLine()
	defer status.clear()
	options.Report = func(result folder.Result, done, total int) {
		isPlanned := options.DryRun && result.Outcome != folder.Unchanged
		if isPlanned || result.Reason != "" || result.Outcome == folder.Deleted {
			status.print(describeResult(result))
		}
		status.draw("%d of %d files", done, total)
	}
	counts, err := c.copy(ctx, options)
	if err != nil && ctx.Err() != nil {
		err = errors.New("it was interrupted, and can be run again")
	}

	summary := c.past + ": " + describeCounts(counts)
	if options.DryRun {
		summary = "Dry run, nothing written: " + describeCounts(counts)
	}
	switch {
	case err != nil && counts == nil:
		return err
	case err != nil:
		return fmt.Errorf("%s. Stopped early: %w", summary, err)
	case counts[folder.Conflict]+counts[folder.Failed] > 0:
		return errors.New(summary + ".")
	}
	status.conclude("%s.", summary)
	return nil
}

func (c folderCommand) parse(args []string) (options folder.Options, err error) {
	flags := flag.NewFlagSet(c.name, flag.ContinueOnError)
	flags.StringVar(&options.Space, "space", "",
		"use the space `NAME_OR_ID`, at NOTEGATE_URL with the key NOTEGATE_KEY")
	flags.BoolVar(&options.Force, "force", false, c.forceHelp)
	flags.BoolVar(&options.Delete, "delete", false, c.deleteHelp)
	flags.BoolVar(&options.DryRun, "dry-run", false, "print the plan, and change nothing")
	if err := parse(flags, args, operand{"DIR", "a DIR", &options.Dir}); err != nil {
		return options, err
	}
	if options.Space == "" {
		return options, usageError(c.name + " needs --space NAME_OR_ID")
	}
	address, key := os.Getenv("NOTEGATE_URL"), os.Getenv("NOTEGATE_KEY")
	if address == "" || key == "" {
		return options, usageError(c.name + " needs NOTEGATE_URL and NOTEGATE_KEY in the environment")
	}
	if options.Client, err = folder.NewClient(address, key); err != nil {
		return options, usageError("cannot use NOTEGATE_URL: " + err.Error())
	}
	options.Dir, err = absolute(options.Dir)
	return options, err
}

func describeResult(result folder.Result) string {
	line := outcomeWords[result.Outcome].planned + " " + result.Path
	if result.Reason != "" {
		line += ": " + result.Reason
	}
	return line
}

func describeCounts(counts folder.Counts) string {
	var parts []string
	always := []folder.Outcome{folder.Created, folder.Updated, folder.Deleted, folder.Unchanged}
	for _, outcome := range always {
		parts = append(parts, fmt.Sprint(counts[outcome], " ", outcomeWords[outcome].counted))
	}
	for _, outcome := range []folder.Outcome{folder.Skipped, folder.Conflict, folder.Failed} {
		if counts[outcome] > 0 {
			parts = append(parts, fmt.Sprint(counts[outcome], " ", outcomeWords[outcome].counted))
		}
	}
	return strings.Join(parts, ", ")
}
