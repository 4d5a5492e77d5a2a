package search

import "iter"

// View selects the notes that a search can see. The nil View has all of them.
type View struct {
	// All takes every note. Otherwise a note must be among IDs, which may be nil, or in one of the spaces.
	All      bool
	IDs      iter.Seq[string]
	SpaceIDs []string
	// Keep, if set, must hold too.
	Keep func(*Note) bool
	// SeenSince leaves out the notes that were last seen before it.
	SeenSince uint64
	hidden    []string
}

// Hide takes out a note that turned out not to belong.
func (v *View) Hide(id string) { v.hidden = append(v.hidden, id) }

// Unseen returns those of a view's IDs that the index lacks, or has not seen lately.
func (x *Index) Unseen(view *View) (ids []string) {
	if view.IDs == nil {
		return nil
	}
	for id := range view.IDs {
		if slot, isKnown := x.slots[id]; !isKnown || x.notes[slot].Seen < view.SeenSince {
			ids = append(ids, id)
		}
	}
	return ids
}

// inView says for each slot whether it is that of a note in view.
func (x *Index) inView(view *View) []bool {
	if view == nil || view.All && view.Keep == nil && len(view.hidden) == 0 {
		return x.isLive
	}
	isInView := make([]bool, len(x.notes))
	admit := func(slot uint32) {
		note := &x.notes[slot]
		isInView[slot] = x.isLive[slot] && note.Seen >= view.SeenSince && (view.Keep == nil || view.Keep(note))
	}
	if view.IDs != nil {
		for id := range view.IDs {
			if slot, isKnown := x.slots[id]; isKnown {
				admit(slot)
			}
		}
	}
	if view.All || len(view.SpaceIDs) > 0 {
		x.eachInSpaces(view, admit)
	}
	for _, id := range view.hidden {
		if slot, isKnown := x.slots[id]; isKnown {
			isInView[slot] = false
		}
	}
	return isInView
}

func (x *Index) eachInSpaces(view *View, visit func(slot uint32)) {
	isInView := make(map[string]bool, len(view.SpaceIDs))
	for _, spaceID := range view.SpaceIDs {
		isInView[spaceID] = true
	}
	for slot := range x.notes {
		if view.All || isInView[x.notes[slot].SpaceID] {
			visit(uint32(slot))
		}
	}
}
