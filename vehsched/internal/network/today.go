package network

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

func (n *Network) addUnchanged() {
	m := n.Model
	n.Unchanged = make([][]Window, len(m.Source.Lines))
	for index, route := range m.Routes {
		if m.Source.Lines[route.Line].RunsToday() {
			n.Unchanged[route.Line] = append(n.Unchanged[route.Line], n.nearToday(index, 0)...)
			n.name(index)
		}
	}
}

// nearToday returns the windows that keep a route's events within a shift of today's times.
func (n *Network) nearToday(route, shift int) []Window {
	m := n.Model
	if shift >= m.Period/2 {
		return nil
	}
	var windows []Window
	var before []int
	first, end := m.TripsOf(model.Selection{Route: route, Repetition: model.All})
	for trip := first; trip < end; trip++ {
		index := n.ChainOf[trip]
		clock := make([]int, len(m.Today[trip]))
		for event, time := range m.Today[trip] {
			clock[event] = model.Mod(time-n.shift(trip), m.Period)
		}
		// Trips that are evenly spaced today ask the same of their chain.
		if trip > n.Chains[index].FirstTrip && slices.Equal(clock, before) {
			continue
		}
		before = clock
		c := course{a: Origin, b: index}
		for event, time := range clock {
			p := pair{to: event, within: lineplan.Duration{Min: time - shift, Max: time + shift}}
			p.drift.Min, p.drift.Max = n.Chains[index].between(max(event-1, 0), event)
			c.pairs = append(c.pairs, p)
		}
		windows = append(windows, c.windows(m.Period)...)
	}
	return windows
}
