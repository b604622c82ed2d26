package timetable

import (
	"context"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Any is the problem of finding a timetable at all. A turn can take as long as
// it needs, so the answer does not depend on the circulations.
type Any struct {
	*builder
}

// Any states that problem, starting from the hinted node times.
func (t *Timetabler) Any(hint []int) *Any {
	b := t.newBuilder(hint)
	b.confine()
	return &Any{b}
}

// Search goes on for some work, and returns times with the status Feasible.
func (a *Any) Search(ctx context.Context, work int64) (model.Times, exact.Status) {
	status := a.Solve(ctx, work)
	if status != exact.Feasible {
		return nil, status
	}
	return a.times(), status
}
