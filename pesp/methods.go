package pesp

import (
	"context"
	"math/rand/v2"
	"sync"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/pesp/internal/anneal"
	"github.com/taktfleet/taktfleet/pesp/internal/modulo"
)

// maxProofCycles is the most independent cycles for which a proof of optimality
// is worth a thread.
const maxProofCycles = 150

func (s *search) nodeTimes() []int32 { return s.reduced.Restrict(s.times) }

// descend turns the first timetable into a fair one quickly.
func (s *search) descend(ctx context.Context) {
	const sweeps = 30
	s.offerNodes(s.anneal.Descend(ctx, s.nodeTimes(), s.spend(sweeps*s.anneal.Sweep())))
}

func (s *search) runAuto(ctx context.Context) {
	s.descend(ctx)
	switch {
	case s.finished(ctx):
	case len(s.reduced.Ends)/2-s.reduced.Nodes < maxProofCycles:
		s.annealAndProve(ctx)
	default:
		budget := anneal.Budget{Threads: s.options.Threads, Work: s.left}
		if s.left == unlimited {
			budget.Work = 0
			budget.Deadline, _ = ctx.Deadline()
		}
		s.anneal.Improve(ctx, s.nodeTimes(), budget, s.offerNodes)
	}
}

// annealAndProve runs ever longer searches, and beside them asks the exact
// solver for a timetable that is better than the best. It never reads the clock,
// so a proof always comes with the same timetable.
func (s *search) annealAndProve(ctx context.Context) {
	model := newExactModel(s.network.Period, s.network.Events, s.scaled, nil)
	cost := s.scaledCost(s.times)
	for slice := 100 * s.anneal.Sweep(); !s.finished(ctx); slice *= 2 {
		var proved bool
		var exactTimes []int
		annealed, budget := s.nodeTimes(), anneal.Budget{Threads: max(1, s.options.Threads-1)}
		cost = min(cost, s.scaledCost(s.times))
		annealing, stopAnnealing := context.WithCancel(ctx)
		s.sideBySide(slice, func(work int64) {
			if exactTimes, proved = model.undercut(ctx, &cost, work); proved {
				stopAnnealing()
			}
		}, func(work int64) {
			budget.Work = work
			annealed = s.anneal.Improve(annealing, annealed, budget, func([]int32) {})
		})
		stopAnnealing()
		if exactTimes != nil {
			s.offer(exactTimes)
		}
		if proved {
			s.bound = float64(cost) / s.scale
			return
		}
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

// runSimplex descends from the same timetable on each thread, with other pivots.
func (s *search) runSimplex(ctx context.Context) {
	start, results := s.nodeTimes(), make([][]int32, s.options.Threads)
	var group sync.WaitGroup
	for thread := range results {
		found := func([]int32) {}
		if thread == 0 { // only one thread may touch the search meanwhile
			found = s.offerNodes
		}
		rng := rand.New(rand.NewPCG(s.options.Seed, uint64(thread)))
		group.Go(func() { results[thread] = modulo.Improve(ctx, &s.reduced.Graph, start, s.left, rng, found) })
	}
	group.Wait()
	for _, times := range results {
		s.offerNodes(times)
	}
}

func (s *search) runMILP(ctx context.Context) error {
	if s.descend(ctx); s.finished(ctx) {
		return nil
	}
	result, err := solveMILP(ctx, s.network, s.times, s.left, s.report)
	if err != nil {
		return err
	}
	s.bound = max(s.bound, result.LowerBound)
	s.offer(result.Times)
	return nil
}
