package folder

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"sync"
	"time"
)

const (
	stateFile    = ".notegate.json"
	stateFormat  = 1
	saveInterval = time.Second
)

// storedState is the content of the state file.
type storedState struct {
	Format  int    `json:"format"`
	SpaceID string `json:"space_id"`
	// UnfinishedPush is part of the idempotency key of each create. It outlasts a push that is cut off, so that the
	// next one repeats the keys, and cannot double a note that was still on its way.
	UnfinishedPush string `json:"unfinished_push,omitempty"`
	// Notes is by the note's id.
	Notes map[string]record `json:"notes"`
}

// record is a file and its note when they last agreed.
type record struct {
	Path    string `json:"path"`
	Title   string `json:"title"`
	Version string `json:"version"`
	Digest  string `json:"sha256"`
}

type state struct {
	dir directory

	mu      sync.Mutex
	stored  storedState
	written []byte
	savedAt time.Time
}

func loadState(dir directory, spaceID string) (*state, error) {
	s := &state{dir: dir, savedAt: time.Now()}
	content, err := dir.readAll(stateFile)
	if errors.Is(err, fs.ErrNotExist) {
		s.stored = storedState{Format: stateFormat, SpaceID: spaceID, Notes: map[string]record{}}
		return s, nil
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", stateFile, err)
	}
	text, _ := decode(content)
	err = json.Unmarshal([]byte(text), &s.stored)
	switch {
	case s.stored.Format > stateFormat:
		return nil, fmt.Errorf("%s is from a newer notegate", stateFile)
	case err != nil || s.stored.Notes == nil:
		return nil, fmt.Errorf("%s is damaged; remove it, and files are matched to notes by title", stateFile)
	case s.stored.SpaceID != spaceID:
		const format = "the folder is tied to the space %s; use another folder, or remove its %s"
		return nil, fmt.Errorf(format, s.stored.SpaceID, stateFile)
	}
	s.written, err = s.encode()
	return s, err
}

func (s *state) set(noteID string, agreed record) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stored.Notes[noteID] = agreed
}

func (s *state) forget(noteID string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.stored.Notes, noteID)
}

// pushID returns UnfinishedPush, once that is on the disk.
func (s *state) pushID() (string, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stored.UnfinishedPush == "" {
		s.stored.UnfinishedPush = rand.Text()
		if err := s.write(); err != nil {
			s.stored.UnfinishedPush = ""
			return "", err
		}
	}
	return s.stored.UnfinishedPush, nil
}

func (s *state) finishPush() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stored.UnfinishedPush = ""
}

func (s *state) isSaveDue() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return time.Since(s.savedAt) >= saveInterval
}

func (s *state) save() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.write()
}

func (s *state) write() error {
	s.savedAt = time.Now()
	content, err := s.encode()
	if err != nil || bytes.Equal(content, s.written) {
		return err
	}
	if err := s.dir.replace(stateFile, content, func() error { return nil }); err != nil {
		return stopError{fmt.Errorf("cannot write %s: %w", stateFile, err)}
	}
	s.written = content
	return nil
}

func (s *state) encode() ([]byte, error) {
	content, err := json.MarshalIndent(s.stored, "", "  ")
	return append(content, '\n'), err
}
