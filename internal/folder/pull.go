package folder

import (
	"context"
	"errors"
	"slices"
)

var errNoName = errors.New("every name for the note's file is taken")

// nameFiles goes through the pairs in order, so that a repeated run gives the same names.
func (r *run) nameFiles() {
	// A deleted file's name still stands for its note.
	for _, p := range r.pairs {
		if _, isTaken := r.names[foldCase(p.agreed.Path)]; p.file == nil && p.isKnown() && !isTaken {
			r.names.add(p.agreed.Path, false)
		}
	}
	var plain, others []*pair
	for _, p := range r.pairs {
		needsName := p.note != nil && (p.file == nil || p.isRetitled())
		if !needsName {
			continue
		}
		if hasPlainTitle(p.note) {
			plain = append(plain, p)
		} else {
			others = append(others, p)
		}
	}
	// A note whose title is a name as it stands goes first, because a run with no state gives the file to that one.
	for _, p := range slices.Concat(plain, others) {
		p.newPath = r.names.claim(p.note, p.path())
	}
}

func (r *run) pull(ctx context.Context, p *pair) (Result, error) {
	if p.file != nil && p.file.digest == "" {
		return Result{}, p.file.unfit
	}
	if p.note != nil && (p.hasNewVersion() || p.newPath != "") {
		if err := r.readNote(ctx, p); err != nil {
			return Result{}, err
		}
	}
	switch {
	case p.note == nil:
		return r.pullDeletion(p)
	case p.file == nil:
		return r.createFile(p)
	case !p.hasNewVersion() && (p.fileChanged() || p.newPath == ""):
		return did(Unchanged)
	case p.file.text == p.note.Body:
		return r.updateFile(p)
	case !p.noteChanged() && p.fileChanged():
		return did(Unchanged)
	case p.fileChanged() && !r.Force:
		return p.conflict()
	}
	return r.updateFile(p)
}

func (r *run) createFile(p *pair) (Result, error) {
	switch {
	case !p.noteChanged() && !r.Force:
		return skipped("the file is gone; push --delete deletes its note, and pull --force brings it back")
	case p.newPath == "":
		return Result{}, errNoName
	case r.DryRun:
		return did(Created)
	}
	err := r.dir.write(p.newPath, p.note.Body, "")
	if isBadName(err) {
		p.newPath = lastResortPath(p.note)
		err = r.dir.write(p.newPath, p.note.Body, "")
	}
	if err != nil {
		return failedWrite(err)
	}
	r.agree(p, p.newPath, p.note.Body)
	return did(Created)
}

// updateFile gives a file its note's body, and then moves it if the title has changed.
func (r *run) updateFile(p *pair) (Result, error) {
	result := Result{Outcome: Unchanged}
	if p.file.text != p.note.Body {
		result.Outcome = Updated
		if !r.DryRun {
			if err := r.dir.write(p.file.path, p.note.Body, p.file.digest); err != nil {
				return failedWrite(err)
			}
		}
	}
	r.agree(p, p.file.path, p.note.Body)
	if p.newPath == "" || p.newPath == p.file.path {
		return result, nil
	}
	if !r.DryRun {
		err := r.dir.move(p.file.path, p.newPath)
		if isBadName(err) {
			p.newPath = lastResortPath(p.note)
			err = r.dir.move(p.file.path, p.newPath)
		}
		if err != nil {
			return failedWrite(err)
		}
	}
	r.agree(p, p.newPath, p.note.Body)
	return Result{Outcome: Updated, Reason: "moves to " + p.newPath}, nil
}

func (r *run) pullDeletion(p *pair) (Result, error) {
	switch {
	case p.file == nil || !p.isKnown():
		return did(Unchanged)
	case !r.Delete:
		return skipped("its note is gone from the space; pull --delete removes the file")
	case p.fileChanged():
		return conflict("the file has changed, and its note is gone from the space")
	case r.DryRun:
		return did(Deleted)
	}
	if err := r.dir.remove(p.file); err != nil {
		return failedWrite(err)
	}
	r.state.forget(p.noteID)
	return did(Deleted)
}
