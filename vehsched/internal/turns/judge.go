package turns

import (
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Judge measures how far circulations are from keeping a rule, without
// allocating. It is not safe for concurrent use.
type Judge struct {
	m     *model.Model
	tally *model.Tally
}

// NewJudge returns a judge of the rule.
func NewJudge(m *model.Model, rule plan.Rule) *Judge {
	return &Judge{m: m, tally: m.NewTally(rule)}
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
	for trip := first; ; {
		met = met || trip == sought
		j.tally.Add(j.m.RouteOf(trip))
		if trip = next[trip]; trip == first {
			return j.tally.Excess(), met
		}
	}
}
