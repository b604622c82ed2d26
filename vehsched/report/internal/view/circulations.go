package view

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// addCirculations keeps the plan's order, so that C3 is the third in its file.
func (d *Data) addCirculations(m *model.Model, p *plan.Plan) {
	times, _ := m.TimesOf(p.Trips) // It fails only on faults that the caller has ruled out.
	index := m.TripIndex()
	d.Trips = make([]Trip, len(m.Trips))
	for number, given := range p.Circulations {
		c := Circulation{Vehicles: given.Vehicles}
		for i, id := range given.Trips {
			trip, next := index[id], index[given.Trips[(i+1)%len(given.Trips)]]
			route, events := m.RouteOf(trip), times[trip]
			d.Trips[trip] = Trip{
				Route: m.Trips[trip].Route, Times: events, Circulation: number,
				Next: next, Slack: m.Wait(times, trip, next),
			}
			c.Fleet = d.Lines[route.Line].Fleet
			c.Trips, c.Lines = append(c.Trips, trip), append(c.Lines, route.Line)
			c.TripTime += events[len(events)-1] - events[0]
			c.Slack += d.Trips[trip].Slack
			c.LeastTime += route.MinTime
		}
		slices.Sort(c.Lines)
		c.Lines = slices.Compact(c.Lines)
		c.Over = c.LeastTime - (c.Vehicles-1)*m.Period
		d.Circulations = append(d.Circulations, c)
	}
}

// Fleet sums up the lines that share vehicles.
type Fleet struct {
	Name                                 string
	Vehicles, Lines, Trips, Circulations int
}

// Fleets returns the fleets, the largest first.
func (d *Data) Fleets() []Fleet {
	var fleets []Fleet
	position := map[string]int{}
	for _, line := range d.Lines {
		if _, known := position[line.Fleet]; !known {
			position[line.Fleet] = len(fleets)
			fleets = append(fleets, Fleet{Name: line.Fleet})
		}
		fleets[position[line.Fleet]].Lines++
	}
	for _, circulation := range d.Circulations {
		fleet := &fleets[position[circulation.Fleet]]
		fleet.Vehicles += circulation.Vehicles
		fleet.Trips += len(circulation.Trips)
		fleet.Circulations++
	}
	slices.SortStableFunc(fleets, func(a, b Fleet) int { return cmp.Compare(b.Vehicles, a.Vehicles) })
	return fleets
}
