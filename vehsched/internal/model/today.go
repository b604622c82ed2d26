package model

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Near returns the model with today's times, and with the limits on changing
// them among its requirements. The times of empty and new lines are not compared.
func (m *Model) Near(today Times, near plan.Near) *Model {
	requirements := slices.Clone(m.Requirements)
	for line, routes := range m.routesInService() {
		limit := near.MaxShift
		if own, given := near.LineShifts[m.Source.Lines[line].ID]; given {
			limit = &own
		}
		if slices.Contains(near.Frozen, m.Source.Lines[line].ID) {
			limit = new(0)
		}
		if limit != nil && routes != nil {
			requirements = append(requirements, Requirement{Kind: MaxShift, Entry: line, Stop: None, From: routes, Range: exactly(min(*limit, m.Period))})
		}
	}
	if near.MaxChanged != nil {
		requirements = append(requirements, Requirement{Kind: MaxChanged, Stop: None, Range: exactly(min(*near.MaxChanged, len(m.Source.Lines)))})
	}
	other := m.WithRequirements(requirements)
	other.Today = today
	return other
}

// routesInService returns the routes by line, and none for an empty or new line.
func (m *Model) routesInService() [][]Selection {
	routes := make([][]Selection, len(m.Source.Lines))
	for index, route := range m.Routes {
		if m.Source.Lines[route.Line].RunsToday() {
			routes[route.Line] = append(routes[route.Line], Selection{Route: index, Repetition: All})
		}
	}
	return routes
}

// Shift returns how far a time lies after another, the shorter way round the clock.
func (m *Model) Shift(from, to int) int {
	half := (m.Period - 1) / 2
	return Mod(to-from+half, m.Period) - half
}

// Distance is how far a timetable lies from today's.
type Distance struct {
	Changed int // lines
	Largest int // shift of any event
	Total   int // of the shifts of all events
}

// Distance compares times with today's, and returns each line's largest shift too.
func (m *Model) Distance(times Times) (d Distance, byLine []int) {
	byLine = make([]int, len(m.Source.Lines))
	for trip, events := range times {
		line := m.RouteOf(trip).Line
		if !m.Source.Lines[line].RunsToday() {
			continue
		}
		for event, time := range events {
			shift := m.Shift(m.Today[trip][event], time)
			shift = max(shift, -shift)
			if shift > 0 && byLine[line] == 0 {
				d.Changed++
			}
			byLine[line], d.Largest, d.Total = max(byLine[line], shift), max(d.Largest, shift), d.Total+shift
		}
	}
	return d, byLine
}

// Less prefers fewer changed lines, then a smaller largest shift, then a smaller total.
func (d Distance) Less(other Distance) bool {
	return cmp.Or(d.Changed-other.Changed, d.Largest-other.Largest, d.Total-other.Total) < 0
}
