package gtfs

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

var (
	tripLayout = layout{
		file: "trips.txt", required: 3, mostRows: maxTrips,
		columns: []string{"trip_id", "route_id", "service_id", "direction_id"},
	}
	frequencyLayout = layout{
		file: "frequencies.txt", optional: true, required: 4, mostRows: maxTrips,
		columns: []string{"trip_id", "start_time", "end_time", "headway_secs", "exact_times"},
	}
	callLayout = layout{
		file: "stop_times.txt", required: 5, mostRows: maxStopTimeRows,
		columns: []string{"trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time", "pickup_type", "drop_off_type"},
	}
)

// trip is a row of trips.txt on a wanted route.
type trip struct {
	id       string
	route    *route
	service  *service
	backward bool

	// The rest is filled in only for the trips of the days that are read.
	shifts []int // from each of its days to the service day, in seconds
	calls  []call
	bands  []band
	flaw   string // why it cannot be used
}

type call struct {
	sequence, stop, arrival, departure int32
	pass                               bool
}

// band is a row of frequencies.txt.
type band struct {
	start, end, headway int
	exact               bool
}

func (t *trip) first() call   { return t.calls[0] }
func (t *trip) last() call    { return t.calls[len(t.calls)-1] }
func (t *trip) duration() int { return int(t.last().arrival - t.first().departure) }

func (f *feed) readTrips() error {
	var orphans []string
	err := f.scan(tripLayout, func(cells []string) error {
		t := &trip{id: cells[0], route: f.routes[cells[1]], service: f.services[cells[2]], backward: isOne(cells[3])}
		switch known := f.tripIndex[t.id]; {
		case known != nil:
			f.repeated(tripLayout, t.id, known.route == t.route && known.service == t.service)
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
		f.in.Warnf("left out %s whose route is not in routes.txt: %s", words.Count(len(orphans), "trip"), source.List(orphans, mostExamples))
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
			if t.service.runsOn(date + day(d)) {
				t.shifts = append(t.shifts, d*wholeDay)
			}
		}
		if t.shifts != nil {
			kept, f.tripIndex[t.id] = append(kept, t), t
		}
	}
	f.trips = kept
}

func (f *feed) readFrequencies() error {
	return f.scan(frequencyLayout, func(cells []string) error {
		t := f.tripIndex[cells[0]]
		if t == nil {
			return nil
		}
		start, startErr := parseTime("start_time", cells[1])
		end, endErr := parseTime("end_time", cells[2])
		headway, headwayErr := parseWhole("headway_secs", cells[3])
		if err := cmp.Or(startErr, endErr, headwayErr); err != nil {
			return err
		}
		if start == noTime || end == noTime || headway <= 0 {
			return errors.New("a row needs a start_time, an end_time and a headway_secs above 0")
		}
		if end < start {
			end += wholeDay
		}
		t.bands = append(t.bands, band{start, end, headway, isOne(cells[4])})
		return nil
	})
}

// readCalls streams stop_times.txt, in any order, and keeps the rows of the kept trips.
func (f *feed) readCalls() error {
	var t *trip
	id, kept := "", 0
	return f.scan(callLayout, func(cells []string) error {
		if cells[0] != id {
			id, t = cells[0], f.tripIndex[cells[0]]
		}
		if t == nil {
			return nil
		}
		if kept++; kept > maxCalls {
			return fmt.Errorf("the day has more than the limit of %d stop times; narrow it with --agency, --route-type or --route", maxCalls)
		}
		return f.addCall(t, cells)
	})
}

func (f *feed) addCall(t *trip, cells []string) error {
	sequence, sequenceErr := parseWhole("stop_sequence", cells[2])
	arrival, arrivalErr := parseTime("arrival_time", cells[3])
	departure, departureErr := parseTime("departure_time", cells[4])
	if err := cmp.Or(sequenceErr, arrivalErr, departureErr); err != nil {
		return err
	}
	if arrival == noTime {
		arrival = departure
	} else if departure == noTime {
		departure = arrival
	}
	stop, known := f.stopIndex[cells[1]]
	if cells[1] == "" {
		t.flaw = "it runs on demand, with no fixed stops"
	} else if !known {
		t.flaw = "it calls at " + strconv.Quote(cells[1]) + ", which is not in stops.txt"
	}
	t.calls = append(t.calls, call{int32(sequence), stop, int32(arrival), int32(departure), isOne(cells[5]) && isOne(cells[6])})
	return nil
}
