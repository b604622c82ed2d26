package ean

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// Folder is a dataset's files. What they have to say goes to Input.
type Folder struct {
	*source.Input
	Given    []byte // a timetable to read in place of the folder's, or nil
	encoding string
	open     func(name string) (io.ReadCloser, error)
	entries  func(folder string) ([]fs.DirEntry, error) // nil for files in memory
}

// NewFolder returns the files below root in a folder or zip file. A name may
// lead out of a folder, as LinTim's include of its global settings does.
func NewFolder(place *source.Place, root, encoding string) *Folder {
	folder := &Folder{Input: &source.Input{}, encoding: encoding}
	if !place.OnDisk {
		files, top := place.Surroundings()
		root = path.Join(top, root)
		folder.open = func(name string) (io.ReadCloser, error) {
			if name = path.Join(root, name); !fs.ValidPath(name) {
				return nil, fs.ErrNotExist
			}
			return openRegular(files, name)
		}
		folder.entries = func(name string) ([]fs.DirEntry, error) { return fs.ReadDir(files, path.Join(root, name)) }
		return folder
	}
	onDisk := func(name string) string {
		if name = filepath.FromSlash(name); filepath.IsAbs(name) {
			return name
		}
		return filepath.Join(place.Path, root, name)
	}
	folder.open = func(name string) (io.ReadCloser, error) {
		name = onDisk(name)
		return openRegular(os.DirFS(filepath.Dir(name)), filepath.Base(name))
	}
	folder.entries = func(name string) ([]fs.DirEntry, error) { return os.ReadDir(onDisk(name)) }
	return folder
}

// list returns the paths of the files in a folder.
func (f *Folder) list(folder string) (names []string) {
	if f.entries == nil {
		return nil
	}
	entries, _ := f.entries(folder) // an unreadable folder holds nothing to find
	for _, entry := range entries {
		if !entry.IsDir() {
			names = append(names, path.Join(folder, entry.Name()))
		}
	}
	return names
}

// FolderOf returns a folder of files that are held in memory.
func FolderOf(files []source.File, encoding string) *Folder {
	return &Folder{Input: &source.Input{}, encoding: encoding, open: func(name string) (io.ReadCloser, error) {
		index := slices.IndexFunc(files, func(file source.File) bool { return file.Name == name })
		if index < 0 {
			return nil, fs.ErrNotExist
		}
		return io.NopCloser(bytes.NewReader(files[index].Data)), nil
	}}
}

// openRegular looks before it opens, since opening a pipe would block.
func openRegular(files fs.FS, name string) (io.ReadCloser, error) {
	info, err := fs.Stat(files, name)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("this is not a plain file")
	case info.Size() > source.MaxFileBytes:
		return nil, fmt.Errorf("the file is larger than the limit of %d MB", source.MaxFileBytes>>20)
	}
	return files.Open(name)
}

func (f *Folder) openNamed(name string) (io.ReadCloser, error) {
	file, err := f.open(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is missing", name)
	} else if err != nil {
		return nil, inFile(name, err)
	}
	return file, nil
}

// Has reports whether the file is there, even if it cannot be read.
func (f *Folder) Has(name string) bool {
	file, err := f.open(name)
	if err == nil {
		_ = file.Close() // only read
	}
	return !errors.Is(err, fs.ErrNotExist)
}

// Text returns a whole file, decoded.
func (f *Folder) Text(name string) ([]byte, error) {
	file, err := f.openNamed(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // only read
	text, err := table.Decode(file, f.encoding)
	if err != nil {
		return nil, inFile(name, err)
	}
	return io.ReadAll(text)
}

// Keep adds a file to the Dataset under its usual name, if it is there.
func (f *Folder) Keep(name, usual string) {
	if name == "" || !f.Has(name) {
		return
	}
	if text, err := f.Text(name); err == nil {
		f.Dataset.Files = append(f.Dataset.Files, source.File{Name: usual, Data: text})
	} else {
		f.Warnf("%v, so it will not be written back", err)
	}
}

// rows visits the rows of a file. LinTim's own always have semicolons, and a
// spreadsheet may have saved the others its own way.
func (f *Folder) rows(ctx context.Context, name string, visit func(table.Row) error) error {
	delimiter := byte(';')
	if name == "" || strings.EqualFold(path.Ext(name), ".csv") {
		delimiter = 0
	}
	file, err := f.openNamed(name)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // only read
	reader, err := table.NewReader(file, table.Options{Encoding: f.encoding, Delimiter: delimiter, Comments: true})
	for err == nil {
		var row table.Row
		if row, err = reader.Next(); err == nil {
			if err := errors.Join(ctx.Err(), visit(row)); err != nil {
				return err
			}
		}
	}
	if !errors.Is(err, io.EOF) {
		return inFile(name, err)
	}
	if warning := reader.Warning(); warning != "" {
		f.WarnAt(name, "%s", warning)
	}
	return nil
}

// inFile names the file in an error. A lone file has no name, as its caller names it.
func inFile(name string, err error) error {
	return notice.At(name, err)
}
