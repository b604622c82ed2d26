package sheet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// ErrNoDay is the cause of ReadDay's error for a sheet that describes lines or one period.
var ErrNoDay = errors.New("the sheet does not list every trip with its time of day")

// Day is the trips that a sheet lists for one day, with what it takes to write them back.
type Day struct {
	source.Log
	Service *day.Service
	// Whole says that the trips are meant as a day, rather than as a sample of a period.
	Whole bool

	file    *layout.File
	data    []byte
	options source.Options
	ways    []*way // by trip of the service
	idle    []*way // in which a vehicle stands or runs empty today
}

// dayReader makes a service of the rows of timetables. It counts in seconds.
type dayReader struct {
	*grouping
	service      *day.Service
	listed, idle []*way // as in Day
	whole        bool
	stopAt       map[string]int
	fleetAt      map[string]int
	ids          source.Names
}

// ReadDay reads every trip that a sheet lists for one day.
func ReadDay(ctx context.Context, place *source.Place, options source.Options) (*Day, error) {
	f, err := layout.Open(ctx, place, options)
	if err != nil {
		return nil, err
	}
	if err := f.Arrange(ctx, options); err != nil {
		return nil, err
	}
	d, err := wholeDay(ctx, f, options)
	if err != nil {
		return nil, err
	}
	d.Add(f.Notices...)
	d.data, err = bytesOf(place)
	return d, err
}

func wholeDay(ctx context.Context, f *layout.File, options source.Options) (*Day, error) {
	if f.Ours || !f.Has(layout.TimetableKind) {
		return nil, ErrNoDay
	}
	r := newReader(ctx, f, options)
	r.unit = time.Second
	r.LinePlan.Period = clock.Hour
	r.readStops()
	d := &dayReader{
		grouping: r.groupRows(),
		service:  &day.Service{Date: f.Day},
		stopAt:   map[string]int{}, fleetAt: map[string]int{}, ids: source.Names{},
	}
	for _, step := range []func() error{d.checkIsDay, d.addTrips, d.addRules, d.addEmptyRuns} {
		if err := cmp.Or(r.err, ctx.Err()); err != nil {
			return nil, err
		}
		if err := step(); err != nil {
			return nil, cmp.Or(r.err, err)
		}
	}
	s := d.service
	s.Name = r.setting(field.Name).Text(field.Name)
	read := &Day{Service: s, Whole: d.whole, file: f, options: options, ways: d.listed, idle: d.idle}
	read.Notef("read %s on %s from the sheet", words.Count(len(s.Trips), "trip"), words.Count(len(s.Routes), "line"))
	d.warnOfSlips()
	read.Add(r.Notices...)
	return read, r.err
}

func (d *dayReader) warnOfSlips() {
	s := d.service
	var terminals []string
	for _, trip := range s.Trips {
		terminals = append(terminals, s.Stops[trip.Origin()].ID, s.Stops[trip.Destination()].ID)
	}
	d.warnOfNear("stops", terminals, func(a, b string) bool { return max(d.stopAt[a], d.stopAt[b]) >= len(d.LinePlan.Stops) })
	if d.badLengthAt != "" {
		d.Warnf("lengths that are no number were left out, such as that in %s", d.badLengthAt)
	}
}

// checkIsDay refuses a sheet in which some trips stand for others, or are not listed at all.
func (d *dayReader) checkIsDay() error {
	all := d.allSeries()
	first, last := clock.Day, 0
	for _, s := range all {
		first = min(first, s.trips[0].at)
		last = max(last, s.trips[len(s.trips)-1].at)
	}
	hasBlocks := slices.ContainsFunc(d.blocks, func(b *layout.Block) bool { return b.Kind == layout.TimetableKind && b.Has(field.Block) })
	if last < 2*clock.Hour && !hasBlocks {
		return ErrNoDay
	}
	several := slices.ContainsFunc(all, func(s *series) bool { return s.span() >= clock.Hour })
	for _, line := range d.lines {
		trips := len(line.trips[forward]) + len(line.trips[backward])
		if trips == 0 && !d.file.OtherDays || trips > 0 && !several && line.saysHowOften() {
			return fmt.Errorf("%w, such as those of line %q", ErrNoDay, line.id)
		}
	}
	periodic := d.setting(field.Period).Text(field.Period) != ""
	for _, b := range d.blocks {
		if b.Kind == layout.TracksKind || slices.Contains(layout.RequirementKinds, b.Kind) {
			periodic = true
			d.Warnf("%s: the table of %s is for a period, and has no bearing on a whole day", b.Place(b.Header.Line), b.Kind.Name)
		}
	}
	irregular := several && !steady(all, clock.Hour) && !steady(all, 2*clock.Hour)
	d.whole = !periodic && (hasBlocks || irregular || last-first > int(longestChosenPeriod/time.Second))
	d.LinePlan.Period = 0 // no time goes round a clock face
	return nil
}

func (d *dayReader) addTrips() error {
	s := d.service
	for _, stop := range d.LinePlan.Stops {
		added := &s.Stops[d.stop(stop.ID)]
		added.Name = cmp.Or(stop.Name, stop.ID)
		if stop.Lat != nil && stop.Lon != nil {
			added.Lat = *stop.Lat
			added.Lon = *stop.Lon
			added.Placed = true
		}
	}
	for _, at := range d.file.IdleRows {
		d.idle = append(d.idle, &way{rows: layout.CallsOf([]layout.Row{at})})
	}
	var ids []string
	for _, line := range d.lines {
		ids = append(ids, line.id)
		if trips := slices.Concat(line.trips[:]...); len(trips) > 0 && (len(d.options.Routes) == 0 || slices.ContainsFunc(d.options.Routes, layout.IsNamed(line.id))) {
			d.addLine(line, trips)
		}
	}
	for _, name := range d.options.Routes {
		if !slices.ContainsFunc(ids, layout.IsNamed(name)) {
			return notice.Errorf("%s: there is no line %q among %s", notice.Set("route"), name, layout.Quoted(ids))
		}
	}
	if len(s.Trips) == 0 {
		return errors.New("the sheet has no trip with passengers")
	}
	d.continuePastMidnight()
	return nil
}

func (d *dayReader) stop(id string) int {
	if _, known := d.stopAt[id]; !known {
		index := len(d.service.Stops)
		d.stopAt[id] = index
		d.service.Stops = append(d.service.Stops, day.Stop{ID: id, Name: id, Station: index, Terminal: index})
	}
	return d.stopAt[id]
}

// route returns the route of a line's trips in a fleet. A line with two fleets is two routes.
func (d *dayReader) route(line *lineRows, fleet string, known map[string]int) int {
	s := d.service
	switch d.options.Fleets {
	case "route":
		fleet = line.id
	case "one":
		fleet = ""
	}
	if _, has := d.fleetAt[fleet]; !has {
		d.fleetAt[fleet] = len(s.Fleets)
		s.Fleets = append(s.Fleets, day.Fleet{Name: fleet})
	}
	if _, has := known[fleet]; !has {
		id := line.id
		if len(known) > 0 {
			id += " (" + fleet + ")"
		}
		known[fleet] = len(s.Routes)
		s.Routes = append(s.Routes, day.Route{ID: id, Name: id, Fleet: d.fleetAt[fleet]})
	}
	return known[fleet]
}

func (d *dayReader) addLine(line *lineRows, trips []*way) {
	routes := map[string]int{}
	described := slices.DeleteFunc(slices.Clone(line.rows), func(at layout.Row) bool { return at.Kind == layout.TimetableKind })
	// What a trip leaves unsaid is as another table says of the line, or as its first trip does.
	general := map[field.Role]layout.Row{}
	for _, f := range []field.Role{field.Fleet, field.Turnaround} {
		general[f] = stating(slices.Concat(described, line.rows), f)
	}
	stated := func(w *way, f field.Role) layout.Row { return stating(append(slices.Clone(w.rows), general[f]), f) }
	for _, w := range trips {
		if len(w.rows) < 2 {
			d.fail(w.rows[0], field.Stop, "the trip has only this call, and needs at least 2")
			return
		}
		if d.yes(stating(w.rows, field.Empty), field.Empty) {
			d.idle = append(d.idle, w)
			continue
		}
		trip := d.tripOf(line, w)
		if d.err != nil {
			return
		}
		trip.Route = d.route(line, stated(w, field.Fleet).Text(field.Fleet), routes)
		trip.Turnaround = d.turnaround(trip, d.turn(stated(w, field.Turnaround)))
		d.service.Trips = append(d.service.Trips, trip)
		d.listed = append(d.listed, w)
	}
}

// stating returns the first row that has a value for a field, or else the first.
func stating(rows []layout.Row, f field.Role) layout.Row {
	return rows[max(slices.IndexFunc(rows, func(at layout.Row) bool { return !table.Blank(at.Text(f)) }), 0)]
}

// tripOf takes the longest of a range of running times, as a vehicle may need that.
func (d *dayReader) tripOf(line *lineRows, w *way) day.Trip {
	calls := make([]lineplan.Call, len(w.rows))
	km := 0.0
	for i, at := range w.rows[1:] {
		call := &calls[i+1]
		call.Dwell = d.bounds(at, field.Dwell, field.DwellMax)
		call.Run = d.bounds(at, field.Run, field.RunMax)
		if call.Run != nil && call.Run.Min < call.Run.Max && !layout.HasTime(at) {
			d.noteOnce("Where a trip has no arrival, it takes the longest of its running times.")
			call.Run.Min = call.Run.Max
		}
		if length := d.km(at); length != nil {
			km += *length
		}
	}
	times := (&timing{reader: d.reader}).tripTimes(w.rows, calls)
	if d.err != nil {
		return day.Trip{}
	}
	first := w.rows[0]
	trip := day.Trip{Departure: times[0], Km: km}
	if block := stating(w.rows, field.Block).Text(field.Block); !table.Blank(block) {
		trip.Block = block
	}
	if c := first.Columns[field.Repetition]; c != nil {
		trip.ID = first.Cell(c.Index)
	}
	trip.ID = d.ids.Take(cmp.Or(trip.ID, fmt.Sprintf("%s %s %s", line.id, clock.Format(times[0]), first.Text(field.Stop))))
	for i, at := range w.rows {
		trip.Calls = append(trip.Calls, day.Call{
			Stop: d.stop(at.Text(field.Stop)), Pass: d.yes(at, field.Pass),
			Arrival: times[max(2*i-1, 0)] - times[0], Departure: times[min(2*i, len(times)-1)] - times[0],
		})
	}
	if trip.Arrival() > 3*clock.Day {
		d.fail(first, field.Departure, "%q is no time of day", first.Text(field.Departure))
	}
	return trip
}

func (d *dayReader) noteOnce(text string) {
	if !slices.ContainsFunc(d.Notices, func(n notice.Notice) bool { return n.Text == text }) {
		d.Add(notice.Plain(notice.Assumed, text)...)
	}
}

// continuePastMidnight moves the trips before the night's break to the end of the day, as 0:10 follows 23:40.
func (d *dayReader) continuePastMidnight() {
	const shortestBreak, latestEnd = 90 * clock.Minute, 5 * clock.Hour
	trips := d.service.Trips
	var starts []int
	for _, trip := range trips {
		starts = append(starts, trip.Departure)
	}
	slices.Sort(starts)
	longest := starts[0] + clock.Day - starts[len(starts)-1]
	if starts[len(starts)-1] >= clock.Day {
		return // the sheet counts on by itself
	}
	early := 0
	for i := 1; i < len(starts) && starts[i-1] < latestEnd; i++ {
		if pause := starts[i] - starts[i-1]; pause > longest && pause >= shortestBreak {
			longest = pause
			early = i
		}
	}
	if early == 0 {
		return
	}
	for i := range trips {
		if trips[i].Departure < starts[early] {
			trips[i].Departure += clock.Day
		}
	}
	d.Notef("The day was taken to end after midnight, with %s before %s.", words.Count(early, "trip"), clock.Format(starts[early]))
}
