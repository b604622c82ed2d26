package anneal

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/internal/reduced"
)

// Search holds what the calls on one graph share. It is not safe for concurrent use.
type Search struct {
	landscape *landscape
	rng       *rand.Rand
	walkers   []*walker
	sweep     int64 // the work of re-timing every line once
	repairs   uint  // sweeps of Repair so far
}

// New prepares a search on a graph that has at least one link.
func New(g *reduced.Graph, seed uint64) *Search {
	s := &Search{landscape: newLandscape(g), rng: rand.New(rand.NewPCG(seed, 0))}
	s.sweep = 2000 + int64(len(g.Ends)+g.Nodes*(s.landscape.whole.labels/2+5))
	if s.landscape.whole.step > 1 {
		s.sweep *= 2 // for the finer grids
	}
	return s
}

// Sweep returns about the work of moving every node once.
func (s *Search) Sweep() int64 { return s.sweep }

// team returns a walker for each thread.
func (s *Search) team(threads int) []*walker {
	for len(s.walkers) < threads {
		s.walkers = append(s.walkers, newWalker(s.landscape, rand.New(rand.NewPCG(s.rng.Uint64(), s.rng.Uint64()))))
	}
	return s.walkers[:threads]
}

// Repair changes times until they break no link, for at most about the given
// work, and reports whether it got there. It can be called again to go on.
func (s *Search) Repair(ctx context.Context, times []int32, work int64) bool {
	w := s.team(1)[0]
	g := w.graph
	copy(w.times, times)
	defer copy(times, w.times)
	for stop := w.work + work; g.Cost(w.times) >= g.Penalty; s.repairs++ {
		if w.work >= stop || ctx.Err() != nil {
			return false
		}
		temperature := max(coldest*w.scale, repairWarmth(s.repairs)*float64(g.Penalty))
		w.heat(temperature, temperature)
		w.walk(ctx, s.sweep)
	}
	return true
}

// repairWarmth returns the temperature of a sweep of Repair, in broken links. A
// greedy descent mostly does it. After that come ever longer waves of annealing.
func repairWarmth(sweep uint) float64 {
	const greedySweeps, hot = 16, 0.25
	if sweep < greedySweeps {
		return 0
	}
	wave := uint(1) << (bits.Len(sweep) - 1)
	return hot * float64(2*wave-sweep-1) / float64(wave)
}

// Descend returns a timetable that is no worse, after a short annealing.
func (s *Search) Descend(ctx context.Context, start []int32, work int64) []int32 {
	w := s.team(1)[0]
	copy(w.times, start)
	w.cool(ctx, hottest/4, work)
	w.reconcile(ctx, start)
	return slices.Clone(w.times)
}
