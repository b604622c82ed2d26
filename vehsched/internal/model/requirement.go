package model

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// Kind says what a requirement asks, and so which of its fields are set.
type Kind int

// The kinds of requirement.
const (
	FixedTime  Kind = iota // some event of To lies in Range on the clock
	Connection             // the time from some event of From to some event of To lies in Range
	Activity               // as Connection, or without From as FixedTime
	Interval               // any two events of From are at least Range.Min apart
	Symmetry               // the route of From mirrors that of To: their times sum to Range.Min
	OnlyTurn               // the trips of From turn into trips of To
	NeverTurn              // the trips of From turn into none of To
	MaxTurn                // the turns after the trips of From last at most Range.Max
	Platforms              // at most Range.Max vehicles dwell at Stop, or turn there after a trip of From
	MaxShift               // no event of the routes of From lies more than Range.Max from today's time
	MaxChanged             // at most Range.Max lines have other times than today
)

// Requirement is a planner's wish that every plan must meet. Dropping one
// leaves a relaxation, so a bound that ignores some of them is still a bound.
type Requirement struct {
	Kind Kind
	// Entry is its index in the line plan's list of that kind, or that of its line.
	Entry    int
	Stop     int
	From, To []Selection
	Range    lineplan.Duration
}

// All stands for every repetition of a route.
const All = -1

// Selection is an event of one or all repetitions of a route. Events are numbered as in Times.
type Selection struct {
	Route, Repetition, Event int
}

// TripsOf returns the first of a selection's trips, and the one after its last.
func (m *Model) TripsOf(s Selection) (first, end int) {
	route := &m.Routes[s.Route]
	if s.Repetition == All {
		return route.FirstTrip, route.FirstTrip + route.Frequency
	}
	return route.FirstTrip + s.Repetition, route.FirstTrip + s.Repetition + 1
}

// WithRequirements returns the model with other requirements in place of its own.
func (m *Model) WithRequirements(requirements []Requirement) *Model {
	other := *m
	other.Requirements, other.turnLimits = requirements, nil
	for index, r := range requirements {
		if r.Kind != OnlyTurn && r.Kind != NeverTurn && r.Kind != MaxTurn {
			continue
		}
		if other.turnLimits == nil {
			other.turnLimits = make([][]int, len(m.Routes))
		}
		for _, from := range r.From {
			other.turnLimits[from.Route] = append(other.turnLimits[from.Route], index)
		}
	}
	return &other
}

// Requires reports whether there is a requirement of one of these kinds.
func (m *Model) Requires(kinds ...Kind) bool {
	return slices.ContainsFunc(m.Requirements, func(r Requirement) bool { return slices.Contains(kinds, r.Kind) })
}

// LimitsTurns reports whether any turn is forbidden or may not last long.
func (m *Model) LimitsTurns() bool {
	return m.turnLimits != nil
}

// LimitsTurnsAfter is LimitsTurns for the turns that follow a route.
func (m *Model) LimitsTurnsAfter(route int) bool {
	return m.turnLimits != nil && len(m.turnLimits[route]) > 0
}

// MayTurn reports whether a trip's vehicle may run another next, if it starts at that terminal.
func (m *Model) MayTurn(trip, next int) bool {
	if m.turnLimits == nil {
		return true
	}
	for _, index := range m.turnLimits[m.Trips[trip].Route] {
		r := &m.Requirements[index]
		if r.Kind != MaxTurn && m.selects(r.From, trip) && m.selects(r.To, next) != (r.Kind == OnlyTurn) {
			return false
		}
	}
	return true
}

// LongestWait returns how long beyond its turnaround a trip's vehicle may stand.
// It is less than the period, and negative if the turnaround itself is too long.
func (m *Model) LongestWait(trip int) int {
	longest := m.Period - 1
	if m.turnLimits == nil {
		return longest
	}
	for _, index := range m.turnLimits[m.Trips[trip].Route] {
		if r := &m.Requirements[index]; r.Kind == MaxTurn {
			longest = min(longest, r.Range.Max-m.RouteOf(trip).Turnaround)
		}
	}
	return longest
}

// Permits reports whether a turn with this wait keeps all limits on turns.
func (m *Model) Permits(trip, next, wait int) bool {
	return m.turnLimits == nil || wait <= m.LongestWait(trip) && m.MayTurn(trip, next)
}

func (m *Model) selects(selections []Selection, trip int) bool {
	t := m.Trips[trip]
	return slices.ContainsFunc(selections, func(s Selection) bool {
		return s.Route == t.Route && (s.Repetition == All || s.Repetition == t.Repetition)
	})
}
