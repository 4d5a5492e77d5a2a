package backup

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"notegate/internal/store/kv"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

const (
	// abandonedPrefix goes before the checksum in the import's row, so that no release goes on with that import.
	abandonedPrefix = "abandoned "
	// maxDeletionBytes keeps a write under DynamoDB's 4 MB, with one more row of the largest size.
	maxDeletionBytes = 3 << 20
)

var errHalfAbandoned = errors.New("an import into this store is half abandoned: repeat import --abandon with its file")

// Abandon takes out what an unfinished import of the file has stored, and returns how many rows that was. It deletes
// only rows that equal the file's, and none if the file's organizations have any other, which would rest on them.
func Abandon(ctx context.Context, from Database, file *File) (deleted int, _ error) {
	a := &abandonment{loader: loader{database: from, db: from.store().DB()}, file: file}
	if err := a.begin(ctx); err != nil {
		return 0, err
	}
	if err := a.run(ctx); err != nil {
		return 0, fmt.Errorf("the import is half abandoned, so repeat this: %w", err)
	}
	return a.deleted, nil
}

type abandonment struct {
	loader
	file *File
	// brought has the file's rows.
	brought map[rowDigest]bool
	deleted int
}

// begin changes nothing unless all that the organizations have is the import's.
func (a *abandonment) begin(ctx context.Context) (err error) {
	a.stored, err = kv.Load(ctx, a.db, schema.ImportKey, schema.ImportOf)
	switch {
	case err != nil:
		return err
	case a.stored == nil:
		return errors.New("no import into this store is unfinished")
	case strings.TrimPrefix(a.stored.File, abandonedPrefix) != a.file.checksum:
		return errors.New("the unfinished import into this store is of another file")
	}

	a.brought = make(map[rowDigest]bool, a.file.Rows)
	err = a.file.eachRow(func(row *table.Row) error {
		a.brought[digestOf(row)] = true
		return ctx.Err()
	})
	if err != nil {
		return err
	}
	if err := a.eachStoredRow(ctx, "checking", func(*table.Row) error { return nil }); err != nil {
		return err
	}
	// No import has done -1 rows, so one that is still running fails at its next step.
	return a.advance(ctx, &schema.Import{File: abandonedPrefix + a.file.checksum, Done: -1, Orgs: a.stored.Orgs})
}

// run deletes the keys first, so that none works on half an organization.
func (a *abandonment) run(ctx context.Context) error {
	isAny := func(*table.Row) bool { return true }
	for _, isDue := range []func(*table.Row) bool{schema.IsUnrevokedKey, isAny} {
		pending := batch{load: a.deleteRows, limit: maxBatchRows}
		err := a.eachStoredRow(ctx, "deleting", func(row *table.Row) error {
			if !isDue(row) {
				return nil
			}
			return pending.add(ctx, *row)
		})
		if err != nil {
			return err
		}
		if err := pending.flush(ctx); err != nil {
			return err
		}
	}
	return a.advance(ctx, nil)
}

// eachStoredRow visits the rows of the file's organizations, and fails at one that is not the file's.
func (a *abandonment) eachStoredRow(ctx context.Context, stage string, visit func(*table.Row) error) error {
	count := a.database.Progress.counter(stage)
	isOfFile := func(row *table.Row) bool { return a.file.Orgs[orgOf(row)] }
	return eachRow(ctx, a.database.Table, isOfFile, func(row *table.Row) error {
		count(row)
		if !a.brought[digestOf(row)] {
			return fmt.Errorf("the organization %q has data that the import did not bring", orgOf(row))
		}
		return visit(row)
	})
}

func (a *abandonment) deleteRows(ctx context.Context, rows []table.Row) error {
	for len(rows) > 0 {
		var deletions []table.Action
		for bytes := 0; len(rows) > 0 && len(deletions) < table.MaxActions && bytes < maxDeletionBytes; rows = rows[1:] {
			deletions = append(deletions, table.Delete(rows[0].Key).If(table.Unchanged(&rows[0])))
			bytes += sizeOf(&rows[0])
		}
		if err := a.write(ctx, deletions); err != nil {
			return err
		}
		a.deleted += len(deletions)
	}
	return nil
}

func (a *abandonment) write(ctx context.Context, deletions []table.Action) error {
	ctx, cancel := context.WithTimeout(ctx, stepDeadline)
	defer cancel()
	return kv.Retry(ctx, func() error {
		err := a.db.Write(ctx, deletions...)
		if len(kv.FailedActions(err)) > 0 {
			return errors.New("a row changed or expired after it was read")
		}
		return err
	})
}

// rowDigest stands for all of a row, so that a large file need not be held in memory.
type rowDigest [16]byte

func digestOf(row *table.Row) rowDigest {
	attrs := slices.SortedFunc(slices.Values(row.Attrs), compareAttrs)
	sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %d %d %q", row.Partition, row.Sort, row.Version, row.Expires, attrs))
	return rowDigest(sum[:len(rowDigest{})])
}
