package model

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// TurnaroundAfter returns the field that holds a line's own turnaround after one direction.
func TurnaroundAfter(line *lineplan.Line, direction plan.Direction) **int {
	if direction == plan.Backward {
		return &line.TurnaroundAfter.Backward
	}
	return &line.TurnaroundAfter.Forward
}

// WithTurnarounds returns a copy of the Source in which some routes have other turnarounds.
func (m *Model) WithTurnarounds(byRoute map[int]int) *lineplan.LinePlan {
	l := *m.Source
	l.Lines = slices.Clone(l.Lines)
	for index, turnaround := range byRoute {
		route := m.Routes[index]
		*TurnaroundAfter(&l.Lines[route.Line], route.Direction) = &turnaround
	}
	return &l
}

// ReserveAfter returns the field that holds a line's reserve after one direction.
func ReserveAfter(line *lineplan.Line, direction plan.Direction) **int {
	if direction == plan.Backward {
		return &line.ReserveAfter.Backward
	}
	return &line.ReserveAfter.Forward
}

// Reserve returns the part of a route's turnaround that a late vehicle can do without.
func (m *Model) Reserve(route int) int {
	r := &m.Routes[route]
	reserve := *ReserveAfter(&m.Source.Lines[r.Line], r.Direction)
	if reserve == nil {
		return 0
	}
	return min(*reserve, r.Turnaround)
}
