package format

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/gtfs"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/sheet"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/sheetout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/inspect"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// ErrNoFeed is the cause of ReadDay's error for an input of another format.
var ErrNoFeed = errors.New("this is not a GTFS feed, nor a sheet that lists the trips of a whole day")

// DayInput is a service day of a GTFS feed or of a sheet. It keeps the feed open, to write it
// back, until Close is called. Nothing in this package changes a DayInput, so one
// may serve many jobs at once.
type DayInput struct {
	Service *day.Service
	// Calendar is set by ReadCalendar. Service is then its first day.
	Calendar *day.Calendar
	// Notes say what was chosen, assumed or left out. Warnings say what looks wrong.
	Notes, Warnings []string
	// Notices are the notes and warnings as data.
	Notices []notice.Notice
	// Suspects are the times that look wrong. The warnings name the first few.
	Suspects []inspect.Suspect

	place *source.Place
	feed  *gtfs.Day
	sheet *sheet.Day
	// turnaroundFlag says that the options gave a turnaround, which replaces the default of the assumptions.
	turnaroundFlag bool
}

// ReadDay is [Source.ReadDay] for the feed at path.
func ReadDay(ctx context.Context, path string, options Options) (*DayInput, error) {
	return Path(path).ReadDay(ctx, options)
}

// ReadCalendar is [Source.ReadCalendar] for the feed at path.
func ReadCalendar(ctx context.Context, path string, options Options) (*DayInput, error) {
	return Path(path).ReadCalendar(ctx, options)
}

// IsFeed is [Source.IsFeed] for a path.
func IsFeed(path string) bool { return Path(path).IsFeed() }

// ReadDay reads every trip of one day from a GTFS feed. It uses the options
// Encoding, Turnaround (which may also be "10%" of the trip, or "today"), Fleets,
// Date, Routes, RouteTypes, Agencies, TerminalRadius, EmptySpeed, EmptyRuns and
// Files. It also reads a sheet that lists its trips, with Sheets, Columns and
// RunningTimes. Errors start with the source's name.
func (s Source) ReadDay(ctx context.Context, options Options) (*DayInput, error) {
	in, err := s.readDay(ctx, options, gtfs.ReadDay, readSheetDay)
	if err != nil {
		return nil, err
	}
	in.warnOfSuspects()
	return in, nil
}

// ReadCalendar is ReadDay for the trips of all dates, of which Options.Date comes first.
func (s Source) ReadCalendar(ctx context.Context, options Options) (*DayInput, error) {
	var calendar *day.Calendar
	in, err := s.readDay(ctx, options, func(ctx context.Context, place *source.Place, o source.Options) (feed *gtfs.Day, err error) {
		feed, calendar, err = gtfs.ReadCalendar(ctx, place, o)
		return feed, err
	}, func(context.Context, *source.Place, source.Options) (*DayInput, error) {
		return nil, notice.Errorf("only a GTFS feed has a calendar; choose a day of the sheet with %s", notice.Set("date"))
	})
	if err != nil {
		return nil, err
	}
	in.Calendar = calendar
	in.Service = calendar.On(calendar.Days[0])
	in.warnOfSuspects()
	return in, nil
}

// IsFeed reports whether the source is a GTFS feed. It does not open a pipe, which can be read only once.
func (s Source) IsFeed() bool {
	if !s.opensTwice() {
		return false
	}
	place, err := s.openFeed(true)
	if err != nil {
		return false
	}
	defer place.Close()
	return gtfs.Recognises(place)
}

func (s Source) opensTwice() bool {
	if !s.onDisk {
		return true
	}
	info, err := os.Stat(s.name)
	return err == nil && (info.IsDir() || info.Mode().IsRegular())
}

func (s Source) readDay(ctx context.Context, options Options,
	read func(context.Context, *source.Place, source.Options) (*gtfs.Day, error),
	readSheet func(context.Context, *source.Place, source.Options) (*DayInput, error),
) (*DayInput, error) {
	place, err := s.openFeed(false)
	if err != nil {
		return nil, notice.At(s.name, err)
	}
	if !gtfs.Recognises(place) {
		defer place.Close()
		if !isSheet(place) {
			return nil, notice.At(s.name, ErrNoFeed)
		}
		in, err := readSheet(ctx, place, source.Options(options))
		return in, notice.At(s.name, err)
	}
	feed, err := read(ctx, place, source.Options(options))
	if err != nil {
		place.Close()
		return nil, notice.At(s.name, err)
	}
	return &DayInput{
		Service: feed.Service, Notes: feed.Notes(), Warnings: feed.Warnings(), Notices: feed.Notices,
		place: place, feed: feed, turnaroundFlag: options.Turnaround != "",
	}, nil
}

// Close releases the feed.
func (in *DayInput) Close() {
	if in != nil && in.place != nil {
		in.place.Close()
	}
}

// Coverage says on which dates the blocks that WriteDay writes hold, unless that is all.
func (in *DayInput) Coverage() []string {
	return notice.Texts(notice.Note, in.CoverageNotices())
}

// CoverageNotices is Coverage as data.
func (in *DayInput) CoverageNotices() []notice.Notice {
	if in.IsSheet() {
		return in.sheet.Coverage()
	}
	if in == nil || in.feed == nil {
		return nil
	}
	return in.feed.Coverage()
}

// WriteDay returns gtfs.zip, blocks.csv and empty-runs.csv for a plan that package
// day made of the input's Service, or of its Calendar if it has one. The feed is
// the one that was read: only block_id and the times of shifted trips differ, and
// trips of frequencies.txt are written out. Any shifts are listed in changes.csv.
// Empty runs and depots are also written as supplement files of the Transit Operational Data Standard.
// A sheet comes back in place of the feed, as retimed.csv or with the ending that it had.
func WriteDay(ctx context.Context, in *DayInput, p *day.Plan, shifts []day.Shift) ([]File, error) {
	if in == nil || in.feed == nil && in.sheet == nil {
		return nil, errors.New("there is no feed to write: the input must come from ReadDay or ReadCalendar")
	}
	if err := checkDay(p, shifts); err != nil {
		return nil, err
	}
	if in.sheet != nil {
		return writeSheetDay(ctx, in.sheet, p, shifts)
	}
	feed, supplement, err := in.feed.Write(ctx, p)
	if err != nil {
		return nil, fmt.Errorf("writing the feed: %w", err)
	}
	files := []File{File(feed)}
	for _, file := range slices.Concat(sheetout.WriteDay(p, shifts), supplement) {
		files = append(files, File(file))
	}
	return files, nil
}

// checkDay refuses a plan or shifts that name what the plan's service lacks.
func checkDay(p *day.Plan, shifts []day.Shift) error {
	if p == nil || p.Service == nil {
		return errors.New("there is no plan to write")
	}
	s := p.Service
	for i, t := range s.Trips {
		if !has(s.Routes, t.Route) || !has(s.Fleets, s.Routes[t.Route].Fleet) || len(t.Calls) < 2 || !has(s.Stops, t.Origin(), t.Destination()) {
			return fmt.Errorf("trip %d names a route, fleet or stop that the plan's service lacks", i)
		}
	}
	for i, run := range p.Runs {
		if !has(p.Blocks, run.Block) || !has(s.Trips, run.After, run.Before) {
			return fmt.Errorf("empty run %d names a block or trip that the plan lacks", i)
		}
	}
	for i, shift := range shifts {
		if !has(s.Routes, shift.Route) || !has(s.Stops, shift.From, shift.To) {
			return fmt.Errorf("shift %d names a route or stop that the plan's service lacks", i)
		}
	}
	return nil
}

func has[T any](items []T, indices ...int) bool {
	return !slices.ContainsFunc(indices, func(i int) bool { return i < 0 || i >= len(items) })
}
