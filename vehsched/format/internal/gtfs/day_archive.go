package gtfs

import (
	"archive/zip"
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// copyFiles puts the feed's files at the top of the archive, as GTFS asks.
func (w *writeBack) copyFiles(archive *zip.Writer, edits map[string]fileEdit) error {
	place := w.feed.place
	trips, _ := place.Find(tripLayout.file)
	root := path.Dir(trips)
	packed := map[string]*zip.File{}
	if reader, zipped := place.FS.(*zip.Reader); zipped {
		for _, file := range reader.File {
			packed[file.Name] = file
		}
	}
	err := fs.WalkDir(place.FS, root, func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == root:
			return err
		case entry.IsDir() && (!place.Zipped || entry.Name() == "__MACOSX"):
			return fs.SkipDir // a folder's folders, such as earlier results, are no part of the feed
		case entry.IsDir() || !place.Zipped && !isFeedFile(place.FS, name):
			return nil
		}
		inFeed := strings.TrimPrefix(name, root+"/")
		edit, edited := edits[strings.ToLower(inFeed)]
		switch file := packed[name]; {
		case edited:
			err = pack(archive, inFeed, func(out io.Writer) error { return w.editFile(name, out, edit) })
		case file != nil:
			renamed := *file
			renamed.Name = inFeed
			err = archive.Copy(&renamed)
		default:
			err = pack(archive, inFeed, func(out io.Writer) error { return copyFile(out, place.FS, name) })
		}
		if err != nil {
			return fmt.Errorf("%s: %w", inFeed, err)
		}
		delete(edits, strings.ToLower(inFeed))
		return w.ctx.Err()
	})
	for _, name := range slices.Sorted(maps.Keys(edits)) {
		if whole := edits[name].whole; whole != nil && err == nil {
			err = pack(archive, name, func(out io.Writer) error {
				_, err := out.Write(whole)
				return err
			})
		}
	}
	return err
}

func isFeedFile(folder fs.FS, name string) bool {
	info, err := fs.Stat(folder, name)
	return err == nil && info.Mode().IsRegular() && !strings.HasPrefix(path.Base(name), ".") && path.Base(name) != "gtfs.zip"
}

func copyFile(out io.Writer, folder fs.FS, name string) error {
	file, err := folder.Open(name)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // only read
	_, err = io.Copy(out, file)
	return err
}

// editFile reads a file twice at once: as the cells that were read, and as bytes.
func (w *writeBack) editFile(name string, out io.Writer, edit fileEdit) error {
	var files [2]fs.File
	for i := range files {
		file, err := w.feed.place.FS.Open(name)
		if err != nil {
			return err
		}
		defer func() { _ = file.Close() }() // only read
		files[i] = file
	}
	rows, err := edit.layout.newReader(files[0], w.feed.options.Encoding)
	if err != nil {
		return err
	}
	buffered := bufio.NewReader(files[1])
	var raw io.Reader = buffered
	if head, _ := buffered.Peek(buffered.Size()); bytes.IndexByte(head, 0) >= 0 { // an error recurs when the rows are read
		if warning := path.Base(name) + " was in UTF-16 or UTF-32, and is now in UTF-8, as GTFS asks"; !slices.Contains(w.warnings, warning) {
			w.warnings = append(w.warnings, warning)
		}
		raw, err = table.Decode(buffered, "")
		if err != nil {
			return err
		}
	}
	e := newEditor(rows, raw, out)
	return errors.Join(edit.apply(e), e.out.Flush())
}
