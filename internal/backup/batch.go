package backup

import (
	"context"

	"notegate/internal/table"
)

const (
	maxBatchRows  = 10_000
	maxBatchBytes = 4 << 20
)

// batch gathers rows for one load.
type batch struct {
	load func(context.Context, []table.Row) error
	// limit doubles with each load, up to maxBatchRows.
	limit int
	rows  []table.Row
	bytes int
}

func (b *batch) add(ctx context.Context, row table.Row) error {
	b.rows = append(b.rows, row)
	b.bytes += sizeOf(&row)
	if len(b.rows) < b.limit && b.bytes < maxBatchBytes {
		return nil
	}
	return b.flush(ctx)
}

func (b *batch) flush(ctx context.Context) error {
	if len(b.rows) == 0 {
		return nil
	}
	err := b.load(ctx, b.rows)
	b.rows, b.bytes = b.rows[:0], 0
	b.limit = min(2*b.limit, maxBatchRows)
	return err
}

func sizeOf(row *table.Row) int { return len(row.Partition) + len(row.Sort) + row.Attrs.Bytes() }
