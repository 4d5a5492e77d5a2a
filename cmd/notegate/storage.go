package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/service/cloudformation"
	"github.com/aws/smithy-go/logging"

	"notegate/internal/server"
	"notegate/internal/store"
	"notegate/internal/table/dynamo"
	"notegate/internal/table/embedded"
)

const openDeadline = 20 * time.Second

// location is where the data is. Exactly one field is set.
type location struct {
	dir, table, stack string
}

func (l *location) addFlags(flags *flag.FlagSet) {
	flags.StringVar(&l.dir, "data", "", "keep the data in the folder `DIR`, with no AWS")
	flags.StringVar(&l.table, "table", "", "keep the data in the DynamoDB table `NAME`")
}

// parse is for the commands that take all three kinds of location.
func (l *location) parse(flags *flag.FlagSet, args []string, file ...*string) error {
	flags.StringVar(&l.dir, "data", "", "use the data folder `DIR`")
	flags.StringVar(&l.table, "table", "", "use the DynamoDB table `NAME`")
	flags.StringVar(&l.stack, "stack", "", "use the table of the deployed stack `NAME`")
	if err := parse(flags, args, file...); err != nil {
		return err
	}
	if !l.isUnique() {
		return usageError(flags.Name() + " needs exactly one of --data, --table and --stack")
	}
	return nil
}

func (l location) isUnique() bool {
	named := 0
	for _, field := range []string{l.dir, l.table, l.stack} {
		if field != "" {
			named++
		}
	}
	return named == 1
}

// storage is an open store.
type storage struct {
	*store.Store
	// name is the absolute path of the folder, or the name of the table.
	name string
	// Either file or remote is nil.
	file   *embedded.Table
	remote *dynamo.Table
}

func (s storage) server() server.Server {
	return server.Server{Store: s.Store, File: s.file, Location: s.name}
}

func (s storage) close() error {
	if s.file == nil {
		return nil
	}
	return s.file.Close()
}

func (l location) open(ctx context.Context) (storage, error) {
	if l.dir == "" {
		return l.openTable(ctx, (*store.Store).MarkFormat)
	}
	dir, err := absolute(l.dir)
	if err != nil {
		return storage{}, err
	}
	file, err := embedded.Open(dir)
	if err != nil {
		return storage{}, err
	}
	opened := storage{Store: store.New(file, time.Now), name: dir, file: file}
	err = opened.MarkFormat(ctx)
	if err == nil {
		// The repeat of an import could undo what was changed before it.
		err = opened.RequireWhole(ctx, "")
	}
	if err != nil {
		return storage{}, errors.Join(fmt.Errorf("cannot use %s: %w", dir, err), opened.close())
	}
	return opened, nil
}

// openTable makes a first call, which shows whether the table can be used.
func (l location) openTable(ctx context.Context, firstCall func(*store.Store, context.Context) error) (storage, error) {
	ctx, cancel := context.WithTimeout(ctx, openDeadline)
	defer cancel()
	account, err := loadAccount(ctx)
	if err != nil {
		return storage{}, err
	}
	if l.stack != "" {
		l.table, err = tableOfStack(ctx, account, l.stack)
		if err != nil {
			return storage{}, err
		}
	}
	remote := dynamo.New(account, l.table)
	opened := storage{Store: store.New(remote, time.Now), name: l.table, remote: remote}
	switch err := firstCall(opened.Store, ctx); {
	case errors.Is(err, dynamo.ErrNoTable):
		return storage{}, fmt.Errorf("the DynamoDB table %s does not exist in %s", l.table, account.Region)
	case err != nil:
		return storage{}, fmt.Errorf("cannot use the DynamoDB table %s: %w", l.table, err)
	}
	return opened, nil
}

func loadAccount(ctx context.Context) (aws.Config, error) {
	// The SDK's warnings would break up the JSON log, and say nothing that its errors do not.
	account, err := config.LoadDefaultConfig(ctx, config.WithLogger(logging.Nop{}))
	if err != nil {
		return account, fmt.Errorf("cannot read the AWS configuration: %w", err)
	}
	if account.Region == "" {
		return account, errors.New("no AWS region is set: set AWS_REGION, or use a profile that has one")
	}
	if _, err := account.Credentials.Retrieve(ctx); err != nil {
		return account, fmt.Errorf("no AWS credentials were found: %w", err)
	}
	return account, nil
}

// tableOfStack reads an output, because the table need not be the stack's own resource.
func tableOfStack(ctx context.Context, account aws.Config, stack string) (string, error) {
	input := &cloudformation.DescribeStacksInput{StackName: &stack}
	found, err := cloudformation.NewFromConfig(account).DescribeStacks(ctx, input)
	if err != nil {
		return "", fmt.Errorf("cannot find the table of the stack %s in %s: %w", stack, account.Region, err)
	}
	for _, described := range found.Stacks {
		for _, output := range described.Outputs {
			if aws.ToString(output.OutputKey) == "TableName" {
				return aws.ToString(output.OutputValue), nil
			}
		}
	}
	return "", fmt.Errorf("the stack %s has no table yet", stack)
}
