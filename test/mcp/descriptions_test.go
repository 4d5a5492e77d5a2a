package mcp

import (
	"maps"
	"slices"
	"strings"
	"testing"

	. "notegate/test/support/testkit"
)

type description struct {
	Name, Description string
	Annotations       struct{ ReadOnlyHint, DestructiveHint *bool }
	InputSchema       struct{ Properties Object }
}

func TestDescriptionsAreShortAndTrue(t *testing.T) {
	t.Parallel()
	s := newScene(t)
	type listing struct{ Result struct{ Tools []description } }
	var readOnly, destructive []string
	for _, tool := range As[listing](s.Admin.MCP(Message("tools/list", Object{}))).Result.Tools {
		if *tool.Annotations.ReadOnlyHint {
			readOnly = append(readOnly, tool.Name)
		}
		if *tool.Annotations.DestructiveHint {
			destructive = append(destructive, tool.Name)
		}
		if tool.Description == "" || len(tool.Description) > 250 {
			t.Errorf("the description of %s has %d bytes", tool.Name, len(tool.Description))
		}
		// The refusal of an unknown argument lists those that the tool reads.
		_, read, _ := strings.Cut(s.Admin.Tool(tool.Name, Object{"x": 1}).Text(), "the fields are ")
		arguments := slices.Sorted(strings.SplitSeq(strings.TrimSuffix(read, "."), ", "))
		Equal(t, "the arguments of "+tool.Name, slices.Sorted(maps.Keys(tool.InputSchema.Properties)), arguments)
	}
	Equal(t, "the read-only tools", readOnly, []string{"list_access", "list_identities", "read_note", "search_notes"})
	Equal(t, "the destructive tools", destructive, []string{"delete_note", "edit_note", "revoke_access"})
}
