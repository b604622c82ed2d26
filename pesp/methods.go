package pesp

import (
	"context"
	"math/rand/v2"
	"sync"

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
	if err == nil {
		s.adopt(result)
	}
	return err
}
