package store

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"notegate/internal/table"
)

// Format is the version of the layout. A table with no format row has format
// 1, so functions that cannot write need no set-up.
const Format = 1

// ErrNewerFormat says that a later release wrote the table.
var ErrNewerFormat = errors.New("the data was written by a newer Notegate")

// CheckFormat makes now the check that would otherwise precede the first read or write.
func (s *Store) CheckFormat(ctx context.Context) error {
	return s.table.check(ctx)
}

// MarkFormat checks the format, and records it in a table that has none.
func (s *Store) MarkFormat(ctx context.Context) error {
	return s.settle(ctx, formatKey, func() error {
		row, err := s.get(ctx, formatKey)
		if err != nil || row != nil {
			return err
		}
		return s.table.Write(ctx, table.Put(table.Row{Key: formatKey, Version: Format}).If(table.Absent()))
	})
}

// formatGuard lets nothing through to a table until its format is known to be ours.
type formatGuard struct {
	inner   table.Table
	checked atomic.Bool
}

func (g *formatGuard) check(ctx context.Context) error {
	if g.checked.Load() {
		return nil
	}
	rows, err := g.inner.Get(ctx, formatKey)
	if err != nil {
		return err
	}
	if row := rows[0]; row != nil && row.Version > Format {
		return fmt.Errorf(
			"%w: it has format %d and this release reads up to %d; upgrade",
			ErrNewerFormat,
			row.Version,
			Format,
		)
	}
	g.checked.Store(true)
	return nil
}

func (g *formatGuard) Get(ctx context.Context, keys ...table.Key) ([]*table.Row, error) {
	if err := g.check(ctx); err != nil {
		return nil, err
	}
	return g.inner.Get(ctx, keys...)
}

func (g *formatGuard) Query(ctx context.Context, ranges ...table.Range) ([]table.Page, error) {
	if err := g.check(ctx); err != nil {
		return nil, err
	}
	return g.inner.Query(ctx, ranges...)
}

func (g *formatGuard) Write(ctx context.Context, actions ...table.Action) error {
	if err := g.check(ctx); err != nil {
		return err
	}
	return g.inner.Write(ctx, actions...)
}
