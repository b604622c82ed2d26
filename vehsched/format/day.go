package format

import (
	"context"
	"errors"
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/gtfs"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
)

// ErrNoFeed is the cause of ReadDay's error for an input of another format.
var ErrNoFeed = errors.New("this is not a GTFS feed, which alone has the trips of a whole day")

// DayInput is a service day of a GTFS feed. It keeps the feed open, to write it
// back, until Close is called.
type DayInput struct {
	Service *day.Service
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

func readDay(ctx context.Context, path string, options Options,
	read func(context.Context, *source.Place, source.Options) (*gtfs.Day, error),
) (*DayInput, error) {
	place, err := source.Open(path)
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
