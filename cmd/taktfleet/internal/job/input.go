package job

import (
	"context"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format"
)

// Input is a file or folder that serves many jobs, also at the same time. It is read
// again only for other settings of [Reading], or after it has changed on the disk.
type Input struct {
	path   string
	source format.Source
	given  *format.Input // in place of a path

	turn     chan struct{} // held while readings is used
	readings []reading     // the latest last
}

// reading is what one call of a reader gave. Jobs must not change it.
type reading struct {
	key    string
	period *format.Input
	day    *format.DayInput
}

// Open returns the input at a path, or standard input for "-". Nothing is read yet.
func Open(path string) *Input {
	return &Input{path: orStdin(path), source: format.Path(orStdin(path)), turn: make(chan struct{}, 1)}
}

// OpenIn returns the input of a name in a file system that does not change. No file
// outside that is read, not even one that a dataset's configuration includes.
func OpenIn(files fs.FS, name string) *Input {
	return &Input{path: name, source: format.InFS(files, name), turn: make(chan struct{}, 1)}
}

// Given returns an input that needs no reading, such as an example.
func Given(period *format.Input) *Input {
	in := Open("")
	in.given = period
	return in
}

// InMemory returns a zipped feed for a whole day, such as an example.
func InMemory(name string, feed []byte) *Input {
	in := Open(name)
	in.source = format.Bytes(name, feed)
	return in
}

// Close releases the feeds that were read. Their results can then no longer make files.
func (in *Input) Close() {
	in.turn <- struct{}{}
	defer func() { <-in.turn }()
	for _, r := range in.readings {
		if r.day != nil {
			r.day.Close()
		}
	}
	in.readings = nil
}

func (in *Input) readPeriod(ctx context.Context, settings Reading) (*format.Input, error) {
	if in.given != nil {
		return in.given, nil
	}
	r, err := in.once(ctx, "period", settings, func() (reading, error) {
		period, err := in.source.Read(ctx, settings.options())
		return reading{period: period}, err
	})
	return r.period, err
}

func (in *Input) readDay(ctx context.Context, settings Reading) (*format.DayInput, error) {
	read := in.source.ReadDay
	if settings.AllDates {
		read = in.source.ReadCalendar
	}
	r, err := in.once(ctx, "day", settings, func() (reading, error) {
		day, err := read(ctx, settings.options())
		return reading{day: day}, err
	})
	return r.day, err
}

// once calls read unless one of the last few readings was the same.
func (in *Input) once(ctx context.Context, what string, settings Reading, read func() (reading, error)) (reading, error) {
	select {
	case in.turn <- struct{}{}:
		defer func() { <-in.turn }()
	case <-ctx.Done():
		return reading{}, ctx.Err()
	}
	options, _ := json.Marshal(settings) // plain values cannot fail
	key := fmt.Sprint(what, string(options), stampOf(in.path), stampOf(settings.Demand), stampOf(settings.EmptyRuns), stampOf(settings.RunningTimes))
	known := slices.IndexFunc(in.readings, func(r reading) bool { return r.key == key })
	if known >= 0 {
		return in.readings[known], nil
	}
	r, err := read()
	if err != nil {
		return reading{}, err
	}
	r.key = key
	// A reading that is dropped may still serve a job, so its files are left to the garbage collector.
	const kept = 4
	in.readings = append(in.readings, r)
	in.readings = slices.Delete(in.readings, 0, max(len(in.readings)-kept, 0))
	return r, nil
}

// stampOf differs after a file has changed.
func stampOf(path string) string {
	info, err := os.Stat(path)
	if err != nil {
		return ""
	}
	return fmt.Sprint(info.Size(), info.ModTime())
}

// orStdin gives "-" its usual meaning, on systems that have a name for standard input.
func orStdin(path string) string {
	if path == "-" && runtime.GOOS != "windows" {
		return "/dev/stdin"
	}
	return path
}
