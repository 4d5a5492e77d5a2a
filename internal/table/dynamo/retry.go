package dynamo

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	awshttp "github.com/aws/aws-sdk-go-v2/aws/transport/http"
	"github.com/aws/aws-sdk-go-v2/service/dynamodb"
	"github.com/aws/smithy-go"

	"notegate/internal/table/backoff"
)

// maxFailures ends a call to a DynamoDB that is broken or out of reach. One that
// is only busy is tried until the caller's deadline.
const maxFailures = 10

// How long a first attempt may hang. Each attempt that does doubles it.
const (
	readPatience  = 2 * time.Second
	writePatience = 5 * time.Second
)

// ErrNoTable says that the table does not exist.
var ErrNoTable = errors.New("no such table")

// outcome is what the end of an attempt says about trying again.
type outcome int

const (
	// settled: it succeeded, or would fail the same way again.
	settled outcome = iota
	// turnedAway: DynamoDB did nothing and may later.
	turnedAway
	// underWay: DynamoDB is still working on an earlier attempt.
	underWay
	// undelivered: it failed before any of it was sent.
	undelivered
	// unknown: it failed, and DynamoDB may or may not have done it.
	unknown
)

func outcomeOf(err error) outcome {
	if err == nil {
		return settled
	}
	refusal, answered := errors.AsType[smithy.APIError](err)
	if !answered || isServerError(err) {
		return unknown
	}
	switch refusal.ErrorCode() {
	case "ProvisionedThroughputExceededException", "ThrottlingException", "RequestLimitExceeded":
		return turnedAway
	case "TransactionInProgressException":
		return underWay
	}
	return settled
}

func isServerError(err error) bool {
	reply, ok := errors.AsType[*awshttp.ResponseError](err)
	return ok && reply.HTTPStatusCode() >= http.StatusInternalServerError
}

// retry repeats attempt until it is settled, has failed too often or is out of time.
func retry(ctx context.Context, patience time.Duration, attempt func(context.Context) (outcome, error)) error {
	failures := 0
	for attempts := 1; ; attempts++ {
		attemptCtx, cancel := context.WithTimeout(ctx, patience)
		result, err := attempt(attemptCtx)
		if attemptCtx.Err() != nil {
			patience *= 2
		}
		cancel()
		if result == settled {
			return fitForLogs(err)
		}
		if result == undelivered || result == unknown {
			failures++
		}
		if failures == maxFailures || backoff.Wait(ctx, attempts-1) != nil {
			return fmt.Errorf("gave up after %d attempts: %w", attempts, err)
		}
	}
}

func fitForLogs(err error) error {
	if refusal, ok := errors.AsType[smithy.APIError](err); ok {
		switch refusal.ErrorCode() {
		case "ResourceNotFoundException":
			return ErrNoTable
		case "ValidationException":
			// Its message can quote the whole request, and so a note's text.
			return errors.New("DynamoDB refused the request as invalid: does the table have the keys pk and sk?")
		}
	}
	return err
}

func read[In, Out any](
	ctx context.Context,
	call func(context.Context, In, ...func(*dynamodb.Options)) (Out, error),
	input In,
) (output Out, err error) {
	err = retry(ctx, readPatience, func(ctx context.Context) (outcome, error) {
		output, err = call(ctx, input)
		return outcomeOf(err), err
	})
	return output, err
}
