package gtfs

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	dayplan "github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// tripTypes are the values of TODS_trip_type. The standard leaves them open, and these are those of its examples.
var tripTypes = map[dayplan.LegKind]string{dayplan.PullOut: "pull-out", dayplan.RunEmpty: "deadhead", dayplan.PullIn: "pull-back"}

// emptyTrip is an empty run of a block, on whichever days it is made.
type emptyTrip struct {
	kind       dayplan.LegKind
	block      string
	route      emptyRoute
	from, to   int // stops
	start, end int
}

// emptyRoute is what the empty runs of one route of the supplement have in common.
type emptyRoute struct {
	agency    string
	routeType int
}

// supplement is the files of the Transit Operational Data Standard 2.1 that add empty runs and depots to the feed.
type supplement struct {
	*writeBack
	runs   []emptyTrip
	daysOf map[emptyTrip][]int

	stopIDs  map[int]string // of the depots
	routeIDs map[emptyRoute]string

	stops, routes, trips, calls [][]string
}

func (w *writeBack) supplement() ([]source.File, error) {
	if len(w.plan.Runs) == 0 && len(w.plan.Service.Depots) == 0 {
		return nil, nil
	}
	s := &supplement{writeBack: w, daysOf: map[emptyTrip][]int{}, stopIDs: map[int]string{}, routeIDs: map[emptyRoute]string{}}
	if err := s.gatherRuns(); err != nil {
		return nil, err
	}
	s.addDepots()
	for _, run := range s.runs {
		if err := s.addRun(run); err != nil {
			return nil, err
		}
	}
	var files []source.File
	add := func(name string, rows [][]string, header ...string) {
		if rows != nil {
			files = append(files, source.File{Name: strings.TrimSuffix(name, ".txt") + "_supplement.txt", Data: csvText(header, rows)})
		}
	}
	add("stops", s.stops, "stop_id", "stop_name", "stop_lat", "stop_lon", "location_type", "TODS_location_type")
	add("routes", s.routes, "route_id", "agency_id", "route_long_name", "route_type")
	add("trips", s.trips, "route_id", "service_id", "trip_id", "block_id", "TODS_trip_type")
	add("stop_times", s.calls, "trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence", "pickup_type", "drop_off_type")
	for _, added := range w.services.tables() {
		add(added.layout.file, added.rows, added.layout.columns...)
	}
	return files, nil
}

func (s *supplement) gatherRuns() error {
	today := 0
	return s.plan.ByDay(func(d dayplan.Day, part *dayplan.Plan) error {
		for i, legs := range part.Legs() {
			for _, run := range emptyTrips(part.Service, legs) {
				r := s.writeBack.trips[d.Trips[part.Blocks[i].Trips[0]]].route
				run.block = part.Blocks[i].ID
				run.route = emptyRoute{agency: r.agency, routeType: r.Type}
				if s.daysOf[run] == nil {
					s.runs = append(s.runs, run)
				}
				s.daysOf[run] = append(s.daysOf[run], today)
			}
		}
		today++
		return s.ctx.Err()
	})
}

// emptyTrips returns a block's empty runs. Feed and supplement together must be valid, so
// the runs give way to the stays at the ends of trips, and are cut short where that leaves too little time.
func emptyTrips(s *dayplan.Service, legs []dayplan.Leg) []emptyTrip {
	var runs []emptyTrip
	free := math.MinInt // from when the vehicle has nothing else to do
	for i, leg := range legs {
		if leg.Kind == dayplan.OnTrip {
			free = occupiedBy(s.Trips[leg.Trip]).lastDeparture
		}
		if tripTypes[leg.Kind] == "" {
			continue
		}
		needed := math.MaxInt
		if next := slices.IndexFunc(legs[i:], func(l dayplan.Leg) bool { return l.Kind == dayplan.OnTrip }); next >= 0 {
			needed = occupiedBy(s.Trips[legs[i+next].Trip]).firstArrival
		}
		takes := leg.End - leg.Start
		run := emptyTrip{kind: leg.Kind, from: leg.From, to: leg.To, start: max(min(leg.Start, needed-takes), free)}
		run.end = min(run.start+takes, needed)
		if run.end >= run.start {
			runs = append(runs, run)
			free = run.end
		}
	}
	return runs
}

func (s *supplement) addDepots() {
	for _, depot := range s.plan.Service.Depots {
		stop := s.plan.Service.Stops[depot.Stop]
		id := freeID(depot.ID, func(id string) bool {
			_, inFeed := s.feed.stopIndex[id]
			return inFeed || slices.ContainsFunc(s.stops, func(row []string) bool { return row[0] == id })
		})
		s.stopIDs[depot.Stop] = id
		var lat, lon string
		if stop.Placed {
			lat = strconv.FormatFloat(stop.Lat, 'f', -1, 64)
			lon = strconv.FormatFloat(stop.Lon, 'f', -1, 64)
		}
		s.stops = append(s.stops, []string{id, cmp.Or(stop.Name, depot.ID), lat, lon, "0", "garage"})
	}
}

func (s *supplement) addRun(run emptyTrip) error {
	later := day(0)
	days := s.daysOf[run]
	if run.start < 0 { // GTFS has no such time, so the run belongs to the night before, and to none of that day's blocks
		later = -1
		run.start += wholeDay
		run.end += wholeDay
		run.block = ""
	}
	service, err := s.services.forDays(days, later)
	if err != nil {
		return err
	}
	id := freeID("empty"+copyMark+strconv.Itoa(len(s.trips)+1), func(id string) bool { return s.otherTripIDs[id] })
	s.trips = append(s.trips, []string{s.routeID(run.route), service, id, run.block, tripTypes[run.kind]})
	closed := strconv.Itoa(int(noAccess))
	for i, call := range [][2]int{{run.from, run.start}, {run.to, run.end}} {
		stop := cmp.Or(s.stopIDs[call[0]], s.plan.Service.Stops[call[0]].ID)
		at := clock.WithSeconds(call[1])
		s.calls = append(s.calls, []string{id, at, at, stop, strconv.Itoa(i + 1), closed, closed})
	}
	return nil
}

func (s *supplement) routeID(r emptyRoute) string {
	if id, known := s.routeIDs[r]; known {
		return id
	}
	id := freeID("empty-"+strconv.Itoa(len(s.routes)+1), func(id string) bool { return s.feed.routes[id] != nil })
	s.routeIDs[r] = id
	s.routes = append(s.routes, []string{id, r.agency, "Empty runs", strconv.Itoa(r.routeType)})
	return id
}

// freeID returns the wanted ID, or that with a number if it is taken.
func freeID(wanted string, taken func(string) bool) string {
	id := wanted
	for number := 2; taken(id); number++ {
		id = wanted + "-" + strconv.Itoa(number)
	}
	return id
}
