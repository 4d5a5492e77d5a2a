package fakedynamo

import "net/http"

// Fault is what goes wrong with a call. One that does not fit the operation does nothing.
type Fault string

// Faults that leave the data untouched.
const (
	None     Fault = ""
	Throttle Fault = "throttle"
	Fail     Fault = "500"
	// Hang lasts until the client gives up.
	Hang Fault = "hang"
	// CancelConflict and CancelThrottle cancel a transaction because of its first action.
	CancelConflict Fault = "conflict"
	CancelThrottle Fault = "throttled-action"
	// InProgress says that an earlier attempt at the transaction is still under way.
	InProgress Fault = "in-progress"
	// Unprocessed leaves half of a batch's keys or items, rounded up, for later.
	Unprocessed Fault = "unprocessed-keys"
	// ShortPage ends a page after one item, and EmptyPage a query's before any.
	ShortPage Fault = "short-page"
	EmptyPage Fault = "empty-page"
)

// Faults that strike after the call was carried out.
const (
	LoseReply      Fault = "lost-reply"
	FailAfterwards Fault = "500-after-commit"
	HangAfterwards Fault = "hang-after-commit"
)

func (f Fault) refusal() *refusal {
	switch f {
	case Throttle:
		return refuse("ProvisionedThroughputExceededException", "injected")
	case InProgress:
		return refuse("TransactionInProgressException", "injected")
	case Fail:
		failure := refuse("InternalServerError", "injected")
		failure.status = http.StatusInternalServerError
		return failure
	default:
		return nil
	}
}

// Fits reports whether the fault can strike the call.
func (f Fault) Fits(call Call) bool {
	switch f {
	case CancelConflict, CancelThrottle, InProgress:
		return call.Operation == "TransactWriteItems"
	case Unprocessed:
		return call.Operation == "BatchGetItem" || call.Operation == "BatchWriteItem"
	case ShortPage:
		return call.Operation == "Query" || call.Operation == "Scan"
	case EmptyPage:
		return call.Operation == "Query"
	default:
		return true
	}
}
