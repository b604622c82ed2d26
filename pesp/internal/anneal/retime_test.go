package anneal

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/pesp/internal/testnet"
)

func randomWalker(rng *rand.Rand, period, events, activities int) *walker {
	g, times := testnet.Graph(rng, period, events, activities)
	w := newWalker(newLandscape(g), rng)
	copy(w.times, times)
	return w
}

// bestOnGrid tries every label for each group from the given one on.
func bestOnGrid(w *walker, b *block, g grid, times []int32, group int32) int64 {
	if int(group) == len(b.groups) {
		return w.graph.Cost(times)
	}
	best := int64(unreachable)
	for label := range g.labels {
		shifted := slices.Clone(times)
		for i, node := range b.nodes {
			if b.member[i] == group {
				w.graph.Shift(shifted, node, (label-g.home)*g.step)
			}
		}
		best = min(best, bestOnGrid(w, b, g, shifted, group+1))
	}
	return best
}

func TestColdRetimingFindsTheBestOnItsGrid(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	periods := []int{2, 5, 12, 24, 60, 131, 3600}
	for round := range 700 {
		period := periods[round%len(periods)]
		w := randomWalker(rng, period, 9, 18)
		g := w.whole
		if round%2 == 0 {
			g = windowGrid(period, 1+rng.IntN(8), 1+rng.IntN(period/4+1))
		}
		w.builder.build(&w.drawn, w.growTree(1+rng.IntN(7), round%3 == 0), round%5 == 0)
		if len(w.drawn.groups) > 2+20/g.labels {
			continue
		}
		want := bestOnGrid(w, &w.drawn, g, w.times, 0)
		if w.retime(&w.drawn, g); w.graph.Cost(w.times) != want {
			t.Fatalf("round %d: cost %d on %+v, want %d", round, w.graph.Cost(w.times), g, want)
		}
	}
}

func TestWarmStepsBreakNoLinkAndAllocateNothing(t *testing.T) {
	for _, period := range []int{10, 60, 3600, 3607} {
		w := randomWalker(rand.New(rand.NewPCG(2, 2)), period, 60, 150)
		w.heat(hottest*w.scale, hottest*w.scale)
		w.walk(t.Context(), 2_000_000) // the buffers grow
		if allocations := testing.AllocsPerRun(20, func() { w.walk(t.Context(), 50_000) }); allocations > 0 {
			t.Errorf("period %d: %g allocations", period, allocations)
		}
		if w.graph.Cost(w.times) >= w.graph.Penalty {
			t.Errorf("period %d: a link is broken", period)
		}
	}
}
