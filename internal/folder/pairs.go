package folder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"

	"golang.org/x/text/unicode/norm"

	"notegate/internal/domain"
)

// pair is a file and its note. Either may be nil.
type pair struct {
	file *file
	note *note
	// noteID and agreed are from the state file, and empty if that does not know the pair.
	noteID string
	agreed record
	// newPath is where a pull puts the file of a note that has none, or has a new title.
	newPath string
	// isRolledBack says that the note is older than the record, as in a store that was restored from a backup.
	isRolledBack bool
}

func (p *pair) path() string {
	if p.file != nil {
		return p.file.path
	}
	return cmp.Or(p.newPath, p.agreed.Path)
}

func (p *pair) isKnown() bool { return p.noteID != "" }

func (p *pair) fileChanged() bool { return p.file.digest != p.agreed.Digest || p.isRolledBack }

func (p *pair) isRetitled() bool { return p.isKnown() && p.note.Title != p.agreed.Title }

func (p *pair) hasNewVersion() bool { return p.note != nil && p.note.Version != p.agreed.Version }

// noteChanged needs the body of a note that has a new version.
func (p *pair) noteChanged() bool {
	return p.hasNewVersion() && (p.isRetitled() || digest(p.note.Body) != p.agreed.Digest)
}

func (p *pair) hasOlderVersion() bool {
	written, isValid := domain.Version(p.note.Version).WrittenAt()
	agreed, _ := domain.Version(p.agreed.Version).WrittenAt()
	return isValid && written.Before(agreed)
}

func (p *pair) conflict() (Result, error) {
	if p.isRolledBack {
		return conflict("its note is older than when they last agreed, as after a restore from a backup")
	}
	if p.isKnown() {
		return conflict("the file and its note have both changed")
	}
	return conflict("the file differs from the note of its title")
}

// readNote replaces a summary by the note, which may turn out to be gone.
func (r *run) readNote(ctx context.Context, p *pair) error {
	current, err := r.Client.read(ctx, r.spaceID, p.note.ID)
	if err == nil {
		p.note = current
	}
	return err
}

// agree records that the file at a path has a text, which the note has or had.
func (r *run) agree(p *pair, filePath, text string) {
	agreed := record{Path: filePath, Title: p.note.Title, Digest: digest(text)}
	// The reply to a repeated write may already show someone else's.
	if p.note.Body == text {
		agreed.Version = p.note.Version
	}
	// The file keeps its name until a pull moves it.
	if p.noteID == p.note.ID && filePath != p.newPath {
		agreed.Title = p.agreed.Title
	}
	r.state.forget(p.noteID)
	r.state.set(p.note.ID, agreed)
}

// pairUp pairs files with notes: first as the state file says, and then by title.
func (r *run) pairUp(ctx context.Context) error {
	notes, err := r.Client.summaries(ctx, r.spaceID)
	if err != nil {
		return err
	}
	r.names, r.titles = names{}, map[string]bool{}
	byTitle := r.pairsOfFiles(r.dir.scan(".", r.names))
	byID := r.applyRecords(byTitle)

	var withoutFile []*pair
	for _, listed := range notes {
		r.titles[norm.NFC.String(listed.Title)] = true
		p := cmp.Or(byID[listed.ID], &pair{})
		p.note = listed
		if p.file == nil {
			withoutFile = append(withoutFile, p)
		}
	}
	// A listing can lag behind, so only a read shows that a note is gone, or older than its record.
	for _, id := range slices.Sorted(maps.Keys(byID)) {
		p := byID[id]
		if p.note != nil && (p.file == nil || !p.hasOlderVersion()) {
			continue
		}
		if p.note, err = r.Client.read(ctx, r.spaceID, id); err != nil {
			return err
		}
		p.isRolledBack = p.note != nil && p.hasOlderVersion()
		if p.file == nil && p.note == nil {
			r.state.forget(id)
		} else if p.file == nil {
			withoutFile = append(withoutFile, p)
		}
	}
	r.pairs = append(r.pairs, r.matchByTitle(withoutFile, byTitle)...)
	return nil
}

// pairsOfFiles begins a pair for each file, and returns them by title.
func (r *run) pairsOfFiles(files []*file) map[string]*pair {
	recorded := map[string]bool{}
	for _, agreed := range r.state.stored.Notes {
		recorded[norm.NFC.String(agreed.Path)] = true
	}
	// Of two files with one title, the lower rank keeps it.
	rank := func(f *file) int {
		return slices.Index([]bool{recorded[norm.NFC.String(f.path)], path.Ext(f.path) == extension, true}, true)
	}
	slices.SortStableFunc(files, func(a, b *file) int { return rank(a) - rank(b) })

	byTitle := map[string]*pair{}
	for _, f := range files {
		p := &pair{file: f}
		r.pairs = append(r.pairs, p)
		if first := byTitle[titleOf(f.path)]; first != nil {
			f.unfit = fmt.Errorf("it has the same title as %s", first.file.path)
		} else {
			byTitle[titleOf(f.path)] = p
		}
	}
	return byTitle
}

// applyRecords returns a pair, as yet without its note, for each note that the state file knows.
func (r *run) applyRecords(byTitle map[string]*pair) map[string]*pair {
	byID := map[string]*pair{}
	for _, id := range slices.Sorted(maps.Keys(r.state.stored.Notes)) {
		agreed := r.state.stored.Notes[id]
		p := byTitle[titleOf(agreed.Path)]
		if p != nil && p.isKnown() {
			r.state.forget(id)
			continue
		}
		if p == nil {
			p = &pair{}
			// A file that is out of reach has not been deleted.
			if _, err := r.dir.stat(agreed.Path); err != nil && !errors.Is(err, fs.ErrNotExist) {
				p.file = &file{path: agreed.Path, unfit: err}
				r.pairs = append(r.pairs, p)
			}
		}
		p.noteID, p.agreed = id, agreed
		byID[id] = p
	}
	return byID
}

// matchByTitle gives notes to the files that have none, and returns the pairs that are still without a file.
func (r *run) matchByTitle(withoutFile []*pair, byTitle map[string]*pair) []*pair {
	// These also find the files of a pull that was cut off. A name with an id in it goes first, being the surest.
	pathsToTry := []func(*note) string{
		lastResortPath,
		func(n *note) string { return candidatePaths(n)[1] },
		func(n *note) string { return n.Title + extension },
		func(n *note) string { return candidatePaths(n)[0] },
	}
	for _, pathOf := range pathsToTry {
		withoutFile = slices.DeleteFunc(withoutFile, func(lone *pair) bool {
			wanted := pathOf(lone.note)
			spelled, _ := r.names.spell(wanted)
			for _, p := range []*pair{byTitle[titleOf(wanted)], byTitle[titleOf(spelled)]} {
				if p != nil && p.note == nil {
					r.state.forget(p.noteID)
					r.state.forget(lone.noteID)
					*p = pair{file: p.file, note: lone.note}
					return true
				}
			}
			return false
		})
	}
	return withoutFile
}
