package store

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"notegate/internal/domain"
	"notegate/internal/store/kv"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// accessWrite builds one transaction that changes who can reach a note.
//
// The version of the note's gate is the stamp of its last log entry. A write must
// bring later stamps than that, so the log is in the order of the commits
// whatever the writers' clocks say.
type accessWrite struct {
	journal *Journal
	note    schema.NoteKeys
	now     int64
	// floor is the gate's version, if it is known.
	floor int64
	// first and last are the stamps of this write's log entries.
	first, last int64
	// createsNote and deletesNote make the write put up or take down the gate.
	createsNote, deletesNote bool

	actions []table.Action
	// refusals say what a failed condition means, by position in actions.
	refusals map[int]error
}

func (s *Store) newAccessWrite(note schema.NoteKeys, events *Journal, floor int64) *accessWrite {
	return &accessWrite{journal: events, note: note, now: s.db.NowMicros(), floor: floor}
}

func (w *accessWrite) add(actions ...table.Action) {
	w.actions = append(w.actions, actions...)
}

// require adds an action whose failed condition is the answer. Earlier ones outrank later ones.
func (w *accessWrite) require(action table.Action, otherwise error) {
	if w.refusals == nil {
		w.refusals = map[int]error{}
	}
	w.refusals[len(w.actions)] = otherwise
	w.add(action)
}

func (w *accessWrite) requireIdentity(identityID string, otherwise error) {
	w.require(table.Check(w.note.Org.Marker(identityID), table.Exists()), otherwise)
}

// log adds an entry to the note's log and to the audit log, and returns its stamp.
func (w *accessWrite) log(action domain.Action, grant domain.Grant) int64 {
	event := w.journal.Record(domain.Event{Action: action, NoteID: w.note.ID, Grant: grant}, w.floor)
	w.add(table.Put(schema.LogRow(w.note, event)))
	w.last = schema.Stamp(event.At)
	if w.first == 0 {
		w.first = w.last
	}
	return w.last
}

// setRule creates a rule, or gives current new terms. It adds the rows that
// follow the rule and returns the rule's own action, for the caller's condition.
func (w *accessWrite) setRule(current *domain.Rule, grant domain.Grant) (domain.Rule, table.Action) {
	rule := domain.Rule{NoteID: w.note.ID, Grant: grant}
	if current == nil {
		rule.ID = uuid.NewString()
		rule.ChangedAt = schema.Time(w.log(domain.Granted, grant))
		rule.CreatedAt = rule.ChangedAt
	} else {
		rule.ID = current.ID
		rule.ChangedAt = schema.Time(w.log(domain.Changed, grant))
		rule.CreatedAt = current.CreatedAt
	}
	w.add(table.Put(schema.Reverse(w.note, rule).Row()))
	return rule, table.Put(schema.RuleRow(w.note, rule))
}

// dropRule is setRule's opposite.
func (w *accessWrite) dropRule(identityID string) table.Action {
	w.log(domain.Revoked, domain.Grant{IdentityID: identityID})
	w.add(table.Delete(w.note.ReverseGrant(identityID)))
	return table.Delete(w.note.Grant(identityID))
}

// ruleUnchanged holds if a rule is as it was read; nil stands for none in force.
func (w *accessWrite) ruleUnchanged(read *domain.Rule) table.Condition {
	if read == nil {
		return table.NotLive(w.now)
	}
	return table.VersionIs(schema.Stamp(read.ChangedAt))
}

// transaction is the gate's action followed by the others.
func (w *accessWrite) transaction() []table.Action {
	return append([]table.Action{w.gateAction()}, w.actions...)
}

func (w *accessWrite) gateAction() table.Action {
	gate := (&schema.Gate{Note: w.note, LoggedAt: w.last}).Row()
	inOrder := table.VersionBelow(w.first)
	switch {
	case w.createsNote:
		return table.Put(gate).If(table.Absent())
	case w.deletesNote:
		return table.Delete(gate.Key).If(inOrder)
	case w.first == 0:
		return table.Check(gate.Key, table.Exists())
	default:
		return table.Put(gate).If(inOrder)
	}
}

// writeAccess commits what build adds, building it anew after each lost race.
// It returns missing if the note does not exist.
func (s *Store) writeAccess(
	ctx context.Context, note schema.NoteKeys, actor domain.Actor, missing error, build func(*accessWrite) error,
) error {
	var floor int64
	return s.db.RetryWrite(ctx, note.Gate(), func() error {
		w := s.newAccessWrite(note, s.NewJournal(note.Org, actor), floor)
		if err := build(w); err != nil {
			return err
		}
		err := w.journal.Commit(ctx, w.transaction()...)
		failed := kv.FailedActions(err)
		if slices.Contains(failed, 0) {
			gate, err := s.db.GetOne(ctx, note.Gate())
			if err != nil {
				return err
			}
			if gate == nil {
				return missing
			}
			floor = gate.Version
		}
		for _, position := range failed {
			if refusal := w.refusals[position-1]; refusal != nil {
				return refusal
			}
		}
		return err
	})
}
