package gtfs

import (
	"context"
	"fmt"
	"slices"
	"strings"

	dayplan "github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// Day is a feed's trips on one service day, or on all, with what it takes to write them back.
type Day struct {
	Service *dayplan.Service
	// Log is about this service alone, unless ReadDay made it.
	source.Log

	feed    *feed
	date    day
	trips   []*trip // by trip of the service: its row in the feed
	byRow   map[*trip][]int
	routeAt map[*route]int
	// otherTripIDs are those of trips.txt that look like one of a departure of frequencies.txt.
	otherTripIDs map[string]bool
}

// ReadDay reads every trip of one service day. The place must stay open for Write.
func ReadDay(ctx context.Context, place *source.Place, options source.Options) (*Day, error) {
	return readDay(ctx, place, options, func(f *feed) (day, error) { return f.load(window{from: noTime, period: noTime}) })
}

func readDay(ctx context.Context, place *source.Place, options source.Options, load func(*feed) (day, error)) (*Day, error) {
	if place.FS == nil {
		return nil, errLoneFile
	}
	f := startReading(ctx, place, options)
	date, err := load(f)
	if err != nil {
		return nil, err
	}
	d, err := f.wholeDay(date)
	if err != nil {
		return nil, err
	}
	f.noteRows(0)
	d.Add(f.in.Notices...)
	return d, ctx.Err()
}

// wholeDay makes a service of the trips that load has read for the date. It must
// be called before their calls are moved, and changes nothing that Read goes on with.
func (f *feed) wholeDay(date day) (*Day, error) {
	radius, err := parseRadius(f.options.TerminalRadius)
	if err != nil {
		return nil, err
	}
	trips := slices.DeleteFunc(slices.Clone(f.trips), func(t *trip) bool { return !slices.Contains(t.shifts, 0) })
	if len(trips) == 0 {
		return nil, fmt.Errorf("no trip of %s can be used: %s", date, strings.Join(f.in.Warnings(), "; "))
	}
	d := &Day{Service: &dayplan.Service{Date: date.String()}, feed: f, date: date, byRow: map[*trip][]int{}, routeAt: map[*route]int{}}
	d.Service.TerminalRadius = radius
	d.addRoutes(trips)
	d.addStops(trips, radius)
	d.noteMixedTypes()
	for _, add := range []func() error{func() error { return d.addTrips(trips) }, d.addBlocks, d.addShapes, d.addTransfers, d.addRules} {
		if err := add(); err != nil {
			return nil, err
		}
	}
	return d, nil
}

func (d *Day) addRoutes(trips []*trip) {
	s, fleets := d.Service, map[string]int{}
	var agencies []string
	for _, t := range trips {
		r := t.route
		if _, known := d.routeAt[r]; known {
			continue
		}
		if _, known := fleets[r.fleet]; !known {
			fleets[r.fleet], s.Fleets = len(s.Fleets), append(s.Fleets, dayplan.Fleet{Name: r.fleet})
		}
		d.routeAt[r], s.Routes = len(s.Routes), append(s.Routes, dayplan.Route{ID: r.ID, Name: r.label(), Agency: r.agency, Fleet: fleets[r.fleet]})
		if r.AgencyName != "" {
			agencies = append(agencies, r.AgencyName)
		}
	}
	slices.Sort(agencies)
	s.Name = words.List(slices.Compact(agencies), 1)
}

// addStops joins terminals as Read does, on a copy of the trips.
func (d *Day) addStops(trips []*trip, radius float64) {
	f := *d.feed
	f.stops, f.joined, f.trips = slices.Clone(f.stops), map[int32][]int32{}, nil
	stations := f.stations()
	for _, t := range trips {
		// The two ends and the farthest call are all that joining looks at.
		calls, farthest := []call{t.first(), t.first(), t.last()}, 0.0
		for _, c := range t.calls {
			if radius > 0 && farthest <= 2*radius {
				calls[1], farthest = c, f.stops[stations[t.first().stop]].point.Metres(f.stops[stations[c.stop]].point)
			}
		}
		for i := range calls {
			calls[i].stop = stations[calls[i].stop]
		}
		f.trips = append(f.trips, &trip{calls: calls})
	}
	terminals := f.joinTerminals(radius)
	var joined []string
	for i, s := range f.stops {
		placed := s
		if !s.placed {
			placed = f.stops[stations[i]]
		}
		terminal := terminals[stations[i]]
		if terminals[stations[terminal]] != terminal {
			terminal = int32(i) // parent_station runs in a ring
		}
		d.Service.Stops = append(d.Service.Stops, dayplan.Stop{
			ID: s.id, Name: s.label(), Lat: placed.point.Lat, Lon: placed.point.Lon, Placed: placed.placed,
			Station: int(stations[i]), Terminal: int(terminal),
		})
		if others := f.joined[int32(i)]; others != nil {
			joined = append(joined, fmt.Sprintf("%s (%d stops)", s.label(), len(others)+1))
		}
	}
	if joined != nil {
		d.Notef("nearby terminals count as one (%s): %s", notice.Set("terminal-radius"), words.List(joined, mostExamples))
	}
}

// addTrips gives each departure of frequencies.txt a trip. The first keeps the
// ID, so that other files may go on naming it.
func (d *Day) addTrips(trips []*trip) error {
	s, fromBands, inexact := d.Service, 0, false
	for _, t := range trips {
		calls := make([]dayplan.Call, len(t.calls))
		for i, c := range t.calls {
			start := t.first().departure
			calls[i] = dayplan.Call{Stop: int(c.stop), Arrival: int(c.arrival - start), Departure: int(c.departure - start), Pass: c.pass}
		}
		starts := t.starts()
		if len(s.Trips)+len(starts) > maxRuns {
			return fmt.Errorf("the day has more than the limit of %d departures", maxRuns)
		}
		for i, start := range starts {
			id := t.id
			if i > 0 {
				id += copyMark + strings.ReplaceAll(clock.WithSeconds(start), ":", "")
			}
			d.byRow[t], d.trips = append(d.byRow[t], len(s.Trips)), append(d.trips, t)
			s.Trips = append(s.Trips, dayplan.Trip{
				ID: id, Name: t.name, Route: d.routeAt[t.route], Departure: start, Calls: calls, StayBefore: int(t.stayBefore), StayAfter: int(t.stayAfter),
			})
		}
		if t.bands != nil {
			fromBands, inexact = fromBands+len(starts), inexact || slices.ContainsFunc(t.bands, band.approximate)
		}
	}
	d.AddFirst(notice.Notef("read %s %s (%s): %s on %s",
		d.date.time().Weekday(), d.date, d.date.setting(), words.Count(len(s.Trips), "trip"), words.Count(len(s.Routes), "route")))
	if inexact {
		d.Notef("%s come from frequencies.txt, which promises only headways; their times, and so the fleet, are an estimate", words.Count(fromBands, "trip"))
	}
	return nil
}
