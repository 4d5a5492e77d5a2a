package bulk

import (
	"context"
	"slices"
	"strings"

	"notegate/internal/table"
)

// Dcd3070 stores notes as that release did: no words, no snippets, and no versions in the indexes and reverse grants.
type Dcd3070 struct {
	table.Table
}

// Write implements table.Table.
func (f Dcd3070) Write(ctx context.Context, actions ...table.Action) error {
	var known []table.Action
	for _, action := range actions {
		row := &action.Row
		kind, _, _ := strings.Cut(row.Partition, "#")
		switch {
		case row.Sort == "words" || strings.HasPrefix(row.Sort, "gone#"):
			continue
		case row.Sort == "summary":
			row.Attrs = only(row.Attrs, "bytes", "created_at")
		case kind == "recent" || kind == "created" || strings.HasPrefix(row.Sort, "note#"):
			row.Attrs, row.Version = only(row.Attrs, "bytes"), 0
		}
		known = append(known, action)
	}
	if len(known) == 0 {
		return nil
	}
	return f.Table.Write(ctx, known...)
}

func only(attrs table.Attrs, names ...string) table.Attrs {
	return slices.DeleteFunc(slices.Clone(attrs), func(attr [2]string) bool { return !slices.Contains(names, attr[0]) })
}
