package model

import (
	"iter"
	"math"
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

// WithPlainTurnarounds returns the Source with the same turnarounds, said by its stops and lines as far as
// they can. So a program that knows no turnaround after a direction is never wrong by more than it must be.
// Each stop and each line gets the least of its routes, which is the most that it may.
func (m *Model) WithPlainTurnarounds() *lineplan.LinePlan {
	hasOwn := func(line lineplan.Line) bool { return line.TurnaroundAfter != lineplan.TurnaroundAfter{} }
	if !slices.ContainsFunc(m.Source.Lines, hasOwn) {
		return m.Source
	}
	atStop := slices.Repeat([]int{math.MaxInt}, len(m.Stops))
	ofLine := slices.Repeat([]int{math.MaxInt}, len(m.Source.Lines))
	for _, route := range m.Routes {
		stop := m.Terminals[route.To].Stop
		atStop[stop] = min(atStop[stop], route.Turnaround)
		ofLine[route.Line] = min(ofLine[route.Line], route.Turnaround)
	}
	l := m.WithTurnarounds(nil)
	l.Stops = slices.Clone(l.Stops)
	for stop, least := range atStop {
		entry := slices.IndexFunc(l.Stops, func(s lineplan.Stop) bool { return s.ID == m.Stops[stop].ID })
		switch {
		case least == math.MaxInt:
		case entry >= 0 && (least > 0 || l.Defaults.Turnaround > 0 || l.Stops[entry].Turnaround != nil):
			l.Stops[entry].Turnaround = &least
		case least > 0 || l.Defaults.Turnaround > 0:
			l.Stops = append(l.Stops, lineplan.Stop{ID: m.Stops[stop].ID, Turnaround: &least})
		}
	}
	for _, route := range m.Routes {
		line, fromStop := &l.Lines[route.Line], atStop[m.Terminals[route.To].Stop]
		if line.Turnaround != nil || ofLine[route.Line] > fromStop {
			line.Turnaround = &ofLine[route.Line]
		}
		*TurnaroundAfter(line, route.Direction) = nil
		if route.Turnaround > max(fromStop, ofLine[route.Line]) {
			*TurnaroundAfter(line, route.Direction) = &route.Turnaround
		}
	}
	return l
}

// Turnarounds yields the name and the turnaround of each route, without the work of making a model.
func Turnarounds(l *lineplan.LinePlan) iter.Seq2[string, int] {
	r := resolver{Model: &Model{Source: l}, stopEntries: map[string]lineplan.Stop{}}
	for _, stop := range l.Stops {
		if stop.Turnaround != nil {
			r.stopEntries[stop.ID] = stop
		}
	}
	return func(yield func(string, int) bool) {
		for _, line := range l.Lines {
			home := line.Forward[0]
			if len(line.Backward) > 0 {
				home = line.Backward[len(line.Backward)-1]
			}
			if !yield(line.ID+"/forward", r.turnaround(line, plan.Forward, line.Forward[len(line.Forward)-1].Stop)) ||
				!line.OneWay && !yield(line.ID+"/backward", r.turnaround(line, plan.Backward, home.Stop)) {
				return
			}
		}
	}
}
