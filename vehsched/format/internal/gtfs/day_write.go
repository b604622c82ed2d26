package gtfs

import (
	"archive/zip"
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	dayplan "github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// writeBack is the state of writing a plan into the feed that was read.
type writeBack struct {
	*Day
	ctx      context.Context
	planned  []dayplan.Trip
	blockOf  []string // by trip of the service
	warnings []string
}

// Write returns gtfs.zip: the feed that was read, with the plan's blocks and times.
// Trips of frequencies.txt are written out, as each departure has a block of its own.
func (d *Day) Write(ctx context.Context, p *dayplan.Plan) (source.File, error) {
	sameTrip := func(a, b dayplan.Trip) bool { return a.ID == b.ID }
	if p == nil || p.Service == nil || !slices.EqualFunc(p.Service.Trips, d.Service.Trips, sameTrip) {
		return source.File{}, errors.New("the plan is not for the trips that were read")
	}
	w := &writeBack{Day: d, ctx: ctx, planned: p.Service.Trips, blockOf: make([]string, len(d.trips))}
	for _, block := range p.Blocks {
		for _, trip := range block.Trips {
			if trip < 0 || trip >= len(w.blockOf) || !isPlain(block.ID) {
				return source.File{}, fmt.Errorf("block %q has an unknown trip, or an ID that needs quotes", block.ID)
			}
			w.blockOf[trip] = block.ID
		}
	}
	edits, err := w.edits()
	if err != nil {
		return source.File{}, err
	}
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	if err := errors.Join(w.copyFiles(archive, edits), archive.Close()); err != nil {
		return source.File{}, err
	}
	return source.File{Name: "gtfs.zip", Data: packed.Bytes(), Warnings: w.warnings}, nil
}

// isPlain reports whether a text is written alike in every code page, and needs no quotes.
func isPlain(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' || strings.ContainsRune(`",;|`, r) })
}

// edits returns how to change each file that must change, by its name.
func (w *writeBack) edits() (map[string]fileEdit, error) {
	edits, writtenOut := map[string]fileEdit{tripLayout.file: {tripLayout, w.editTrips}}, 0
	for i, t := range w.trips {
		if t.bands != nil {
			writtenOut, edits[frequencyLayout.file] = writtenOut+1, fileEdit{frequencyLayout, w.editFrequencies}
		}
		if w.move(i) != 0 || t.bands != nil {
			edits[callLayout.file] = fileEdit{callLayout, w.editCalls}
		}
		if id := w.planned[i].ID; id != t.id && w.otherTripIDs[id] {
			return nil, fmt.Errorf("trips.txt has a trip %q, the ID that a departure of frequencies.txt is to get; rename it", id)
		}
	}
	if writtenOut > 0 {
		w.warnings = append(w.warnings, fmt.Sprintf("%s of frequencies.txt became trips of their own, since each needs a block; "+
			"the first keeps the trip_id, and the others add their time as in %s073000", words.Count(writtenOut, "departure"), copyMark))
	}
	return edits, nil
}

// move returns the seconds from the times in stop_times.txt to those of a planned trip.
func (w *writeBack) move(trip int) int {
	return w.planned[trip].Departure - int(w.trips[trip].first().departure)
}

// copyFiles puts the feed's files at the top of the archive, as GTFS asks.
func (w *writeBack) copyFiles(archive *zip.Writer, edits map[string]fileEdit) error {
	place := w.feed.place
	trips, _ := place.Find(tripLayout.file)
	root, packed := path.Dir(trips), map[string]*zip.File{}
	if reader, zipped := place.FS.(*zip.Reader); zipped {
		for _, file := range reader.File {
			packed[file.Name] = file
		}
	}
	return fs.WalkDir(place.FS, root, func(name string, entry fs.DirEntry, err error) error {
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
		return w.ctx.Err()
	})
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
		w.warnings = append(w.warnings, path.Base(name)+" was in UTF-16 or UTF-32, and is now in UTF-8, as GTFS asks")
		if raw, err = table.Decode(buffered, ""); err != nil {
			return err
		}
	}
	e := newEditor(rows, raw, out)
	return errors.Join(edit.apply(e), e.out.Flush())
}
