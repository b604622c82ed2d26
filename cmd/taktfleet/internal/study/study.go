package study

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/gofrs/flock"
)

const (
	lockName    = ".lock"
	addressName = ".address"
)

// A Refusal is an error in what was asked. It changes nothing.
type Refusal string

func (r Refusal) Error() string { return string(r) }

// The refusals that a caller may want to tell apart.
const (
	ErrNoVariant Refusal = "this variant is not in the study; it may have been deleted in another tab"
	ErrConflict  Refusal = "this variant was changed in another tab, so your last edit was not saved; the page shows the newer state"
)

// InUseError says that another process has the study open.
type InUseError struct {
	Folder string
	// Address is where that process serves it, or empty.
	Address string
}

func (e *InUseError) Error() string { return e.Folder + " is open in another workbench" }

// A Study is an open folder. Its methods may be called from several goroutines.
type Study struct {
	dir  string
	root *os.Root
	disk disk
	lock *flock.Flock

	mutex sync.Mutex
	state State
	// history has each variant's work before and after its present one, for as long as the study is open.
	history map[int]*history
}

// Exists reports whether dir holds a study.
func Exists(dir string) bool {
	_, err := readDocument(os.DirFS(dir), documentName)
	return err == nil
}

// Open opens the study in dir, or starts an empty one there. Only one process at a time can.
func Open(dir string) (*Study, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("a study needs a folder: %w", err)
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	s := &Study{dir: dir, root: root, disk: root, lock: flock.New(filepath.Join(dir, lockName)), history: map[int]*history{}}
	if err := s.open(); err != nil {
		return nil, errors.Join(err, s.lock.Close(), root.Close())
	}
	return s, nil
}

func (s *Study) open() error {
	if !s.exists(documentName) && !s.exists(journalName) && !s.exists(lockName) {
		for _, name := range []string{inputFolder, variantsFolder, earlierFolder, savingFolder, addressName} {
			if s.exists(name) {
				return fmt.Errorf("%s is no study, and a study would replace its %q; choose another folder", s.dir, name)
			}
		}
	}
	locked, err := s.lock.TryLock()
	if err != nil {
		return fmt.Errorf("cannot open %s: %w", s.dir, err)
	}
	if !locked {
		address, _ := s.root.ReadFile(addressName)
		return &InUseError{Folder: s.dir, Address: strings.TrimSpace(string(address))}
	}
	if _, err := s.finishJournal(); err != nil {
		return &SaveError{Folder: s.dir, Cause: err, Pending: true}
	}
	_ = s.root.RemoveAll(savingFolder) // changes that were never made
	_ = s.root.Remove(addressName)
	s.state, err = readState(s.root.FS())
	if err != nil {
		return fmt.Errorf("%s: %w", s.dir, err)
	}
	return nil
}

// Close lets another process open the study.
func (s *Study) Close() error {
	_ = s.root.Remove(addressName)
	_ = s.root.Remove(savingFolder) // it stays unless it is empty
	return errors.Join(s.lock.Close(), s.root.Close())
}

// Announce leaves an address for a later Open by the same user to find.
func (s *Study) Announce(address string) error {
	return s.root.WriteFile(addressName, []byte(address+"\n"), 0o600)
}

// Dir is the study's folder, as an absolute path.
func (s *Study) Dir() string { return s.dir }

// FS reads the study's files, and none outside it.
func (s *Study) FS() fs.FS { return s.root.FS() }

// State returns the study as it was last saved.
func (s *Study) State() State {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.state
}

// update lets edit change a copy of the state and add to a change, and keeps both or neither.
// It calls saved, if that is not nil, before any other update can begin.
func (s *Study) update(c *change, edit func(next *State) error, saved func()) error {
	defer c.discard()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if err := s.catchUp(); err != nil {
		return &SaveError{Folder: s.dir, Cause: err, Pending: true}
	}
	next := s.state
	next.Variants = append([]Variant{}, next.Variants...)
	if err := edit(&next); err != nil {
		return c.failed(err)
	}
	if err := c.commit(); err != nil {
		return c.failed(err)
	}
	s.state = next
	if saved != nil {
		saved()
	}
	return nil
}

// catchUp finishes a change whose renames failed earlier.
func (s *Study) catchUp() error {
	found, err := s.finishJournal()
	if !found || err != nil {
		return err
	}
	state, err := readState(s.root.FS())
	if err != nil {
		return err
	}
	s.state = state
	clear(s.history)
	return nil
}

// putDocument counts a revision, and writes study.json.
func (c *change) putDocument(next *State) error {
	next.Revision++
	text, err := indented(next)
	if err != nil {
		return err
	}
	return c.putFile(documentName, text)
}
