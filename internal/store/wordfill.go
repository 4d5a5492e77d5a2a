package store

import (
	"context"
	"slices"

	"notegate/internal/search"
	"notegate/internal/table"
)

// complete gets the words that the notes in view still lack: from their rows of words, or else from their texts.
// Notes out of view cost nothing.
func (x *wordIndex) complete(ctx context.Context, view search.View, room *workspace) error {
	x.mu.RLock()
	lacking := x.notes.Lacking(view)
	x.mu.RUnlock()

	stored := slices.DeleteFunc(slices.Clone(lacking), func(note search.Note) bool { return !note.HasStoredWords })
	for batch, bytes := range batches(stored, func(note search.Note) int { return min(note.Bytes, maxWordsBytes) }) {
		if err := x.fill(ctx, batch, room, bytes, wordsSort); err != nil {
			return err
		}
	}
	for batch, bytes := range batches(x.stillLacking(lacking), func(note search.Note) int { return note.Bytes }) {
		if err := x.fill(ctx, batch, room, bytes, contentSort); err != nil {
			return err
		}
	}
	return nil
}

func (x *wordIndex) stillLacking(notes []search.Note) []search.Note {
	x.mu.RLock()
	defer x.mu.RUnlock()
	return slices.DeleteFunc(slices.Clone(notes), func(note search.Note) bool { return !x.notes.Lacks(note) })
}

// fill reads one kind of row for a batch of notes, and takes their words from it.
func (x *wordIndex) fill(ctx context.Context, notes []search.Note, room *workspace, bytes int, sort string) error {
	// Room comes before the lock. Otherwise the lock's holder could wait for room that those behind it have.
	if err := room.reserve(ctx, bytes); err != nil {
		return err
	}
	if err := x.completing.Acquire(ctx, 1); err != nil {
		return err
	}
	defer x.completing.Release(1)

	notes = x.stillLacking(notes)
	keys := make([]table.Key, len(notes))
	for i, note := range notes {
		keys[i] = x.org.note(note.ID).row(sort)
	}
	rows, err := x.store.table.Get(ctx, keys...)
	for i := 0; i < len(rows) && err == nil; i++ {
		if sort == wordsSort {
			err = x.takeStoredWords(notes[i], rows[i])
		} else {
			err = x.takeText(notes[i], rows[i])
		}
	}
	return err
}

func (x *wordIndex) takeStoredWords(note search.Note, words *table.Row) error {
	if words == nil || words.Version != note.Version {
		return nil
	}
	parsed := search.ParseWords(words.Attrs.Get("words"))
	return x.change(func() { x.notes.Put(note, func() *search.Words { return parsed }) })
}

// takeText believes the content over the index entry.
func (x *wordIndex) takeText(note search.Note, content *table.Row) error {
	if content == nil {
		return x.change(func() { x.notes.Forget(note) })
	}
	words := x.notes.WordsOf(content.Attrs.Get("title"), content.Attrs.Get("body"))
	return x.change(func() {
		if content.Version < note.Version {
			x.notes.Forget(note)
		}
		note.Version, note.Bytes = content.Version, textBytes(content)
		x.notes.Put(note, func() *search.Words { return words })
	})
}
