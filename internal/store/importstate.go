package store

import (
	"context"
	"errors"
	"slices"
	"strings"

	"notegate/internal/table"
)

// maxNamedOrgs keeps the import's row small. An import of more counts as one of every organization.
const maxNamedOrgs = 100

// importKey is the row that exists while an import is not finished.
var importKey = table.Key{Partition: "import", Sort: "import"}

// ErrUnfinishedImport says that the store holds only part of an export.
var ErrUnfinishedImport = errors.New("an import into this store is not finished: repeat it with the same file")

// Import says how far the loading of a file has come.
type Import struct {
	// File is the checksum of its rows.
	File string
	// Done is the number of its rows that are stored.
	Done int
	orgs []string
}

// NewImport is an import that has stored nothing yet.
func NewImport(file string, orgIDs []string) *Import {
	begun := &Import{File: file}
	if len(orgIDs) > maxNamedOrgs {
		return begun
	}
	for _, orgID := range orgIDs {
		begun.orgs = append(begun.orgs, string(inOrg(orgID)))
	}
	return begun
}

// After is the import once more rows are stored.
func (i Import) After(rows int) *Import {
	i.Done += rows
	return &i
}

func (i Import) row() table.Row {
	attrs := table.Attrs{{"file", i.File}, {"orgs", strings.Join(i.orgs, " ")}}
	return table.Row{Key: importKey, Version: int64(i.Done), Attrs: attrs}
}

// PendingImport returns the import that was begun and not finished, or nil.
func (s *Store) PendingImport(ctx context.Context) (*Import, error) {
	row, err := s.get(ctx, importKey)
	if err != nil || row == nil {
		return nil, err
	}
	orgs := strings.Fields(row.Attrs.Get("orgs"))
	return &Import{File: row.Attrs.Get("file"), Done: int(row.Version), orgs: orgs}, nil
}

// RequireWhole keeps part of an organization from being taken for all of it. An orgID of "" asks it of every one.
func (s *Store) RequireWhole(ctx context.Context, orgID string) error {
	pending, err := s.PendingImport(ctx)
	if err != nil || pending == nil {
		return err
	}
	if orgID == "" || len(pending.orgs) == 0 || slices.Contains(pending.orgs, string(inOrg(orgID))) {
		return ErrUnfinishedImport
	}
	return nil
}

// AdvanceImport records a step, and adds rows in the same write. A from of nil
// begins an import, and a to of nil ends it.
func (s *Store) AdvanceImport(ctx context.Context, from, to *Import, rows ...table.Row) error {
	step := table.Delete(importKey)
	if to != nil {
		step = table.Put(to.row())
	}
	step = step.If(table.Absent())
	if from != nil {
		step = step.If(table.VersionIs(int64(from.Done)))
	}
	actions := []table.Action{step}
	for _, row := range rows {
		actions = append(actions, table.Put(row).If(table.Absent()))
	}
	return s.settle(ctx, importKey, func() error {
		err := s.table.Write(ctx, actions...)
		switch failed := failedActions(err); {
		case len(failed) == 0:
			return err
		case failed[0] == 0:
			return errors.New("another import into this store is running")
		default:
			return errors.New("the store already has a key with the id of one in the file")
		}
	})
}
