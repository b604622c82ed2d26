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
