package gtfs

import (
	"cmp"
	"errors"

	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

var tripLayout = layout{
	file: "trips.txt", required: 3, mostRows: maxTrips,
	columns: []string{"trip_id", "route_id", "service_id", "direction_id", "block_id", "shape_id", "trip_short_name"},
	ignored: []string{
		"trip_headsign", "wheelchair_accessible", "bikes_allowed", "cars_allowed",
		"safe_duration_factor", "safe_duration_offset",
	},
}

// trip is a row of trips.txt on a wanted route.
type trip struct {
	id       string
	name     string // its trip_short_name, such as a train number
	route    *route
	service  *service
	backward bool
	block    string
	shape    string

	// The rest is filled in only for the trips of the days that are read.
	shifts []int // from each of its days to the service day, in seconds
	calls  []call
	bands  []band
	flaw   string // why it cannot be used
	// stayBefore and stayAfter are how long it stands at its first and its last stop, which calls leave out.
	stayBefore, stayAfter int32
	// ledInto and leadsOn say that transfers.txt links it from and to a trip that was not read.
	ledInto, leadsOn bool
	// unjoined are the calls as they were before some became one, or nil.
	unjoined []call
}

func (t *trip) first() call   { return t.calls[0] }
func (t *trip) last() call    { return t.calls[len(t.calls)-1] }
func (t *trip) duration() int { return int(t.last().arrival - t.first().departure) }

func (f *feed) readTrips() error {
	var orphans []string
	err := f.scan(tripLayout, func(cells []string) error {
		t := &trip{
			id: cells[0], route: f.routes[cells[1]], service: f.services[cells[2]], backward: isOne(cells[3]),
			block: cells[4], shape: cells[5], name: cells[6],
		}
		f.seenTrips[t.id] = true
		switch known := f.tripIndex[t.id]; {
		case known != nil:
			f.repeated(tripLayout, t.id, known.route == t.route && known.service == t.service && known.block == t.block)
		case t.route == nil:
			orphans = append(orphans, t.id)
		case t.route.wanted:
			t.service = cmp.Or(t.service, &service{})
			t.service.trips++
			f.services[cells[2]], f.tripIndex[t.id], f.trips = t.service, t, append(f.trips, t)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if len(orphans) > 0 {
		f.in.Warnf("left out %s whose route is not in routes.txt: %s", words.Count(len(orphans), "trip"), words.List(orphans, mostExamples))
	}
	if len(f.trips) == 0 {
		return errors.New("trips.txt has no trip on the routes that were read")
	}
	return nil
}

// keepDays drops all trips but those of the given days, counted from date.
func (f *feed) keepDays(date day, days []int) {
	var kept []*trip
	f.tripIndex = map[string]*trip{}
	for _, t := range f.trips {
		for _, d := range days {
			if f.allDates || t.service.runsOn(date+day(d)) {
				t.shifts = append(t.shifts, d*wholeDay)
			}
		}
		if t.shifts != nil {
			kept, f.tripIndex[t.id] = append(kept, t), t
		}
	}
	f.trips = kept
}

// tripOfDay returns nil for a trip that is not read, and remembers one that trips.txt lacks.
func (f *feed) tripOfDay(l layout, id string) *trip {
	if id == "" {
		return nil
	}
	t := f.tripIndex[id]
	if t == nil && !f.seenTrips[id] && len(f.seenTrips) < 2*maxTrips {
		f.seenTrips[id], f.unlistedTrips[l.file] = true, append(f.unlistedTrips[l.file], id)
	}
	return t
}
