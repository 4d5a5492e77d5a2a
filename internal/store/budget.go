package store

import (
	"notegate/internal/domain"
	"notegate/internal/table"
)

// minItemBytes is less than any rule, identity or key takes in a reply besides its texts.
const minItemBytes = 150

// replyBudget stops a listing as soon as it is certain not to fit in a reply,
// which bounds its memory. It undercounts; the exact check is on the encoded reply.
type replyBudget struct {
	spent int
}

func (b *replyBudget) spend(bytes int) error {
	b.spent += bytes
	if b.spent > domain.MaxReplyBytes {
		return domain.ErrReplyTooLarge
	}
	return nil
}

func (b *replyBudget) spendOn(row *table.Row) error {
	return b.spend(minItemBytes + len(row.Attrs.Get("description")))
}

func (b *replyBudget) itemsLeft() int {
	return (domain.MaxReplyBytes - b.spent) / minItemBytes
}
