package backup

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"notegate/internal/store"
	"notegate/internal/store/kv"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

const (
	// firstBatchRows is small, so that even a run that is soon cut off gets further than the last.
	firstBatchRows = 100
	// keysPerWrite leaves one action of a transaction for the import's own row.
	keysPerWrite = table.MaxActions - 1
	// stepDeadline ends an import into a table that lets nothing through.
	stepDeadline = time.Minute
)

// File is an export that was read to its end, and found whole.
type File struct {
	Contents
	data     io.ReadSeeker
	checksum string
	format   schema.Format
}

// Check reads a whole export.
func Check(ctx context.Context, data io.ReadSeeker, progress Progress) (*File, error) {
	lines, err := newFileReader(data)
	if err != nil {
		return nil, err
	}
	file := &File{data: data, format: max(lines.format, schema.BaseFormat)}
	count := progress.counter("checking the file")
	file.checksum, err = lines.readRows(func(row *table.Row) error {
		count(row)
		file.add(row)
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	return file, nil
}

// eachRow reads the file again.
func (f *File) eachRow(visit func(*table.Row) error) error {
	if _, err := f.data.Seek(0, io.SeekStart); err != nil {
		return err
	}
	lines, err := newFileReader(f.data)
	if err != nil {
		return err
	}
	checksum, err := lines.readRows(visit)
	if err == nil && checksum != f.checksum {
		return errors.New("the file changed while it was read")
	}
	return err
}

// Import loads a file into a store that holds none of its organizations, or goes on where it was cut off.
func Import(ctx context.Context, into Database, file *File) error {
	load := &loader{database: into, db: into.store().DB()}
	load.rows = batch{load: load.storeRows, limit: firstBatchRows}
	if err := load.begin(ctx, file); err != nil {
		return err
	}
	if err := load.run(ctx, file); err != nil {
		return fmt.Errorf("the import is not finished, so repeat it: %w", err)
	}
	return nil
}

// loader records in the store how many rows it has stored. A repeat writes none
// of those again, so it cannot undo what someone has changed in the meantime.
type loader struct {
	database Database
	db       *kv.DB
	stored   *schema.Import
	rows     batch
	keys     []table.Row
}

func (l *loader) begin(ctx context.Context, file *File) error {
	ctx, cancel := context.WithTimeout(ctx, stepDeadline)
	defer cancel()
	pending, err := kv.Load(ctx, l.db, schema.ImportKey, schema.ImportOf)
	switch {
	case err != nil:
		return err
	case pending != nil && strings.HasPrefix(pending.File, abandonedPrefix):
		return errHalfAbandoned
	case pending != nil && pending.File != file.checksum:
		return store.ErrUnfinishedImport
	case pending != nil:
		l.stored = pending
		return nil
	}
	orgs := slices.Sorted(maps.Keys(file.Orgs))
	for _, org := range orgs {
		held, err := holds(ctx, l.db, org)
		if err != nil {
			return err
		}
		if held {
			return fmt.Errorf("the store already holds the organization %q; import into one that does not", org)
		}
	}
	if err := l.db.MarkFormat(ctx, file.format); err != nil {
		return err
	}
	return l.advance(ctx, newImport(file.checksum, orgs))
}

func (l *loader) run(ctx context.Context, file *File) error {
	count, skip := l.database.Progress.counter("loading"), l.stored.Done
	err := file.eachRow(func(row *table.Row) error {
		count(row)
		if skip > 0 {
			skip--
			return nil
		}
		if schema.IsUnrevokedKey(row) {
			return l.addKey(ctx, *row)
		}
		return l.rows.add(ctx, *row)
	})
	if err != nil {
		return err
	}
	if err := l.rows.flush(ctx); err != nil {
		return err
	}
	return l.advance(ctx, nil, l.keys...)
}

func (l *loader) storeRows(ctx context.Context, rows []table.Row) error {
	if err := l.database.Table.Load(ctx, rows); err != nil {
		return err
	}
	return l.advance(ctx, l.after(len(rows)))
}

// addKey stores no key before all other rows, and leaves the last keys for the write that ends the import.
func (l *loader) addKey(ctx context.Context, key table.Row) error {
	if err := l.rows.flush(ctx); err != nil {
		return err
	}
	if len(l.keys) == keysPerWrite {
		if err := l.advance(ctx, l.after(len(l.keys)), l.keys...); err != nil {
			return err
		}
		l.keys = nil
	}
	l.keys = append(l.keys, key)
	return nil
}
