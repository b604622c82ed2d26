package format

import (
	"errors"
	"io/fs"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
)

// Source is an input that has not been read: a file, a zip file or a folder.
// Whether it is on disk, in memory or in an [fs.FS], the same limits hold.
type Source struct {
	name   string
	opener func() (*source.Place, error)
	onDisk bool
}

// Path returns the source at a path on disk.
func Path(path string) Source {
	return Source{name: path, onDisk: true, opener: func() (*source.Place, error) { return source.Open(path) }}
}

// Bytes returns the source that is a file or zip file in memory. The name is for
// messages. The data must not change while anything that was read from it is in use.
func Bytes(name string, data []byte) Source {
	return Source{name: name, opener: func() (*source.Place, error) { return source.FromBytes(name, data) }}
}

// InFS returns the source of a name in a file system, or all of it for ".".
func InFS(files fs.FS, name string) Source {
	return Source{name: name, opener: func() (*source.Place, error) { return source.OpenIn(files, name) }}
}

func (s Source) open() (*source.Place, error) {
	if s.opener == nil {
		return nil, errors.New("there is no input: a Source must come from Path, Bytes or InFS")
	}
	return s.opener()
}
