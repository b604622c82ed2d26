package assume

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day"
)

// addFleet adds the depots, each as a stop of its own, the types of vehicle and their capacities.
func (a *dayApplier) addFleet() {
	s := a.s
	for _, row := range a.rows.Depots {
		at := a.stopOfEmptyRuns(row.ID)
		listed := at >= 0
		if !listed {
			at = len(s.Stops)
		}
		stop := day.Stop{ID: row.ID, Name: row.ID, Lat: valueOr(row.Lat, 0), Lon: valueOr(row.Lon, 0), Placed: row.Lat != nil, Station: at, Terminal: at}
		s.Stops = slices.Concat(s.Stops[:at], []day.Stop{stop}, s.Stops[min(at+1, len(s.Stops)):])
		s.Depots = append(slices.Clip(s.Depots), day.Depot{ID: row.ID, Stop: at})
		reached := slices.ContainsFunc(a.rows.EmptyRuns, func(run EmptyRun) bool {
			return folded(run.From) == folded(row.ID) || folded(run.To) == folded(row.ID)
		})
		if !stop.Placed && !reached && !listed {
			a.fail(place{depotsTable, row.Origin}.says("lat", "depot %q needs a position, or rows in empty_runs", row.ID))
		}
	}
	for _, row := range a.rows.Vehicles {
		s.Vehicles = append(slices.Clip(s.Vehicles), day.VehicleType{
			ID: row.ID, Cost: valueOr(row.Cost, 1), RangeKm: valueOr(row.RangeKm, 0),
			ChargeKmPerHour: valueOr(row.ChargeKmPerHour, 0), MaxHours: valueOr(row.MaxHours, 0),
		})
		if valueOr(row.ChargeKmPerHour, 0) > 0 && (row.RangeKm == nil || len(s.Depots) == 0) {
			a.warn(place{vehiclesTable, row.Origin}.says("charge_km_per_hour", "it has no effect without a range and a depot"))
		}
	}
	for _, row := range a.rows.Capacities {
		s.Capacities = append(slices.Clip(s.Capacities), day.Capacity{Depot: a.depot(row.Depot), Vehicle: a.vehicle(row.Vehicle), Count: *row.Count})
	}
}

// depot returns day.Any for a blank.
func (a *dayApplier) depot(id string) int {
	return slices.IndexFunc(a.s.Depots, func(d day.Depot) bool { return d.ID == id })
}

// vehicle returns day.Any for a blank.
func (a *dayApplier) vehicle(id string) int {
	return slices.IndexFunc(a.s.Vehicles, func(v day.VehicleType) bool { return v.ID == id })
}

func (a *dayApplier) setRoutes() {
	a.s.Routes = slices.Clone(a.s.Routes)
	groups := map[int]string{}
	for index, row := range a.joinedLines(a.rows.Lines, a.routes) {
		route := &a.s.Routes[index]
		route.Frozen = valueOr(row.Frozen, route.Frozen)
		if isNo(row.Frozen) {
			a.thaw(index)
		}
		if row.Group != "" && row.Group != a.s.Fleets[route.Fleet].Name { // as a period calls the group of a whole fleet
			groups[index] = row.Group
		}
		if row.MaxShift != nil {
			route.MaxShift = new(minute.atMost(*row.MaxShift))
			if *route.MaxShift > day.LongestShift {
				a.fail(place{linesTable, row.Origin}.says("max_shift", "on a whole day it can be at most %d", day.LongestShift))
			}
		}
		if len(row.Vehicles)+len(row.Depots) > 0 {
			route.Allowed = &day.Allowed{Vehicles: mapped(row.Vehicles, a.vehicle), Depots: mapped(row.Depots, a.depot)}
		}
	}
	a.setGroups(groups)
}

// thaw takes a route from those that the run freezes. Others of the same name stay, by ID.
func (a *dayApplier) thaw(route int) {
	var frozen []string
	for _, name := range a.Frozen {
		named := a.routes.lookUp(name)
		if !slices.Contains(named, route) {
			frozen = append(frozen, name)
			continue
		}
		for _, other := range named {
			if other != route {
				frozen = append(frozen, a.s.Routes[other].ID)
			}
		}
	}
	a.Frozen = frozen
}

// setGroups lets a route join one of today's groups by its name. It leaves the routes alone if all stay in theirs.
func (a *dayApplier) setGroups(groups map[int]string) {
	if len(groups) == 0 {
		return
	}
	learnt := a.learntGroups()
	moves := false
	used := map[string]bool{}
	for route, group := range groups {
		moves = moves || group != learnt[route]
		used[group] = true
	}
	if !moves {
		return
	}
	for route := range a.s.Routes {
		if used[learnt[route]] {
			a.s.Routes[route].Group = learnt[route]
		}
		a.s.Routes[route].Group = cmp.Or(groups[route], a.s.Routes[route].Group)
	}
}

// learntGroups names each of today's groups after its first route.
func (a *dayApplier) learntGroups() map[int]string {
	groups := map[int]string{}
	for _, routes := range a.learnt.Groups {
		for _, route := range routes {
			groups[route] = "with " + a.routeName(routes[0])
		}
	}
	return groups
}

// stopOfEmptyRuns returns the stop with an ID that only the input's empty runs reach, as a sheet's depot is, or -1.
func (a *dayApplier) stopOfEmptyRuns(id string) int {
	s := a.s
	at := slices.IndexFunc(s.Stops, func(stop day.Stop) bool { return folded(stop.ID) == folded(id) && !stop.Placed })
	calledAt := slices.ContainsFunc(s.Trips, func(t day.Trip) bool {
		return slices.ContainsFunc(t.Calls, func(c day.Call) bool { return c.Stop == at })
	})
	if calledAt || !slices.ContainsFunc(s.EmptyRuns, func(run day.EmptyRun) bool { return run.From == at }) {
		return -1
	}
	return at
}
