package format

import (
	"context"
	"io/fs"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// resultFiles are those that a folder of results can be read from. The sheets come
// first, as they hold the line plan as it was solved, and the result's times.
var resultFiles = []string{"lineplan.csv", "lineplan.tsv", "plan.xlsx", "lineplan.xlsx", "netzgrafik.json", "gtfs.zip", "lineplan.json"}

// readResults reads a folder that taktfleet wrote, and explains any other place of no known format.
func readResults(ctx context.Context, place *source.Place, options source.Options) (*Input, error) {
	if place.FS == nil || place.Zipped {
		return nil, unrecognised(place)
	}
	name := resultFileIn(place.FS)
	if name == "" {
		if _, err := fs.Stat(place.FS, "plan.json"); err == nil {
			return nil, notice.Errorf("this folder holds a plan and no line plan, as its run was cut short or found none; "+
				"give that run's input, and the folder to %s", notice.Set("start"))
		}
		return nil, unrecognised(place)
	}
	input, err := read(ctx, func() (*source.Place, error) { return place.OpenFile(name) }, options)
	if err != nil {
		return nil, notice.At(name, err)
	}
	note := notice.Notef("Of this folder of results, %s was read; name another of its files to read that.", name)
	input.Notices = slices.Insert(input.Notices, 0, note)
	input.Notes = slices.Insert(input.Notes, 0, note.String())
	return input, nil
}

// resultFileIn prefers a file that is clearly newer than the others: it was edited, or they are left from an earlier run.
func resultFileIn(folder fs.FS) (name string) {
	const longestWrite = 20 * time.Second
	var written time.Time
	for _, candidate := range resultFiles {
		if info, err := fs.Stat(folder, candidate); err == nil && (name == "" || info.ModTime().Sub(written) > longestWrite) {
			name, written = candidate, info.ModTime()
		}
	}
	return name
}

// openFeed opens the feed in a folder that taktfleet wrote, and any other source as it is.
// With alone, the folder must hold nothing that Read would prefer.
func (s Source) openFeed(alone bool) (*source.Place, error) {
	const feed = "gtfs.zip"
	place, err := s.open()
	if err != nil || place.FS == nil || place.Zipped {
		return place, err
	}
	has := func(name string) bool {
		_, err := fs.Stat(place.FS, name)
		return err == nil
	}
	if !has(feed) || has("stop_times.txt") || alone && resultFileIn(place.FS) != feed {
		return place, nil
	}
	defer place.Close()
	return place.OpenFile(feed)
}
