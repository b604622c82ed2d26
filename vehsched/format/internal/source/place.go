package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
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
	Data   []byte // the bytes of a file that is not a zip file, not yet decoded
	file   *os.File
	zip    *io.SectionReader
}

// Open opens a folder, a file or a pipe. Errors do not repeat the path.
func Open(name string) (*Place, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, withoutPath(err)
	}
	place, err := openFile(name, file)
	if err != nil {
		_ = file.Close() // only read
		return nil, withoutPath(err)
	}
	place.file = file
	return place, nil
}

func openFile(name string, file *os.File) (*Place, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.IsDir() {
		return &Place{Path: name, FS: os.DirFS(name)}, nil
	}
	tooLarge := fmt.Errorf("the file is larger than the limit of %d MB", MaxFileBytes>>20)
	if info.Mode().IsRegular() {
		var head [4]byte
		if n, _ := file.ReadAt(head[:], 0); isZip(head[:n]) {
			return fromZip(name, io.NewSectionReader(file, 0, info.Size()))
		}
		if info.Size() > MaxFileBytes {
			return nil, tooLarge
		}
	}
	data, err := io.ReadAll(io.LimitReader(file, MaxFileBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > MaxFileBytes {
		return nil, tooLarge
	}
	return FromBytes(name, data)
}

// FromBytes opens a file that is held in memory.
func FromBytes(name string, data []byte) (*Place, error) {
	if isZip(data) {
		return fromZip(name, io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))))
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
