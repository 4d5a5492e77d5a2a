package backup

import (
	"context"
	"errors"

	"notegate/internal/store/kv"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// maxNamedOrgs keeps the import's row small. An import of more counts as one of every organization.
const maxNamedOrgs = 100

// newImport is an import that has stored nothing yet.
func newImport(file string, orgIDs []string) *schema.Import {
	begun := &schema.Import{File: file}
	if len(orgIDs) > maxNamedOrgs {
		return begun
	}
	for _, orgID := range orgIDs {
		begun.Orgs = append(begun.Orgs, schema.InOrg(orgID))
	}
	return begun
}

// after is the import once more rows are stored.
func (l *loader) after(rows int) *schema.Import {
	next := *l.stored
	next.Done += rows
	return &next
}

// advance records a step of the import, and adds keys in the same write. A to of nil ends the import.
func (l *loader) advance(ctx context.Context, to *schema.Import, keys ...table.Row) error {
	ctx, cancel := context.WithTimeout(ctx, stepDeadline)
	defer cancel()
	step := table.Delete(schema.ImportKey)
	if to != nil {
		step = table.Put(to.Row())
	}
	step = step.If(table.Absent())
	if l.stored != nil {
		step = step.If(table.VersionIs(int64(l.stored.Done)))
	}
	actions := []table.Action{step}
	for _, key := range keys {
		actions = append(actions, table.Put(key).If(table.Absent()))
	}
	err := l.db.RetryWrite(ctx, schema.ImportKey, func() error {
		err := l.db.Write(ctx, actions...)
		switch failed := kv.FailedActions(err); {
		case len(failed) == 0:
			return err
		case failed[0] == 0:
			return errors.New("another import into this store is running")
		default:
			return errors.New("the store already has a key with the id of one in the file")
		}
	})
	if err == nil {
		l.stored = to
	}
	return err
}
