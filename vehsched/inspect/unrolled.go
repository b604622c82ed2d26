package inspect

import (
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// unrolled is a period as the trips of a day, which is what a scan takes. It has no
// empty runs, and beside a timetable no new lines, since those have no times of today.
type unrolled struct {
	*day.Service
	model *model.Model
	unit  int   // seconds
	trips []int // of the model, by trip of the service
}

func (p Period) unroll(timetable []plan.Trip) *unrolled {
	m := model.New(p.LinePlan)
	u := &unrolled{Service: &day.Service{}, model: m, unit: int(p.LinePlan.Unit().Seconds())}
	u.addNetwork()
	given := make(map[string]plan.Trip, len(timetable))
	for _, t := range timetable {
		given[t.ID] = t
	}
	for trip := range m.Trips {
		route := m.RouteOf(trip)
		if line := &p.LinePlan.Lines[route.Line]; line.Empty || p.Timetable != nil && !line.RunsToday() {
			continue
		}
		t := day.Trip{ID: m.TripID(trip), Route: route.Line, Calls: make([]day.Call, 1, len(route.Legs)+1)}
		t.Calls[0].Stop = route.Legs[0].From
		times := timesOf(given[t.ID], route)
		t.Departure = times[0] * u.unit
		for i, leg := range route.Legs {
			departure := times[min(2*i+2, len(times)-1)]
			t.Calls = append(t.Calls, day.Call{
				Stop: leg.To, Arrival: (times[2*i+1] - times[0]) * u.unit, Departure: (departure - times[0]) * u.unit, Pass: leg.Pass,
			})
		}
		u.Trips = append(u.Trips, t)
		u.trips = append(u.trips, trip)
	}
	return u
}

func (u *unrolled) addNetwork() {
	l := u.model.Source
	entries := make(map[string]lineplan.Stop, len(l.Stops))
	for _, stop := range l.Stops {
		entries[stop.ID] = stop
	}
	for i, stop := range u.model.Stops {
		own := day.Stop{ID: stop.ID, Name: stop.Name, Station: i, Terminal: i}
		if entry := entries[stop.ID]; entry.Lat != nil && entry.Lon != nil {
			own.Lat = *entry.Lat
			own.Lon = *entry.Lon
			own.Placed = true
		}
		u.Stops = append(u.Stops, own)
	}
	fleets := map[string]int{}
	for _, line := range l.Lines {
		if _, known := fleets[line.Fleet]; !known {
			fleets[line.Fleet] = len(u.Fleets)
			u.Fleets = append(u.Fleets, day.Fleet{Name: line.Fleet})
		}
		u.Routes = append(u.Routes, day.Route{ID: line.ID, Name: line.ID, Fleet: fleets[line.Fleet]})
	}
}

// timesOf returns a trip's departures and arrivals in turn, or its route's shortest if it has none that fit.
func timesOf(t plan.Trip, route *model.Route) []int {
	times := make([]int, 0, 2*len(route.Legs)+1)
	for i := 1; i < len(t.Calls) && t.Calls[i-1].Departure != nil && t.Calls[i].Arrival != nil; i++ {
		times = append(times, *t.Calls[i-1].Departure, *t.Calls[i].Arrival)
	}
	if len(times) == 2*len(route.Legs) {
		return times
	}
	times = append(times[:0], 0)
	for _, leg := range route.Legs {
		arrival := times[len(times)-1] + leg.Run.Min
		times = append(times, arrival, arrival+leg.Dwell.Min)
	}
	return times[:len(times)-1]
}
