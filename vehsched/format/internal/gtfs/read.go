package gtfs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// The limits on a feed. The largest national feeds stay well below them.
const (
	maxRoutes       = 500_000
	maxStops        = 3_000_000
	maxTrips        = 10_000_000
	maxStopTimeRows = 500_000_000
	maxCalls        = 50_000_000 // the stop times of the day, which alone are held in memory
	maxRuns         = 5_000_000  // the departures of the day
)

var errLoneFile = errors.New("this is one file of a GTFS feed; give the folder or the zip file of the whole feed")

// feed is the state of one reading.
type feed struct {
	ctx     context.Context
	place   *source.Place
	options source.Options
	in      *source.Input
	// allDates keeps the trips of every date, as if they ran on the service day.
	allDates bool

	routes    map[string]*route
	stops     []stop
	stopIndex map[string]int32
	services  map[string]*service
	trips     []*trip
	tripIndex map[string]*trip
	transfers []transfer
	seenTrips map[string]bool // on any route and day
	standsFor []int32         // by stop, once they are joined

	// For the notes:
	repeats                                  map[string]int      // identical rows, by file
	conflicts                                map[string][]string // keys with differing rows, by file
	joined                                   map[int32][]int32   // the terminals that a stop stands for
	doubts                                   map[string][]string // the IDs of trips, by what looks wrong with them
	unlistedTrips                            map[string][]string // by the file that names them
	unknownColumns                           []string
	interpolated, onDemandRows, unnamedLinks int
}

// Recognises reports whether the place holds a feed, or enough of one that
// Read can say what is missing.
func Recognises(place *source.Place) bool {
	if place.FS == nil && place.IsJSON() {
		return false // and looking for a header in it is slow
	}
	return slices.ContainsFunc([]layout{callLayout, tripLayout, routeLayout}, func(l layout) bool {
		_, found := place.Find(l.file)
		return found || l.describes(place.Data)
	})
}

// Read makes a line plan, with today's timetable, of the trips that repeat in
// one period of one day.
func Read(ctx context.Context, place *source.Place, options source.Options) (*source.Input, error) {
	if place.FS == nil {
		return nil, errLoneFile
	}
	wanted, err := wantedWindow(options)
	if err != nil {
		return nil, err
	}
	radius, err := parseRadius(options.TerminalRadius)
	if err != nil {
		return nil, err
	}
	f := startReading(ctx, place, options)
	date, err := f.load(wanted)
	if err != nil {
		return nil, err
	}
	f.in.Feed.Date = date.String()
	whole, err := f.wholeDay(date)
	if err != nil {
		return nil, err
	}
	blocks, aboutBlocks := whole.publishedBlocks()
	f.in.Feed.RouteNames = f.routeNames()
	f.in.Feed.Day, f.in.Feed.Published.Max = whole.Service, blocks.vehicles
	if !f.useAttached(wanted) {
		f.joinStops(radius)
		if err := f.derive(date, wanted, blocks); err != nil {
			return nil, err
		}
	}
	if aboutBlocks != "" {
		f.in.Notef("%s", aboutBlocks)
	}
	for _, n := range whole.Notices {
		if n.Level == notice.Warning {
			f.in.Add(n)
		}
	}
	f.in.Feed.Timetable = f.in.Timetable
	return f.in, nil
}

// joinStops moves every call to its station, and then to the terminal that stands for that.
func (f *feed) joinStops(radius float64) {
	f.standsFor = f.stations()
	f.moveCalls(f.standsFor)
	terminals := f.joinTerminals(radius)
	f.moveCalls(terminals)
	for i, station := range f.standsFor {
		f.standsFor[i] = terminals[station]
	}
}

func startReading(ctx context.Context, place *source.Place, options source.Options) *feed {
	return &feed{
		ctx: ctx, place: place, options: options,
		in:     &source.Input{Feed: newOrigin()},
		routes: map[string]*route{}, stopIndex: map[string]int32{}, services: map[string]*service{}, tripIndex: map[string]*trip{},
		repeats: map[string]int{}, conflicts: map[string][]string{}, joined: map[int32][]int32{},
		seenTrips: map[string]bool{}, unlistedTrips: map[string][]string{}, doubts: map[string][]string{},
	}
}

// load reads the trips of the service day.
func (f *feed) load(wanted window) (day, error) {
	for _, read := range []func() error{f.readRoutes, f.readStops, f.readTrips, f.readCalendar} {
		if err := read(); err != nil {
			return 0, err
		}
	}
	date, err := f.serviceDay(wanted.inNight())
	if err != nil {
		return 0, err
	}
	f.keepDays(date, wanted.days())
	if err := f.readFrequencies(); err != nil {
		return 0, err
	}
	if err := f.readCalls(); err != nil {
		return 0, err
	}
	if err := f.mendTrips(); err != nil {
		return 0, err
	}
	return date, cmp.Or(f.readTransfers(), f.ctx.Err())
}

func (f *feed) derive(date day, wanted window, blocks publishedBlocks) error {
	if !wanted.daily() {
		f.findNumberedRoutes()
	}
	service, err := f.departures(wanted.daily())
	if err != nil {
		return err
	}
	chains, w, err := service.choose(f.ctx, wanted)
	if err != nil {
		return err
	}
	e, err := chains.take(w)
	if err != nil {
		return err
	}
	if len(e.kept) == 0 {
		return nothingRepeats(date, wanted)
	}
	f.noteWindow(date, e)
	f.noteRows(service.duplicates)
	if e.daily() {
		f.keepWithinEvents(e)
	}
	f.countMinutes()
	if err := f.build(e, blocks); err != nil {
		return err
	}
	if f.turnaroundVaries() {
		f.in.Options.Turnaround, f.in.Marks.TurnaroundGiven = "", !f.in.Feed.Day.Turnaround.Today
	}
	f.in.LinePlan.Name, f.in.Balance = f.name(e.kept, date), true
	f.in.Feed.Published.Min, f.in.Feed.Published.Max = blocks.vehiclesFor(e)
	if !e.daily() {
		f.in.Feed.Window = clock.Format(e.from) + " to " + clock.Format(e.from+e.period)
	}
	return nil
}

// keepWithinEvents cuts the trips of a day that is too large for a line plan
// down to their ends, which alone decide its fleet.
func (f *feed) keepWithinEvents(e *excerpt) {
	events := 0
	for _, s := range e.kept {
		events += 2 * (len(s.trip.calls) - 1)
	}
	if ofEmptyRuns := 2 * len(e.kept); events+ofEmptyRuns <= lineplan.MaxEvents {
		return
	}
	for _, t := range f.trips {
		t.calls, t.unjoined = []call{t.first(), t.last()}, nil
	}
	f.in.Warnf("the day has %d departures and arrivals, too many for a line plan, so each trip has only its first and last stop", events)
}

func (f *feed) name(kept []series, date day) string {
	var agencies []string
	for _, r := range kept {
		if name := r.trip.route.AgencyName; name != "" {
			agencies = append(agencies, name)
		}
	}
	if slices.Sort(agencies); agencies == nil {
		return date.String()
	}
	return words.List(slices.Compact(agencies), 1) + ", " + date.String()
}

func nothingRepeats(date day, wanted window) error {
	text := "no trip of " + date.String()
	if wanted.from != noTime {
		text += " in the period from " + clock.Format(wanted.from)
	}
	if wanted.period != noTime {
		text += fmt.Sprintf(" repeats after %d minutes", wanted.period/minute)
	} else {
		text += " repeats after any usual period from 60 to 180 minutes"
	}
	if wanted.inNight() {
		return notice.Errorf("%s; for the night after that day, give %s", text, notice.Set("from", clock.Format(wanted.from+wholeDay)))
	}
	return notice.Errorf("%s; try another %s, %s or %s, or %s for all trips of the day",
		text, notice.Set("date"), notice.Set("from"), notice.Set("period"), notice.Set("period", "24h"))
}
