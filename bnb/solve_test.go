package bnb

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/taktfleet/taktfleet/lp"
)

func TestAgreesWithBruteForce(t *testing.T) {
	for engine, trials := range map[lp.Engine]int{lp.Sparse: 1000, lp.Gonum: 100} {
		eachKnown(t, trials, func(k known, _ *rand.Rand) {
			got, err := Solve(t.Context(), k.problem, Options{Engine: engine})
			k.checkProven(t, got, err)
		})
	}
}

func TestEveryStopHasATrueBound(t *testing.T) {
	stopped := 0
	eachKnown(t, 300, func(k known, rng *rand.Rand) {
		last := Progress{Objective: inf, Bound: -inf}
		options := Options{NodeLimit: rng.IntN(3), WorkLimit: rng.Int64N(20000), Progress: func(p Progress) {
			if p.Objective > last.Objective || p.Bound < last.Bound-1e-6 || p.Bound > k.optimum+1e-6 {
				t.Errorf("the optimum is %v, and %+v follows %+v", k.optimum, p, last)
			}
			last = p
		}}
		got, err := Solve(t.Context(), k.problem, options)
		k.checkTrue(t, got, err)
		if got.Status == Feasible || got.Status == Unknown {
			stopped++
		}
		if options.NodeLimit > 0 && got.Nodes > options.NodeLimit || got.Objective != last.Objective {
			t.Errorf("got %+v with a limit of %d nodes, after %+v", got, options.NodeLimit, last)
		}
	})
	if stopped < 50 {
		t.Errorf("only %d searches were stopped", stopped)
	}
}

func TestFailedRelaxationsPruneNothing(t *testing.T) {
	eachKnown(t, 200, func(k known, rng *rand.Rand) {
		odds := 1 + rng.IntN(3)
		got, err := solve(t.Context(), k.problem, Options{NodeLimit: 500}, func(s *lp.Solver, ctx context.Context) (lp.Solution, error) {
			if rng.IntN(odds) == 0 {
				return lp.Solution{Status: lp.Failed}, nil
			}
			return s.Solve(ctx)
		})
		k.checkTrue(t, got, err)
	})
}

func TestCutoffAsksForStrictlyLess(t *testing.T) {
	eachKnown(t, 200, func(k known, _ *rand.Rand) {
		above := k.optimum + 0.25
		got, err := Solve(t.Context(), k.problem, Options{Cutoff: &above})
		k.checkProven(t, got, err)
		cutoff := k.optimum - 1e-5
		if newRecord(k.problem, Options{}).step > 0 {
			cutoff = math.Round(2*k.optimum) / 2
		}
		if got, err = Solve(t.Context(), k.problem, Options{Cutoff: &cutoff}); err != nil || got.Status != Infeasible || got.Bound < cutoff {
			t.Errorf("got %+v (error %v) below the optimum %v", got, err, k.optimum)
		}
	})
}

func TestStartAndKnownBound(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	eachKnown(t, 100, func(k known, _ *rand.Rand) {
		first, err := Solve(t.Context(), k.problem, Options{Start: make([]float64, len(k.problem.Columns))})
		if k.checkProven(t, first, err); first.X == nil {
			return
		}
		if got, _ := Solve(cancelled, k.problem, Options{Start: first.X}); got.Status != Feasible || got.Objective != first.Objective {
			t.Errorf("cancelled, got %+v, not the start", got)
		}
		if got, _ := Solve(cancelled, k.problem, Options{Start: first.X, KnownBound: &first.Objective}); got.Status != Optimal {
			t.Errorf("at the known bound, got %+v", got)
		}
	})
}

func TestEqualRunsGiveEqualResults(t *testing.T) {
	eachKnown(t, 20, func(k known, _ *rand.Rand) {
		first, _ := Solve(t.Context(), k.problem, Options{})
		if second, _ := Solve(t.Context(), k.problem, Options{}); !reflect.DeepEqual(first, second) {
			t.Errorf("got %+v and %+v", first, second)
		}
	})
}

// Covering the corners of a triangle with its sides takes 1.5 in the relaxation.
func TestIntegerObjectiveRoundsTheBoundUp(t *testing.T) {
	p := &lp.Problem{}
	for j := range 3 {
		p.Columns = append(p.Columns, lp.Column{Cost: 1, Upper: 1, Integer: true})
		p.Rows = append(p.Rows, lp.Row{Lower: 1, Upper: inf, Terms: []lp.Term{{Column: j, Value: 1}, {Column: (j + 1) % 3, Value: 1}}})
	}
	if got, _ := Solve(t.Context(), p, Options{Start: []float64{1, 1, 0}}); got.Status != Optimal || got.Nodes != 0 {
		t.Errorf("got %+v, want a proof without branching", got)
	}
}

func TestUnboundedNeedsASolution(t *testing.T) {
	for total, want := range map[float64]Status{8: Unbounded, 7: Infeasible} {
		p := &lp.Problem{
			Columns: []lp.Column{{Upper: 9, Integer: true}, {Upper: 9, Integer: true}, {Cost: -1, Upper: inf}},
			Rows:    []lp.Row{{Lower: total, Upper: total, Terms: []lp.Term{{Column: 0, Value: 2}, {Column: 1, Value: -2}}}},
		}
		if got, err := Solve(t.Context(), p, Options{}); err != nil || got.Status != want {
			t.Errorf("2x - 2y = %v: got %v (error %v), want %v", total, got.Status, err, want)
		}
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	nan := math.NaN()
	for _, options := range []Options{{Engine: "other"}, {Start: []float64{1}}, {NodeLimit: -1}, {Cutoff: &nan}} {
		if _, err := Solve(t.Context(), &lp.Problem{}, options); err == nil {
			t.Errorf("%+v was accepted", options)
		}
	}
}
