package pesp

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/taktfleet/taktfleet/bnb"
)

// cycleCase returns a small network, with loops and bounds beyond the period, and
// its best timetable, which is nil if it has none.
func cycleCase(seed int) (n *Network, best []int) {
	rng := rand.New(rand.NewPCG(uint64(seed), 0))
	n = &Network{Period: 1 + rng.IntN(7), Events: 1 + rng.IntN(5)}
	for range rng.IntN(9) {
		a := Activity{From: rng.IntN(n.Events), To: rng.IntN(n.Events), Lower: rng.IntN(30) - 10, Weight: float64(rng.IntN(5)) / 2}
		a.Upper = a.Lower + rng.IntN(n.Period+2)
		n.Activities = append(n.Activities, a)
	}
	for code := range int(math.Pow(float64(n.Period), float64(n.Events-1))) {
		times := make([]int, n.Events)
		for event := range times {
			times[event], code = code%n.Period, code/n.Period
		}
		if Check(n, times) == nil && (best == nil || WeightedSlack(n, times) < WeightedSlack(n, best)) {
			best = times
		}
	}
	return n, best
}

func TestCycleModelAgreesWithBruteForce(t *testing.T) {
	for seed := range 600 {
		n, best := cycleCase(seed)
		got, err := solveMILP(t.Context(), n, nil, 0, nil)
		switch {
		case err != nil:
			t.Fatal(err)
		case best == nil && got.Status != Infeasible:
			t.Fatalf("seed %d: got %+v, but there is no timetable", seed, got)
		case best != nil && (got.Status != Optimal || Check(n, got.Times) != nil || got.WeightedSlack != WeightedSlack(n, best)):
			t.Fatalf("seed %d: got %+v, want a slack of %v", seed, got, WeightedSlack(n, best))
		}
	}
}

func TestTimetablesAreSolutionsOfTheCycleModel(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range 300 {
		n, best := cycleCase(seed)
		if best == nil {
			continue
		}
		p, err := CycleModel(n)
		if err != nil {
			t.Fatal(err)
		}
		kept, err := bnb.Solve(cancelled, p, bnb.Options{Start: cycleValues(n, p, best)})
		if err != nil || kept.Objective != WeightedSlack(n, best) {
			t.Fatalf("seed %d: got %+v (error %v), want a slack of %v", seed, kept, err, WeightedSlack(n, best))
		}
		if times, err := CycleTimes(n, kept.X); err != nil || WeightedSlack(n, times) != kept.Objective {
			t.Fatalf("seed %d: got %v back (error %v) for %v", seed, times, err, best)
		}
		if got, err := solveMILP(cancelled, n, best, 0, nil); err != nil || got.Status != Feasible || got.WeightedSlack != kept.Objective {
			t.Fatalf("seed %d: cancelled, got %+v (error %v), not the start", seed, got, err)
		}
	}
}

func TestCycleModelProvesNothingFalseWithExtremeWeights(t *testing.T) {
	for seed := range 600 {
		n, best := cycleCase(seed)
		if best == nil {
			continue
		}
		for i := range n.Activities {
			n.Activities[i].Weight *= 0x1p-40
		}
		got, err := solveMILP(t.Context(), n, nil, 0, nil)
		if err != nil || got.Status != Optimal || got.WeightedSlack != WeightedSlack(n, best) {
			t.Fatalf("seed %d, tiny weights: got %+v (error %v), want a slack of %v", seed, got, err, WeightedSlack(n, best))
		}
		// A heavy activity that needs no slack drowns all the others.
		n.Activities = append(n.Activities, Activity{To: n.Events, Upper: n.Period, Weight: 1e6})
		n.Events, best = n.Events+1, append(best, best[0])
		if got, err = solveMILP(t.Context(), n, nil, 0, nil); err != nil || got.LowerBound > WeightedSlack(n, best) {
			t.Fatalf("seed %d, mixed weights: got %+v (error %v), but %v is possible", seed, got, err, WeightedSlack(n, best))
		}
	}
}
