package format

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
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
			return nil, errors.New("this folder holds a plan and no line plan, as its run was cut short or found none; " +
				"give that run's input, and the folder to --start")
		}
		return nil, unrecognised(place)
	}
	input, err := read(ctx, filepath.Join(place.Path, name), options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	input.Notes = slices.Insert(input.Notes, 0, fmt.Sprintf("Of this folder of results, %s was read; name another of its files to read that.", name))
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

// feedOfResults returns the feed in a folder that taktfleet wrote, and any other path as it is.
// With alone, the folder must hold nothing that Read would prefer.
func feedOfResults(path string, alone bool) string {
	const feed = "gtfs.zip"
	folder := os.DirFS(path)
	has := func(name string) bool {
		_, err := fs.Stat(folder, name)
		return err == nil
	}
	if has(feed) && !has("stop_times.txt") && (!alone || resultFileIn(folder) == feed) {
		return filepath.Join(path, feed)
	}
	return path
}
