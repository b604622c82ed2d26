package gtfs

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/earth"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// addServed finds the stops of the feed that was read behind each stop of the model.
func (t *tables) addServed(origin *source.Feed) {
	index := map[string]int{}
	for i, stop := range t.model.Stops {
		index[stop.ID] = i
	}
	t.origin, t.served = origin, make([][]source.ServedStop, len(t.model.Stops))
	for _, id := range slices.Sorted(maps.Keys(origin.Stops)) {
		if i, used := index[origin.Stops[id].PartOf]; used {
			t.served[i] = append(t.served[i], origin.Stops[id])
		}
	}
}

// partOf maps each served stop to the one of the line plan.
func (t *tables) partOf() map[string]string {
	stops := map[string]string{}
	for _, s := range slices.Concat(t.served...) {
		stops[s.ID] = s.PartOf
	}
	return stops
}

func (t *tables) stops(yield func([]string) bool) {
	stations, written := map[string]bool{}, map[string]bool{}
	for _, s := range slices.Concat(t.served...) {
		if s.Station != nil && t.origin.Stops[s.Station.ID].ID == "" { // no trip may call at a station
			stations[s.Station.ID] = true
		}
	}
	more := true
	write := func(row []string, locationType, parent string) {
		if len(stations) > 0 {
			row = append(row, locationType, parent)
		}
		more = more && yield(row)
	}
	write([]string{"stop_id", "stop_name", "stop_lat", "stop_lon", "stop_desc"}, "location_type", "parent_station")
	for i, served := range t.served {
		if served == nil {
			write(t.stopRow(i, lineplan.Stop{ID: t.names.stops[i]}), "0", "")
		}
		for _, s := range served {
			parent := ""
			if s.Station != nil && stations[s.Station.ID] {
				parent = s.Station.ID
			}
			if parent != "" && !written[parent] {
				written[parent] = true
				write(t.stopRow(i, *s.Station), "1", "")
			}
			write(t.stopRow(i, s.Stop), "0", parent)
		}
	}
}

// stopRow takes what an entry lacks from a stop of the model.
func (t *tables) stopRow(stop int, entry lineplan.Stop) []string {
	degrees := func(value float64) string { return strconv.FormatFloat(math.Round(value*1e7)/1e7, 'f', -1, 64) }
	p, description := t.positions[stop], ""
	if entry.Lat != nil {
		p.Point = earth.Point{Lat: *entry.Lat, Lon: *entry.Lon}
	} else if p.placeholder {
		description = "The position is a placeholder."
	}
	return []string{entry.ID, cmp.Or(field(entry.Name), t.stopName(stop)), degrees(p.Lat), degrees(p.Lon), description}
}

func (t *tables) stopName(stop int) string {
	return cmp.Or(field(t.model.Stops[stop].Name), t.names.stops[stop])
}

// visitsOf returns the rows that a trip had in the feed, if they still fit it, and else one for each call.
func (t *tables) visitsOf(trip int) []source.Visit {
	route := t.model.RouteOf(trip)
	stops, visits := stopsOf(route), t.origin.Visits[t.model.TripID(trip)]
	if len(visits) > 0 && visits[len(visits)-1].Call == len(stops)-1 && !slices.ContainsFunc(visits, func(v source.Visit) bool {
		return t.origin.Stops[v.Stop].PartOf != t.model.Stops[stops[v.Call]].ID
	}) {
		return visits
	}
	visits = make([]source.Visit, len(stops))
	for i, stop := range stops {
		visits[i] = source.Visit{Call: i, Stop: t.names.stops[stop]}
		if served := t.served[stop]; served != nil {
			own := slices.IndexFunc(served, func(s source.ServedStop) bool { return s.ID == s.PartOf })
			visits[i].Stop = served[max(own, 0)].ID
		}
		if t.model.Source.Lines[route.Line].Empty || i > 0 && route.Legs[i-1].Pass {
			visits[i].Pickup, visits[i].DropOff = int(noAccess), int(noAccess)
		}
	}
	return visits
}

func (t *tables) calls(yield func([]string) bool) {
	more := yield([]string{"trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence", "pickup_type", "drop_off_type"})
	visits := make([][]source.Visit, len(t.times))
	for trip := range visits {
		visits[trip] = t.timedVisits(trip)
	}
	for _, d := range t.departures {
		id := t.tripID(d)
		for i, v := range visits[d.trip] {
			more = more && yield([]string{
				id, clock.WithSeconds(d.start + v.Arrival), clock.WithSeconds(d.start + v.Departure), v.Stop,
				strconv.Itoa(i + 1), strconv.Itoa(v.Pickup), strconv.Itoa(v.DropOff),
			})
		}
	}
}

// timedVisits counts the times from the trip's start. Several visits of one call
// keep their distances, as far as the plan's times leave room for that.
func (t *tables) timedVisits(trip int) []source.Visit {
	events, unit := t.times[trip], unitSeconds(t.model.Source)
	at := func(event int) int { return (events[max(0, min(event, len(events)-1))] - events[0]) * unit }
	visits := slices.Clone(t.visitsOf(trip))
	last, before := visits[len(visits)-1].Call, 0
	for i := range visits {
		v := &visits[i]
		arrival, latest := at(2*v.Call-1), at(max(2*v.Call, 1))
		v.Arrival = max(before, min(arrival+v.Arrival, latest))
		v.Departure = max(v.Arrival, min(arrival+v.Departure, latest))
		if i == len(visits)-1 {
			v.Arrival, v.Departure = latest, latest
		} else if v.Call > 0 && v.Call < last && visits[i+1].Call != v.Call {
			v.Departure = latest
		}
		before = v.Departure
	}
	return visits
}
