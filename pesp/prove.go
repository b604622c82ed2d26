package pesp

import (
	"context"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/pesp/internal/anneal"
)

// annealAndProve runs ever longer searches, each with an exact method beside it.
// It never reads the clock, so a proof always comes with the same timetable.
func (s *search) annealAndProve(ctx context.Context) {
	// Clause learning is quicker to a proof, but has no bound until then. So the
	// cycle model gets some of the rounds.
	const roundsPerBound = 3
	model := newExactModel(s.network.Period, s.network.Events, s.scaled, nil)
	cost := s.scaledCost(s.times)
	for round, slice := 1, 100*s.anneal.Sweep(); !s.finished(ctx); round, slice = round+1, 2*slice {
		cost = min(cost, s.scaledCost(s.times))
		s.annealBeside(ctx, slice, func(work int64) Result {
			if round%roundsPerBound == 0 {
				if result, err := solveMILP(ctx, s.network, s.times, work, nil); err == nil {
					return result
				}
			}
			times, proved := model.undercut(ctx, &cost, work)
			if proved {
				return Result{Status: Optimal, Times: times, LowerBound: float64(cost) / s.scale}
			}
			return Result{Status: Feasible, Times: times}
		})
	}
}

// annealBeside runs a round of annealing and of an exact method.
func (s *search) annealBeside(ctx context.Context, slice int64, prove func(work int64) Result) {
	annealing, stopAnnealing := context.WithCancel(ctx)
	defer stopAnnealing()
	var result Result
	annealed := s.nodeTimes()
	s.sideBySide(slice, func(work int64) {
		if result = prove(work); result.Status == Optimal {
			stopAnnealing()
		}
	}, func(work int64) {
		budget := anneal.Budget{Threads: max(1, s.options.Threads-1), Work: work}
		annealed = s.anneal.Improve(annealing, annealed, budget, func([]int32) {})
	})
	s.adopt(result)
	if result.Status == Optimal {
		s.left = 0
	} else { // otherwise how far the annealing got would be a matter of chance
		s.offerNodes(annealed)
	}
}

// undercut lowers cost to that of each cheaper timetable that it finds, and
// returns the last. It reports whether it proved that none is cheaper still.
func (m exactModel) undercut(ctx context.Context, cost *int64, work int64) (times []int, proved bool) {
	for stop := m.Work() + work; m.Work() < stop; {
		m.Limit(int(*cost - 1))
		status := m.Solve(ctx, max(1, stop-m.Work()))
		if status != exact.Feasible {
			return times, status == exact.Infeasible
		}
		times, *cost = m.times(), int64(m.Cost())
	}
	return times, false
}
