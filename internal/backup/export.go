package backup

import (
	"context"
	"fmt"
	"io"

	"notegate/internal/store/fsck"
	"notegate/internal/store/schema"
	"notegate/internal/table"
)

// Export writes every organization to out, or only the one that is named.
func Export(ctx context.Context, from Database, org string, out io.Writer) (contents Contents, err error) {
	if err := from.store().RequireWhole(ctx, org); err != nil {
		return Contents{}, err
	}
	if org != "" {
		if err := from.requireOrg(ctx, org); err != nil {
			return Contents{}, err
		}
	}
	wanted := func(row *table.Row) bool {
		owner := orgOf(row)
		return owner != "" && (org == "" || owner == org)
	}
	if from.Source != fsck.Copy {
		return from.writeFile(ctx, wanted, out)
	}

	// A scan holds halves of transactions. They are repaired in the copy, so that the file agrees with itself.
	began := from.Now()
	err = from.withCopy(ctx, org, func(copied table.Bulk) error {
		hadFaults, err := fsck.Recopy(ctx, from.store(), copied, began, from.Progress.counter("checking"))
		if err != nil {
			return err
		}
		local := Database{Table: copied, Source: fsck.Idle, Now: from.Now, Progress: from.Progress}
		if hadFaults {
			if _, err := Verify(ctx, local, true, func(fsck.Fault) {}); err != nil {
				return err
			}
		}
		contents, err = local.writeFile(ctx, wanted, out)
		return err
	})
	return contents, err
}

func (d Database) requireOrg(ctx context.Context, org string) error {
	held, err := holds(ctx, d.store().DB(), org)
	if err == nil && !held {
		return fmt.Errorf("the store holds no organization %q", org)
	}
	return err
}

// writeFile puts the keys that work last, so that an import can store the rows in the order in which it reads them.
func (d Database) writeFile(ctx context.Context, wanted func(*table.Row) bool, out io.Writer) (Contents, error) {
	format, err := d.store().DB().Format(ctx)
	if err != nil {
		return Contents{}, err
	}
	file, err := newFileWriter(out, format, d.Now())
	if err != nil {
		return Contents{}, err
	}
	var contents Contents
	count := d.Progress.counter("writing")
	write := func(row *table.Row) error {
		count(row)
		contents.add(row)
		return file.write(row)
	}
	for _, keys := range []bool{false, true} {
		isDue := func(row *table.Row) bool { return schema.IsUnrevokedKey(row) == keys && wanted(row) }
		if err := eachRow(ctx, d.Table, isDue, write); err != nil {
			return Contents{}, err
		}
	}
	return contents, file.finish()
}
