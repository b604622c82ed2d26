package study

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"syscall"
)

const (
	savingFolder = ".saving"
	journalName  = savingFolder + "/journal.json"
)

// disk is the part of an os.Root that changes the folder. Tests make it fail at each step.
type disk interface {
	MkdirAll(name string, perm fs.FileMode) error
	OpenFile(name string, flag int, perm fs.FileMode) (*os.File, error)
	Rename(from, to string) error
	RemoveAll(name string) error
}

type rename struct {
	From string `json:"from"`
	To   string `json:"to"`
}

// A journal can be carried out any number of times, from any point at which it was left.
// A rename is done if its source is gone.
type journal struct {
	// Aside make room, and come first. As the source of one may exist again, it is also done
	// if its target exists, or if anything has been placed.
	Aside []rename `json:"aside"`
	Place []rename `json:"place"`
}

// A change collects new files, and the renames that will make them part of the study.
type change struct {
	study   *Study
	folder  string // its own, under savingFolder
	journal journal
	names   int  // given out so far
	made    bool // its journal is on the disk
}

func (s *Study) newChange() *change {
	return &change{study: s, folder: path.Join(savingFolder, rand.Text())}
}

func (c *change) newName() string {
	c.names++
	return path.Join(c.folder, strconv.Itoa(c.names))
}

// write makes a file that is on the disk, and not only in its cache, when write returns.
func (c *change) write(name string, content io.Reader) error {
	if err := c.study.disk.MkdirAll(path.Dir(name), 0o777); err != nil {
		return err
	}
	file, err := c.study.disk.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, content)
	if err == nil {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}

// putFile adds or replaces a file. There is no moment at which it is missing.
func (c *change) putFile(name string, data []byte) error {
	staged := c.newName()
	c.journal.Place = append(c.journal.Place, rename{staged, name})
	return c.write(staged, bytes.NewReader(data))
}

// stageFolder writes files into a new folder of the change, and returns that.
func (c *change) stageFolder(files []File) (string, error) {
	staged := c.newName()
	if err := c.study.disk.MkdirAll(staged, 0o777); err != nil {
		return "", err
	}
	for _, file := range files {
		if err := checkName(file.Name); err != nil {
			return "", err
		}
		if err := c.write(path.Join(staged, file.Name), bytes.NewReader(file.Data)); err != nil {
			return "", err
		}
	}
	return staged, nil
}

// moveAside moves a file or folder, if there is one, to a name that is free.
func (c *change) moveAside(from, to string) {
	c.journal.Aside = append(c.journal.Aside, rename{from, to})
}

func (c *change) remove(name string) { c.moveAside(name, c.newName()) }

// place moves a file or folder that exists to a name that is free, or that the change has moved aside.
func (c *change) place(from, to string) {
	c.journal.Place = append(c.journal.Place, rename{from, to})
}

// commit makes the change. The caller holds the study's mutex.
func (c *change) commit() error {
	text, err := json.Marshal(c.journal)
	if err != nil {
		return err
	}
	staged := c.newName()
	if err := c.write(staged, bytes.NewReader(text)); err != nil {
		return err
	}
	if err := c.study.disk.Rename(staged, journalName); err != nil {
		return err
	}
	c.made = true
	c.study.syncFolder(savingFolder)
	if err := c.study.carryOut(c.journal); err != nil {
		return err
	}
	c.made = false
	return nil
}

// discard removes what is left of a change, unless a journal still needs it.
func (c *change) discard() {
	if !c.made {
		_ = c.study.disk.RemoveAll(c.folder) // or else the next Open does
	}
}

func (s *Study) carryOut(j journal) error {
	isDone := func(r rename) bool { return !s.exists(r.From) }
	renames := j.Place
	if !slices.ContainsFunc(j.Place, isDone) {
		aside := slices.DeleteFunc(slices.Clone(j.Aside), func(r rename) bool { return s.exists(r.To) })
		renames = append(aside, j.Place...)
	}
	for _, r := range renames {
		if isDone(r) {
			continue
		}
		if err := s.disk.MkdirAll(path.Dir(r.To), 0o777); err != nil {
			return err
		}
		if err := s.disk.Rename(r.From, r.To); err != nil {
			return err
		}
	}
	for _, r := range renames {
		s.syncFolder(path.Dir(r.To))
	}
	return s.disk.RemoveAll(journalName)
}

// finishJournal carries out a change that was interrupted, and reports whether there was one.
func (s *Study) finishJournal() (bool, error) {
	text, err := s.root.ReadFile(journalName)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	var j journal
	if err := json.Unmarshal(text, &j); err != nil {
		return false, fmt.Errorf("%s: %w", journalName, err)
	}
	return true, s.carryOut(j)
}

// syncFolder guards renames against a power cut. Not every system can.
func (s *Study) syncFolder(name string) {
	folder, err := s.root.Open(name)
	if err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}

func (s *Study) exists(name string) bool {
	_, err := s.root.Lstat(name)
	return err == nil
}

// A SaveError says that the disk refused a change.
type SaveError struct {
	Folder string
	Cause  error
	// Pending says that the change is on the disk, and is finished by the next one or by Open.
	Pending bool
}

func (e *SaveError) Unwrap() error { return e.Cause }

func (e *SaveError) Error() string {
	cause := e.Cause.Error()
	errno, isErrno := errors.AsType[syscall.Errno](e.Cause)
	switch {
	case errors.Is(e.Cause, syscall.ENOSPC):
		cause = "the disk is full"
	case isErrno:
		cause = errno.Error() // without the name of a staged file
	}
	if e.Pending {
		return fmt.Sprintf("cannot finish saving in %s: %s. Nothing is lost. Make room, or close the program that has a file of the study open, and try again", e.Folder, cause)
	}
	return fmt.Sprintf("cannot save in %s: %s. The study is as it was before this change", e.Folder, cause)
}

// failed words an error of the disk, and leaves the refusals of this package as they are.
func (c *change) failed(err error) error {
	_, isRefusal := errors.AsType[Refusal](err)
	if err == nil || isRefusal {
		return err
	}
	return &SaveError{Folder: c.study.dir, Cause: err, Pending: c.made}
}
