package pesp

import (
	"context"

	"github.com/taktfleet/taktfleet/pesp/exact"
)

// findFirst looks for any timetable. It returns false if it proves that there is none.
func (s *search) findFirst(ctx context.Context) (possible bool) {
	if s.reduced.Floor >= s.reduced.Penalty {
		return false
	}
	times := make([]int32, s.reduced.Nodes)
	if s.options.Start != nil {
		times = s.reduced.Restrict(s.options.Start)
	}
	// Most networks need only a few sweeps, and then no exact model is built.
	const sweeps = 10
	if s.anneal == nil || s.anneal.Repair(ctx, times, s.spend(sweeps*s.anneal.Sweep())) {
		s.offerNodes(times)
		return true
	}
	return s.finished(ctx) || s.raceForFirst(ctx, times)
}

// raceForFirst runs clause learning beside the local search, which does better
// on large loose networks but cannot finish tight ones or prove anything.
func (s *search) raceForFirst(ctx context.Context, times []int32) (possible bool) {
	const maxSlice = 20_000_000
	model := newExactModel(s.network.Period, s.network.Events, withoutWeights(s.scaled), nil)
	for slice := 50 * s.anneal.Sweep(); s.times == nil && !s.finished(ctx); slice = max(slice, min(2*slice, maxSlice)) {
		status, repaired := exact.Stopped, false
		s.sideBySide(slice,
			func(work int64) { status = model.Solve(ctx, work) },
			func(work int64) { repaired = s.anneal.Repair(ctx, times, work) })
		switch {
		case repaired:
			s.offerNodes(times)
		case status == exact.Feasible:
			s.offer(model.times())
		case status == exact.Infeasible:
			return false
		}
	}
	return true
}
