package reader

import "notegate/internal/domain"

// MinItemBytes is less than any rule, identity or key takes in a reply besides its texts.
const MinItemBytes = 150

// ReplyBudget stops a listing as soon as it is certain not to fit in a reply,
// which bounds its memory. It undercounts; the exact check is on the encoded reply.
type ReplyBudget struct {
	Spent int
}

// Spend refuses the reply once it is too large.
func (b *ReplyBudget) Spend(bytes int) error {
	b.Spent += bytes
	if b.Spent > domain.MaxReplyBytes {
		return domain.ErrReplyTooLarge
	}
	return nil
}

// SpendOnItem is Spend for an item with a description, which may be nil.
func (b *ReplyBudget) SpendOnItem(description *string) error {
	if description == nil {
		return b.Spend(MinItemBytes)
	}
	return b.Spend(MinItemBytes + len(*description))
}

func (b *ReplyBudget) itemsLeft() int {
	return (domain.MaxReplyBytes - b.Spent) / MinItemBytes
}
