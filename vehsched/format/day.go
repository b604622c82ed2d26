package format

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/gtfs"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/sheet"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
)

// ErrNoFeed is the cause of ReadDay's error for an input of another format.
var ErrNoFeed = errors.New("this is not a GTFS feed, which alone has the trips of a whole day")

// DayInput is a service day of a GTFS feed. It keeps the feed open, to write it
// back, until Close is called.
type DayInput struct {
	Service *day.Service
	// Calendar is set by ReadCalendar. Service is then its first day.
	Calendar *day.Calendar
	// Notes say what was chosen, assumed or left out. Warnings say what looks wrong.
	Notes, Warnings []string

	place *source.Place
	feed  *gtfs.Day
}

// ReadDay reads every trip of one day from the GTFS feed at path. It uses the
// options Encoding, Turnaround (which may also be "10%" of the trip, or "today"),
// Fleets, Date, Routes, RouteTypes, Agencies, TerminalRadius, EmptySpeed and
// EmptyRuns. Errors start with path.
func ReadDay(ctx context.Context, path string, options Options) (*DayInput, error) {
	return readDay(ctx, path, options, gtfs.ReadDay)
}

// ReadCalendar is ReadDay for the trips of all dates, of which Options.Date comes first.
func ReadCalendar(ctx context.Context, path string, options Options) (*DayInput, error) {
	var calendar *day.Calendar
	in, err := readDay(ctx, path, options, func(ctx context.Context, place *source.Place, o source.Options) (feed *gtfs.Day, err error) {
		feed, calendar, err = gtfs.ReadCalendar(ctx, place, o)
		return feed, err
	})
	if err == nil {
		in.Calendar, in.Service = calendar, calendar.On(calendar.Days[0])
	}
	return in, err
}

// IsFeed reports whether path is a GTFS feed. It does not open a pipe, which can be read only once.
func IsFeed(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.IsDir() && !info.Mode().IsRegular() {
		return false
	}
	place, err := source.Open(feedOfResults(path, true))
	if err != nil {
		return false
	}
	defer place.Close()
	return gtfs.Recognises(place)
}

func readDay(ctx context.Context, path string, options Options,
	read func(context.Context, *source.Place, source.Options) (*gtfs.Day, error),
) (*DayInput, error) {
	place, err := source.Open(feedOfResults(path, false))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	var feed *gtfs.Day
	if err = ErrNoFeed; gtfs.Recognises(place) {
		feed, err = read(ctx, place, source.Options(options))
	}
	if err != nil {
		place.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &DayInput{Service: feed.Service, Notes: feed.Notes, Warnings: feed.Warnings, place: place, feed: feed}, nil
}

// Close releases the feed.
func (in *DayInput) Close() {
	if in.place != nil {
		in.place.Close()
	}
}

// Coverage says on which dates the blocks that WriteDay writes hold, unless that is all.
func (in *DayInput) Coverage() []string {
	if in.feed == nil {
		return nil
	}
	return in.feed.Coverage()
}

// WriteDay returns gtfs.zip, blocks.csv and empty-runs.csv for a plan that package
// day made of the input's Service, or of its Calendar if it has one. The feed is
// the one that was read: only block_id and the times of shifted trips differ, and
// trips of frequencies.txt are written out. Any shifts are listed in changes.csv.
func WriteDay(ctx context.Context, in *DayInput, p *day.Plan, shifts []day.Shift) ([]File, error) {
	if in == nil || in.feed == nil {
		return nil, errors.New("there is no feed to write: the input must come from ReadDay or ReadCalendar")
	}
	feed, err := in.feed.Write(ctx, p)
	if err != nil {
		return nil, fmt.Errorf("writing the feed: %w", err)
	}
	files := []File{File(feed)}
	for _, file := range sheet.WriteDay(p, shifts) {
		files = append(files, File(file))
	}
	return files, nil
}
