package study

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Earlier is a study that was put aside.
type Earlier struct {
	ID       int    `json:"id"`
	Input    string `json:"input"`
	Variants int    `json:"variants"`
}

func (e Earlier) folder() string { return path.Join(earlierFolder, strconv.Itoa(e.ID)) }

func byID(a, b Earlier) int { return a.ID - b.ID }

// parts are what moves when a study is put aside or taken up again.
var parts = []string{inputFolder, variantsFolder, documentName}

// checkName allows the relative names that mean the same on every system.
func checkName(name string) error {
	const longest = 240
	isOdd := func(r rune) bool { return unicode.IsControl(r) || r == '\\' }
	if !fs.ValidPath(name) || name == "." || !filepath.IsLocal(name) || strings.ContainsFunc(name, isOdd) || len(name) > longest {
		return Refusal(fmt.Sprintf("%q cannot be the name of a file in a study; rename the file", name))
	}
	return nil
}

// checksumOf covers a file, or the names and contents of the files in a folder.
func checksumOf(folder fs.FS, top string) (string, error) {
	sum := sha256.New()
	err := fs.WalkDir(folder, top, func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		file, err := folder.Open(name)
		if err != nil {
			return err
		}
		defer file.Close()
		size, err := io.Copy(sum, file)
		_, _ = fmt.Fprintf(sum, "\n%s %d\n", strings.TrimPrefix(name, top), size)
		return err
	})
	return hex.EncodeToString(sum.Sum(nil)), err
}

// An Upload is an input on its way into the study. It ends with Start or Discard.
type Upload struct {
	change *change
	staged string
	names  []string
}

// NewUpload begins an input, and changes nothing yet.
func (s *Study) NewUpload() *Upload {
	c := s.newChange()
	return &Upload{change: c, staged: c.newName()}
}

// sourceError keeps an error of what is copied apart from one of the disk.
type sourceError struct {
	io.Reader
	err error
}

func (s *sourceError) Read(buffer []byte) (int, error) {
	n, err := s.Reader.Read(buffer)
	if err != io.EOF {
		s.err = err
	}
	return n, err
}

// Add adds a file. Several files make a folder. An error of content is returned as it is.
func (u *Upload) Add(name string, content io.Reader) error {
	if err := checkName(name); err != nil {
		return err
	}
	target := path.Join(u.staged, "files", name)
	if u.change.study.exists(target) {
		return Refusal(fmt.Sprintf("%q was given twice", name))
	}
	u.names = append(u.names, name)
	source := &sourceError{Reader: content}
	err := u.change.write(target, source)
	if source.err != nil {
		return source.err
	}
	return u.change.failed(err)
}

// IsEmpty reports whether no file was added.
func (u *Upload) IsEmpty() bool { return len(u.names) == 0 }

// top is the one file, or the folder that has them all. It is empty for loose files.
func (u *Upload) top() string {
	if u.IsEmpty() {
		return ""
	}
	top, _, _ := strings.Cut(u.names[0], "/")
	for _, name := range u.names[1:] {
		if !strings.HasPrefix(name, top+"/") {
			return ""
		}
	}
	return top
}

// Path is where the input lies for the time being, relative to the study.
func (u *Upload) Path() string { return path.Join(u.staged, "files", u.top()) }

// Discard drops an upload. It does nothing after Start.
func (u *Upload) Discard() { u.change.discard() }

func (u *Upload) input() (*Input, error) {
	if u.IsEmpty() {
		return nil, Refusal("no file was given")
	}
	checksum, err := checksumOf(u.change.study.FS(), u.Path())
	return &Input{Name: path.Base(u.Path()), Checksum: checksum}, err
}

// Start makes the upload the input of a new study with one variant. The present study is put aside.
func (u *Upload) Start(variantName string, work Work) error {
	c := u.change
	return c.study.update(c, func(next *State) error {
		input, err := u.input()
		if err != nil {
			return err
		}
		c.putAside(next)
		c.place(u.Path(), input.Path())
		next.Input = input
		next.Variants = []Variant{{ID: 1, Name: variantName}}
		return c.putWork(next, 0, work)
	}, func() { clear(c.study.history) })
}

// putAside moves the present study, if there is one, into a new folder under earlier/.
func (c *change) putAside(next *State) {
	if next.Input == nil {
		return
	}
	aside := Earlier{ID: 1, Input: next.Input.Name, Variants: len(next.Variants)}
	for c.study.exists(path.Join(aside.folder(), documentName)) || c.study.exists(path.Join(aside.folder(), inputFolder)) {
		aside.ID++
	}
	for _, part := range parts {
		c.moveAside(part, path.Join(aside.folder(), part))
	}
	next.Earlier = append(slices.Clone(next.Earlier), aside)
	slices.SortFunc(next.Earlier, byID)
}

// Reopen puts the present study aside, and takes up an earlier one.
func (s *Study) Reopen(id int) error {
	c := s.newChange()
	earlier := Earlier{ID: id}
	return s.update(c, func(next *State) error {
		folder, err := fs.Sub(s.FS(), earlier.folder())
		if err != nil {
			return err
		}
		state, err := readState(folder)
		if err != nil {
			return Refusal(fmt.Sprintf("%s cannot be opened: %v", earlier.folder(), err))
		}
		if state.Input == nil {
			return Refusal("there is no such earlier study")
		}
		c.putAside(next)
		for _, part := range []string{inputFolder, variantsFolder} {
			if from := path.Join(earlier.folder(), part); s.exists(from) {
				c.place(from, part)
			}
		}
		c.remove(path.Join(earlier.folder(), documentName))
		// No revision comes twice, so a tab that shows the other study cannot edit this one.
		next.Revision = max(next.Revision, state.Revision)
		for i := range state.Variants {
			state.Variants[i].Revision = next.Revision + 1
		}
		next.Input = state.Input
		next.Variants = state.Variants
		next.Earlier = slices.DeleteFunc(slices.Clone(next.Earlier), func(e Earlier) bool { return e.ID == id })
		return c.putDocument(next)
	}, func() {
		clear(s.history)
		_ = s.root.Remove(earlier.folder()) // it stays unless it is empty
	})
}

func readEarlier(folder fs.FS) []Earlier {
	var all []Earlier
	entries, _ := fs.ReadDir(folder, earlierFolder)
	for _, entry := range entries {
		id, err := strconv.Atoi(entry.Name())
		if err != nil {
			continue
		}
		state, err := readDocument(folder, path.Join(Earlier{ID: id}.folder(), documentName))
		if err == nil && state.Input != nil {
			all = append(all, Earlier{ID: id, Input: state.Input.Name, Variants: len(state.Variants)})
		}
	}
	slices.SortFunc(all, byID)
	return all
}
