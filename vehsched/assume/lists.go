package assume

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Names returns the names that the cells of a table may hold.
func (p *Applied) Names() map[List][]string {
	a, m := p.named(), model.New(p.LinePlan)
	lists := a.rows.ownNames()
	for _, line := range slices.Concat(a.given.LinePlan.Lines, a.l.Lines) {
		lists[LineNames] = append(lists[LineNames], line.ID)
		lists[GroupNames] = append(lists[GroupNames], line.Fleet)
	}
	for _, stop := range m.Stops {
		lists[StopNames] = append(lists[StopNames], a.stopName(stop.ID))
	}
	for index, route := range m.Routes {
		lists[TerminalNames] = append(lists[TerminalNames], a.stopName(endOf(m, route)))
		lists[ServiceNames] = append(lists[ServiceNames], m.RouteName(index))
		lists[TripNames] = append(lists[TripNames], m.RouteName(index))
	}
	for trip := range m.Trips {
		if m.RouteOf(trip).Frequency > 1 {
			lists[TripNames] = append(lists[TripNames], m.TripID(trip))
		}
	}
	return tidied(lists)
}

// ownNames returns the names that the rows themselves bring.
func (s *Set) ownNames() map[List][]string {
	return map[List][]string{
		GroupNames:   mapped(s.Lines, func(row Line) string { return row.Group }),
		VehicleNames: mapped(s.Vehicles, func(row Vehicle) string { return row.ID }),
		DepotNames:   mapped(s.Depots, func(row Depot) string { return row.ID }),
	}
}

// tidied adds the places, and sorts each list.
func tidied(lists map[List][]string) map[List][]string {
	lists[PlaceNames] = slices.Concat(lists[DepotNames], lists[TerminalNames])
	for list, names := range lists {
		names = without(names, func(name string) bool { return name == "" })
		slices.Sort(names)
		lists[list] = append([]string{}, slices.Compact(names)...)
	}
	return lists
}

// Names returns the names that the cells of a table may hold.
func (p *AppliedDay) Names() map[List][]string {
	a := new(*p.applier)
	a.name()
	lists := a.rows.ownNames()
	for route := range a.s.Routes {
		lists[LineNames] = append(lists[LineNames], a.routeName(route))
	}
	lists[ServiceNames] = lists[LineNames]
	served := map[int]bool{}
	for _, trip := range a.s.Trips {
		lists[TripNames] = append(lists[TripNames], trip.ID)
		for _, call := range trip.Calls {
			served[a.terminalOf(call.Stop)] = true
		}
	}
	for terminal := range served {
		lists[StopNames] = append(lists[StopNames], a.placeName(terminal))
		if a.ends[terminal] {
			lists[TerminalNames] = append(lists[TerminalNames], a.placeName(terminal))
		}
	}
	return tidied(lists)
}
