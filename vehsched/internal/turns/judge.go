package turns

import (
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Judge measures how far circulations are from keeping a rule, without
// allocating. It is not safe for concurrent use.
type Judge struct {
	m       *model.Model
	rule    plan.Rule
	surplus []int // of forward over backward trips, by line
	used    []bool
	lines   []int
}

// NewJudge returns a judge of the rule.
func NewJudge(m *model.Model, rule plan.Rule) *Judge {
	lines := len(m.Source.Lines)
	return &Judge{m: m, rule: rule, surplus: make([]int, lines), used: make([]bool, lines)}
}

// Excess returns the trips, lines and unpaired trips too many in the one or two
// circulations that hold trips a and b. It is zero if they keep the rule.
func (j *Judge) Excess(next []int, a, b int) int {
	excess, metB := j.walk(next, a, b)
	if !metB {
		more, _ := j.walk(next, b, b)
		excess += more
	}
	return excess
}

func (j *Judge) walk(next []int, first, sought int) (excess int, met bool) {
	trips := 0
	j.lines = j.lines[:0]
	for trip := first; trips == 0 || trip != first; trip = next[trip] {
		trips++
		met = met || trip == sought
		j.count(j.m.RouteOf(trip))
	}
	for _, line := range j.lines {
		if j.rule.Linked {
			excess += max(j.surplus[line], -j.surplus[line])
		}
		j.surplus[line], j.used[line] = 0, false
	}
	if j.rule.MaxTrips > 0 {
		excess += max(0, trips-j.rule.MaxTrips)
	}
	if j.rule.MaxLines > 0 {
		excess += max(0, len(j.lines)-j.rule.MaxLines)
	}
	return excess, met
}

func (j *Judge) count(route *model.Route) {
	if !j.used[route.Line] {
		j.used[route.Line] = true
		j.lines = append(j.lines, route.Line)
	}
	switch {
	case route.Opposite == model.None:
	case route.Direction == plan.Forward:
		j.surplus[route.Line]++
	default:
		j.surplus[route.Line]--
	}
}
