package example

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/assume"
)

// TownName names the invented town, and TownFile its feed.
const (
	TownName = "Millbrook, an invented town"
	TownFile = "millbrook.zip"
)

type townStop struct {
	id, name string
	lat, lon float64
}

var townStops = []townStop{
	{"market", "Market Square", 52.000, 10.000},
	{"station", "Station", 52.008, 10.021},
	{"hospital", "Hospital", 52.036, 9.981},
	{"heath", "Heath Estate", 52.058, 10.012},
	{"college", "College", 51.981, 10.058},
	{"works", "Eastern Works", 51.994, 10.104},
	{"mill", "Old Mill", 51.972, 9.951},
	{"lake", "Lakeside", 51.948, 10.008},
	{"orchard", "Orchard Village", 52.021, 9.842},
}

// townRoute runs both ways. Its times are minutes.
type townRoute struct {
	id, name    string
	stops       []string
	runs        []int // from each stop to the next
	first, last int   // departures
	every, peak int   // intervals
}

var townRoutes = []townRoute{
	{"1", "Heath Estate - Lakeside", []string{"heath", "hospital", "market", "lake"}, []int{9, 12, 15}, 5*60 + 30, 22*60 + 30, 20, 15},
	{"2", "Old Mill - Eastern Works", []string{"mill", "market", "station", "works"}, []int{13, 6, 16}, 5*60 + 10, 21*60 + 30, 30, 15},
	{"3", "Station - College", []string{"station", "college"}, []int{12}, 7 * 60, 19 * 60, 20, 10},
	{"4", "Station - Hospital", []string{"station", "market", "hospital"}, []int{6, 12}, 6 * 60, 20 * 60, 30, 30},
	{"5", "Station - Orchard Village", []string{"station", "market", "orchard"}, []int{6, 24}, 6*60 + 20, 19*60 + 20, 60, 30},
}

// TownFeed returns a zipped GTFS feed with one weekday of the town's five bus routes.
func TownFeed() []byte {
	var stops, routes, trips, times strings.Builder
	for _, s := range townStops {
		fmt.Fprintf(&stops, "%s,%s,%.3f,%.3f\n", s.id, s.name, s.lat, s.lon)
	}
	for _, r := range townRoutes {
		fmt.Fprintf(&routes, "%s,%s,%s,3\n", r.id, r.id, r.name)
		r.writeTrips(&trips, &times)
	}
	var feed bytes.Buffer
	archive := zip.NewWriter(&feed)
	for _, file := range [][2]string{
		{"agency.txt", "agency_name,agency_url,agency_timezone\nMillbrook Buses,https://example.com,Europe/Berlin\n"},
		{"calendar_dates.txt", "service_id,date,exception_type\nweekday,20270112,1\n"},
		{"stops.txt", "stop_id,stop_name,stop_lat,stop_lon\n" + stops.String()},
		{"routes.txt", "route_id,route_short_name,route_long_name,route_type\n" + routes.String()},
		{"trips.txt", "route_id,service_id,trip_id,direction_id\n" + trips.String()},
		{"stop_times.txt", "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n" + times.String()},
	} {
		w, _ := archive.Create(file[0]) // writing to memory cannot fail
		_, _ = w.Write([]byte(file[1]))
	}
	_ = archive.Close()
	return feed.Bytes()
}

// writeTrips lets each trip return a few minutes after it has arrived.
func (r townRoute) writeTrips(trips, times *strings.Builder) {
	const layover = 5
	for leaves := r.first; leaves <= r.last; leaves += r.intervalAt(leaves) {
		minute := leaves
		for direction := range 2 {
			id := fmt.Sprintf("%s-%02d%02d-%s", r.id, minute/60, minute%60, []string{"out", "back"}[direction])
			fmt.Fprintf(trips, "%s,weekday,%s,%d\n", r.id, id, direction)
			for i := range r.stops {
				stop, run := i, i-1
				if direction == 1 {
					stop = len(r.stops) - 1 - i
					run = stop
				}
				if i > 0 {
					minute += r.runs[run]
				}
				fmt.Fprintf(times, "%s,%02[2]d:%02[3]d:00,%02[2]d:%02[3]d:00,%s,%d\n", id, minute/60, minute%60, r.stops[stop], i+1)
			}
			minute += layover
		}
	}
}

func (r townRoute) intervalAt(minute int) int {
	if hour := minute / 60; hour >= 7 && hour < 9 || hour >= 15 && hour < 18 {
		return r.peak
	}
	return r.every
}

// TownAssumptions returns the town's two depots and its buses. Battery buses are
// cheaper to run and are charged at one depot, and the college's route needs long ones.
func TownAssumptions() *assume.Set {
	return &assume.Set{
		Format:      assume.Format,
		Turnarounds: []assume.Turnaround{{Minutes: new(4.0)}},
		Lines:       []assume.Line{{Line: "3", Vehicles: []string{"long"}}},
		Vehicles: []assume.Vehicle{
			{ID: "battery", Cost: new(1.0), RangeKm: new(190.0), ChargeKmPerHour: new(80.0)},
			{ID: "diesel", Cost: new(2.0)},
			{ID: "long", Cost: new(3.0)},
		},
		Depots: []assume.Depot{{ID: "Yard", Lat: new(52.012), Lon: new(10.032)}, {ID: "Mill Lane", Lat: new(51.976), Lon: new(9.962)}},
		Capacities: []assume.Capacity{
			{Depot: "Yard", Count: new(16)},
			{Depot: "Mill Lane", Count: new(8)},
			{Depot: "Mill Lane", Vehicle: "battery", Count: new(0)},
			{Vehicle: "battery", Count: new(10)},
		},
	}
}
