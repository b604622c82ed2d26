package gtfs

import (
	"cmp"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// copyMark joins a trip's ID in the plan and the number of its copy in the day.
const copyMark = "@"

// feedNames are the IDs that a model's stops, lines and trips have in a feed.
type feedNames struct {
	stops, lines, trips []string
}

func newFeedNames(m *model.Model) feedNames {
	var names feedNames
	stops, lines := source.Names{}, source.Names{}
	for _, stop := range m.Stops {
		names.stops = append(names.stops, stops.Take(cmp.Or(field(stop.ID), "stop")))
	}
	for _, line := range m.Source.Lines {
		names.lines = append(names.lines, lines.Take(cmp.Or(field(line.ID), "line")))
	}
	for _, trip := range m.Trips {
		route := m.Routes[trip.Route]
		names.trips = append(names.trips, plan.TripID(names.lines[route.Line], route.Direction, trip.Repetition+1))
	}
	return names
}

// field removes what GTFS forbids in a value: tabs, line ends and outer spaces.
func field(text string) string { return strings.Join(strings.Fields(text), " ") }

func stopsOf(route *model.Route) []int {
	stops := []int{route.Legs[0].From}
	for _, leg := range route.Legs {
		stops = append(stops, leg.To)
	}
	return stops
}
