package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// The limits on what is opened.
const (
	MaxFileBytes     = 256 << 20 // a single file, which is held in memory
	MaxUnpackedBytes = 8 << 30   // all files in a zip file, which are streamed
)

// Place is an opened input: a folder, a zip file, or any other file.
type Place struct {
	Path string // as the user gave it
	// FS holds the files of a folder or a zip file (xlsx too), and is nil for
	// any other file.
	FS     fs.FS
	Zipped bool
	OnDisk bool   // it is a folder, and Path leads to it
	Data   []byte // the bytes of a file that is not a zip file, not yet decoded
	within fs.FS  // what holds a folder that is not on disk
	file   fs.File
	zip    *io.SectionReader
	// reopen is nil unless Close releases something that FS needs.
	reopen func() (*Place, error)
}

var errTooLarge = fmt.Errorf("the file is larger than the limit of %d MB", MaxFileBytes>>20)

// Open opens a folder, a file or a pipe on disk. Errors do not repeat the path.
func Open(name string) (*Place, error) {
	open := func() (fs.File, error) { return os.Open(name) }
	return openPlace(name, open, &Place{Path: name, FS: os.DirFS(name), OnDisk: true})
}

// OpenIn is Open for a name in a file system.
func OpenIn(files fs.FS, name string) (*Place, error) {
	if files == nil {
		return nil, fs.ErrNotExist
	}
	folder, err := fs.Sub(files, name)
	if err != nil {
		return nil, withoutPath(err)
	}
	open := func() (fs.File, error) { return files.Open(name) }
	return openPlace(name, open, &Place{Path: name, FS: folder, within: files})
}

// OpenFile opens a file of a folder.
func (p *Place) OpenFile(name string) (*Place, error) {
	if p.OnDisk {
		return Open(filepath.Join(p.Path, name))
	}
	return OpenIn(p.FS, name)
}

// Reopen returns the place anew, whether or not it has been closed.
func (p *Place) Reopen() (*Place, error) {
	if p.reopen != nil {
		return p.reopen()
	}
	again := *p
	return &again, nil
}

// Surroundings returns the widest file system that holds FS, and where FS lies in it.
func (p *Place) Surroundings() (files fs.FS, folder string) {
	if p.within != nil {
		return p.within, p.Path
	}
	return p.FS, "."
}

// openPlace returns asFolder if what it opens is one. Only a zip file that is streamed stays open.
func openPlace(name string, open func() (fs.File, error), asFolder *Place) (*Place, error) {
	file, err := open()
	if err != nil {
		return nil, withoutPath(err)
	}
	place, err := fromFile(name, file, asFolder)
	if err != nil || place.file == nil {
		_ = file.Close() // only read
		return place, withoutPath(err)
	}
	place.reopen = func() (*Place, error) { return openPlace(name, open, asFolder) }
	return place, nil
}

func fromFile(name string, file fs.File, asFolder *Place) (*Place, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.IsDir() {
		return asFolder, nil
	}
	if seekable, ok := file.(io.ReaderAt); ok && info.Mode().IsRegular() {
		var head [4]byte
		n, _ := seekable.ReadAt(head[:], 0) // a short file is no zip file
		if isZip(head[:n]) {
			place, err := fromZip(name, io.NewSectionReader(seekable, 0, info.Size()))
			if err == nil {
				place.file = file
			}
			return place, err
		}
		if info.Size() > MaxFileBytes {
			return nil, errTooLarge
		}
	}
	data, err := io.ReadAll(io.LimitReader(file, MaxFileBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > MaxFileBytes {
		return nil, errTooLarge
	}
	return FromBytes(name, data)
}

// FromBytes opens a file that is held in memory.
func FromBytes(name string, data []byte) (*Place, error) {
	if isZip(data) {
		return fromZip(name, io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))))
	}
	if len(data) > MaxFileBytes {
		return nil, errTooLarge
	}
	return &Place{Path: name, Data: data}, nil
}

func isZip(head []byte) bool {
	return bytes.HasPrefix(head, []byte("PK\x03\x04")) || bytes.HasPrefix(head, []byte("PK\x05\x06"))
}

func fromZip(name string, content *io.SectionReader) (*Place, error) {
	archive, err := table.OpenZip(content, content.Size(), MaxUnpackedBytes)
	if err != nil {
		return nil, err
	}
	return &Place{Path: name, FS: archive, Zipped: true, zip: content}, nil
}

func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

// Zip returns the packed bytes of a zip file, from their start.
func (p *Place) Zip() *io.SectionReader {
	return io.NewSectionReader(p.zip, 0, p.zip.Size())
}

// Close releases the file.
func (p *Place) Close() {
	if p.file != nil {
		_ = p.file.Close() // only read
	}
}

// Find returns the path in FS of the file of the given name, in any case. It
// looks at the top, and then inside a lone folder, as archivers like to add one.
func (p *Place) Find(name string) (found string, ok bool) {
	const deepest = 3
	folder := "."
	for depth := 0; p.FS != nil && depth <= deepest; depth++ {
		entries, _ := fs.ReadDir(p.FS, folder) // an unreadable folder holds nothing to find
		var folders []string
		for _, entry := range entries {
			switch entryName := entry.Name(); {
			case strings.EqualFold(entryName, name):
				return path.Join(folder, entryName), true
			case entry.IsDir() && entryName != "__MACOSX" && !strings.HasPrefix(entryName, "."):
				folders = append(folders, entryName)
			}
		}
		if len(folders) != 1 {
			break
		}
		folder = path.Join(folder, folders[0])
	}
	return "", false
}
