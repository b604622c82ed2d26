package view

import (
	"cmp"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// addTerminals lists the terminals, the busiest first.
func (d *Data) addTerminals(m *model.Model) {
	for _, terminal := range m.Terminals {
		d.Terminals = append(d.Terminals, Terminal{Stop: terminal.Stop, Fleet: terminal.Fleet})
	}
	for trip := range d.Trips {
		terminal := &d.Terminals[m.RouteOf(trip).To]
		terminal.Arrivals = append(terminal.Arrivals, trip)
	}
	for i := range d.Terminals {
		terminal := &d.Terminals[i]
		slices.SortStableFunc(terminal.Arrivals, func(a, b int) int { return cmp.Compare(d.arrival(a), d.arrival(b)) })
		terminal.Standing = d.standing(terminal.Arrivals)
	}
	slices.SortStableFunc(d.Terminals, func(a, b Terminal) int {
		return cmp.Or(cmp.Compare(len(b.Arrivals), len(a.Arrivals)), cmp.Compare(d.Stops[a.Stop].Name, d.Stops[b.Stop].Name))
	})
}

// arrival returns the clock time at which a trip ends.
func (d *Data) arrival(trip int) int {
	times := d.Trips[trip].Times
	return model.Mod(times[len(times)-1], d.Period)
}

// standing counts the vehicles at a terminal through the period. A vehicle
// stands from its arrival until just before its departure.
func (d *Data) standing(arrivals []int) []Step {
	changes := map[int]int{0: 0}
	for _, trip := range arrivals {
		start := d.arrival(trip)
		end := start + d.Routes[d.Trips[trip].Route].Turnaround + d.Trips[trip].Slack
		changes[0] += end / d.Period // once for each time that the turn passes clock time 0
		changes[start]++
		changes[end%d.Period]--
	}
	var steps []Step
	vehicles := 0
	for _, time := range slices.Sorted(maps.Keys(changes)) {
		vehicles += changes[time]
		if time == 0 || changes[time] != 0 {
			steps = append(steps, Step{time, vehicles})
		}
	}
	return steps
}
