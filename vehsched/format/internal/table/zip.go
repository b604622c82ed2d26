package table

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
)

// MaxZipEntries limits the number of files in a zip file.
const MaxZipEntries = 10_000

// OpenZip opens a zip file that unpacks to at most limit bytes. The sizes that
// it declares can be trusted, since archive/zip fails a read that exceeds them.
// The result is an fs.FS, and nothing is unpacked to disk.
func OpenZip(r io.ReaderAt, size, limit int64) (*zip.Reader, error) {
	archive, err := zip.NewReader(r, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("the zip file is damaged or incomplete: %w", err)
	}
	if len(archive.File) > MaxZipEntries {
		return nil, fmt.Errorf("the zip file holds %d files, and the limit is %d", len(archive.File), MaxZipEntries)
	}
	const encrypted = 1
	room := uint64(limit)
	for _, file := range archive.File {
		if file.Flags&encrypted != 0 {
			return nil, errors.New("the zip file is protected by a password; unpack it first")
		}
		if file.UncompressedSize64 > room {
			return nil, fmt.Errorf("the zip file unpacks to more than the limit of %d MB", limit>>20)
		}
		room -= file.UncompressedSize64
	}
	return archive, nil
}
