package model

import "github.com/taktfleet/taktfleet/vehsched/plan"

// Tally is the solvers' one reading of the rule. It counts the trips of a
// circulation without allocating, and is not safe for concurrent use.
type Tally struct {
	m       *Model
	rule    plan.Rule
	trips   int
	lines   []int
	used    []bool  // by line
	surplus []int32 // by line: of forward over backward trips
}

// NewTally returns an empty tally.
func (m *Model) NewTally(rule plan.Rule) *Tally {
	lines := len(m.Source.Lines)
	return &Tally{m: m, rule: rule, used: make([]bool, lines), surplus: make([]int32, lines)}
}

// Add counts one trip of a route.
func (t *Tally) Add(route *Route) {
	t.trips++
	if !t.used[route.Line] {
		t.used[route.Line] = true
		t.lines = append(t.lines, route.Line)
	}
	switch {
	case route.Opposite == None:
	case route.Direction == plan.Forward:
		t.surplus[route.Line]++
	default:
		t.surplus[route.Line]--
	}
}

// Excess returns the trips, lines and unlinked trips too many among those
// counted, which is zero if they keep the rule. It empties the tally.
func (t *Tally) Excess() int {
	excess := 0
	for _, line := range t.lines {
		if t.rule.Linked {
			excess += int(max(t.surplus[line], -t.surplus[line]))
		}
		t.surplus[line], t.used[line] = 0, false
	}
	if t.rule.MaxTrips > 0 {
		excess += max(0, t.trips-t.rule.MaxTrips)
	}
	if t.rule.MaxLines > 0 {
		excess += max(0, len(t.lines)-t.rule.MaxLines)
	}
	t.trips, t.lines = 0, t.lines[:0]
	return excess
}

// ExcessOf is Excess for a circulation of one trip for each of these routes.
func (t *Tally) ExcessOf(routes []int) int {
	for _, route := range routes {
		t.Add(&t.m.Routes[route])
	}
	return t.Excess()
}

// Obeys reports whether a circulation of these trips keeps the rule.
func (m *Model) Obeys(rule plan.Rule, trips []int) bool {
	if rule == (plan.Rule{}) {
		return true
	}
	tally := m.NewTally(rule)
	for _, trip := range trips {
		tally.Add(m.RouteOf(trip))
	}
	return tally.Excess() == 0
}
