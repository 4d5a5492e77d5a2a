package table

import (
	"errors"
	"fmt"
)

// MaxActions is the most that one Write takes, each on a different row.
const MaxActions = 100

// Op is what an action does to its row.
type Op int

// The operations.
const (
	OpCheck Op = iota
	OpPut
	OpDelete
)

// Action is one part of a Write.
type Action struct {
	Op        Op
	Row       Row
	Condition Condition
}

// Put replaces a row.
func Put(row Row) Action { return Action{Op: OpPut, Row: row} }

// Delete removes a row, if it is there.
func Delete(key Key) Action { return Action{Op: OpDelete, Row: Row{Key: key}} }

// Check leaves a row as it is, but lets its condition stop the Write.
func Check(key Key, condition Condition) Action {
	return Action{Op: OpCheck, Row: Row{Key: key}, Condition: condition}
}

// If makes the whole Write depend on the state of this action's row.
func (a Action) If(condition Condition) Action {
	a.Condition = condition
	return a
}

// Test is a kind of condition.
type Test int

// The kinds of condition; see the functions that build them.
const (
	TestNothing Test = iota
	TestAbsent
	TestExists
	TestVersionIs
	TestVersionBelow
	TestVersionBelowWith
	TestLive
	TestNotLive
)

// Condition is a test of the stored row. The zero value always holds.
type Condition struct {
	Test    Test
	Operand int64
	// Attr and Text are for TestVersionBelowWith.
	Attr, Text string
}

// Absent holds if there is no row.
func Absent() Condition { return Condition{Test: TestAbsent} }

// Exists holds if there is a row.
func Exists() Condition { return Condition{Test: TestExists} }

// VersionIs holds if there is a row with that version.
func VersionIs(version int64) Condition { return Condition{Test: TestVersionIs, Operand: version} }

// VersionBelow holds if there is a row with a lower version.
func VersionBelow(version int64) Condition {
	return Condition{Test: TestVersionBelow, Operand: version}
}

// VersionBelowWith is VersionBelow for a row whose attribute has the text, or for "" that lacks the attribute.
func VersionBelowWith(version int64, attr, text string) Condition {
	return Condition{Test: TestVersionBelowWith, Operand: version, Attr: attr, Text: text}
}

// Live holds if there is a row that has not expired.
func Live(now int64) Condition { return Condition{Test: TestLive, Operand: now} }

// NotLive holds if there is no row, or an expired one.
func NotLive(now int64) Condition { return Condition{Test: TestNotLive, Operand: now} }

// Unchanged holds if the row is as it was read; nil stands for none.
func Unchanged(read *Row) Condition {
	if read == nil {
		return Absent()
	}
	return VersionIs(read.Version)
}

// Holds applies the condition to a stored row, nil for none.
func (c Condition) Holds(row *Row) bool {
	switch c.Test {
	case TestNothing:
		return true
	case TestAbsent:
		return row == nil
	case TestExists:
		return row != nil
	case TestVersionIs:
		return row != nil && row.Version == c.Operand
	case TestVersionBelow:
		return row != nil && row.Version < c.Operand
	case TestVersionBelowWith:
		return row != nil && row.Version < c.Operand && row.Attrs.Get(c.Attr) == c.Text
	case TestLive:
		return row.Live(c.Operand)
	case TestNotLive:
		return !row.Live(c.Operand)
	}
	return false
}

// ConditionError says that a Write changed nothing because conditions failed.
type ConditionError struct {
	// Failed are the positions of those actions, in order.
	Failed []int
}

func (e *ConditionError) Error() string {
	return fmt.Sprintf("the conditions of actions %v failed", e.Failed)
}

// ErrContended says that a Write changed nothing because another held one of its rows.
var ErrContended = errors.New("another write holds one of the rows")
