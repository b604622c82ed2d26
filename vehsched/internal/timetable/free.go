package timetable

import (
	"context"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Free is the integrated problem: times and turns are both open. Its cost is
// the time that vehicles spend beyond the least runs, dwells and turnarounds,
// which fixes the fleet. The search is complete.
type Free struct {
	*builder
	minTime int
}

// Free states the integrated problem, starting from the hinted node times.
func (t *Timetabler) Free(rule plan.Rule, hint []int) *Free {
	f := &Free{builder: t.newBuilder(hint)}
	for _, route := range t.Net.Model.Routes {
		f.minTime += route.Frequency * route.MinTime
	}
	f.chargeStretch()
	for _, at := range f.terminals(rule) {
		f.addTurns(at, true)
	}
	f.confine()
	return f
}

// FreeSize returns the number of possible turns, which Free needs memory for.
func (t *Timetabler) FreeSize(rule plan.Rule) int {
	size := 0
	for _, at := range t.Net.Terminals(rule == plan.Rule{}) {
		size += len(at.Arrivals) * len(at.Departures)
	}
	return size
}

// LimitVehicles asks for a fleet of at most this size.
func (f *Free) LimitVehicles(vehicles int) {
	f.Limit(vehicles*f.Net.Model.Period - f.minTime)
}

// Search goes on for some work, and returns a schedule with the status Feasible.
func (f *Free) Search(ctx context.Context, work int64) (*model.Schedule, exact.Status) {
	if status := f.Solve(ctx, max(work, 1)); status != exact.Feasible {
		return nil, status
	}
	return f.schedule(), exact.Feasible
}
