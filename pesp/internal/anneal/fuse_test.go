package anneal

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestFusionIsNoWorseThanEitherTimetable(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	better := 0
	for round := range 200 {
		w := randomWalker(rng, 3+rng.IntN(60), 30, 70)
		other := slices.Clone(w.times)
		w.heat(100*w.scale, 100*w.scale)
		w.walk(t.Context(), 1000)
		limit := min(w.graph.Cost(w.times), w.graph.Cost(other))
		w.fuse(t.Context(), other, rng.IntN(2))
		if cost := w.graph.Cost(w.times); cost > limit {
			t.Fatalf("round %d: cost %d, above %d", round, cost, limit)
		} else if cost < limit {
			better++
		}
	}
	if better < 100 {
		t.Errorf("only %d of 200 mixes beat both timetables", better)
	}
}
