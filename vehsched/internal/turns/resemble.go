package turns

import (
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Resemble gives a schedule that keeps the rule more of some other turns, by swaps
// that keep the fleet, the rule and the limits on turns. With no rule and no
// limits, a terminal at which the others wait as little ends up with all of them.
func Resemble(m *model.Model, schedule *model.Schedule, others []int, rule plan.Rule) {
	c, judge, next := newClock(m, schedule.Times), NewJudge(m, rule), schedule.Next
	previous := make([]int, len(next))
	for trip, follower := range next {
		previous[follower] = trip
	}
	for again := true; again; {
		again = false
		for a, wanted := range others {
			b := previous[wanted]
			if a == b || c.swapCost(next, a, b) != 0 {
				continue
			}
			next[a], next[b] = next[b], next[a]
			if rule != (plan.Rule{}) && judge.Excess(next, a, b) > 0 {
				next[a], next[b] = next[b], next[a]
				continue
			}
			previous[next[a]], previous[next[b]], again = a, b, true
		}
	}
}
