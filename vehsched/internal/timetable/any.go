package timetable

import (
	"context"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Any is the problem of finding a timetable that has valid turns, under no rule.
// Only at a terminal with conditions are they chosen; elsewhere any will do,
// since a turn can take as long as it needs.
type Any struct {
	*builder
}

// Any states that problem, starting from the hinted node times.
func (t *Timetabler) Any(hint []int) *Any {
	b := t.newBuilder(hint)
	if t.Net.Conditional() {
		for _, at := range b.terminals(plan.Rule{}) {
			if at.Conditional() {
				b.addTurns(at, false)
			}
		}
	}
	b.confine()
	return &Any{b}
}

// Search goes on for some work, and returns times with the status Feasible.
func (a *Any) Search(ctx context.Context, work int64) (model.Times, exact.Status) {
	status := a.Solve(ctx, work)
	if status != exact.Feasible {
		return nil, status
	}
	return a.timetable(), status
}
