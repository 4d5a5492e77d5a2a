package folder

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"unicode/utf8"

	"notegate/internal/domain"
)

func (r *run) push(ctx context.Context, p *pair) (Result, error) {
	switch {
	case p.file == nil:
		return r.pushDeletion(ctx, p)
	case p.note != nil && p.isKnown() && !p.fileChanged():
		return did(Unchanged)
	case p.file.unfit != nil:
		return Result{}, p.file.unfit
	case p.file.text == "":
		return skipped("it is empty")
	}
	if p.hasNewVersion() {
		if err := r.readNote(ctx, p); err != nil {
			return Result{}, err
		}
	}
	switch {
	case p.note == nil:
		return r.createNote(ctx, p)
	case p.note.Body == p.file.text:
		r.agree(p, p.file.path, p.file.text)
		return did(Unchanged)
	case p.noteChanged() && !r.Force:
		return p.conflict()
	case r.DryRun:
		return did(Updated)
	}
	updated, err := r.Client.update(ctx, p.note, p.file.text)
	if err != nil {
		return failedWrite(err)
	}
	p.note = updated
	r.agree(p, p.file.path, p.file.text)
	return did(Updated)
}

func (r *run) createNote(ctx context.Context, p *pair) (Result, error) {
	title := titleOf(p.file.path)
	if p.isKnown() {
		title = p.agreed.Title
	}
	switch {
	case p.isKnown() && !r.Force && p.fileChanged():
		return conflict("the file has changed, and its note is gone from the space")
	case p.isKnown() && !r.Force:
		return skipped("its note is gone from the space; pull --delete removes the file, and push --force makes a note")
	case !utf8.ValidString(title):
		return Result{}, errors.New("its name is not UTF-8")
	case utf8.RuneCountInString(title) > domain.MaxTitle:
		return Result{}, fmt.Errorf("its path is too long: a title has at most %d characters", domain.MaxTitle)
	case !p.isKnown() && r.titles[title]:
		return Result{}, errors.New("it has the title of another file's note")
	case r.DryRun:
		return did(Created)
	}
	pushID, err := r.state.pushID()
	if err != nil {
		return Result{}, err
	}
	idempotencyKey := digest(pushID + p.noteID + p.file.digest + title)
	p.note, err = r.Client.create(ctx, r.spaceID, title, p.file.text, idempotencyKey)
	if err != nil {
		return Result{}, err
	}
	r.agree(p, p.file.path, p.file.text)
	return did(Created)
}

func (r *run) pushDeletion(ctx context.Context, p *pair) (Result, error) {
	if !r.Delete {
		return skipped("the file is gone; push --delete deletes its note")
	}
	if p.hasNewVersion() {
		if err := r.readNote(ctx, p); err != nil {
			return Result{}, err
		}
	}
	if p.note != nil && p.noteChanged() {
		return conflict("the file is gone, and its note has changed")
	}
	if p.note != nil && !r.DryRun {
		if err := r.Client.delete(ctx, p.note); err != nil {
			return failedWrite(err)
		}
	}
	r.state.forget(p.noteID)
	return did(Deleted)
}

func failedWrite(err error) (Result, error) {
	if hasStatus(err, http.StatusPreconditionFailed) {
		return conflict("the note changed during the run")
	}
	if errors.Is(err, errEdited) {
		return conflict(err.Error())
	}
	return Result{}, err
}
