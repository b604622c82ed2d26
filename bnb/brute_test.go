package bnb

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/taktfleet/taktfleet/lp"
)

var inf = math.Inf(1)

// known is a problem with its optimum, which is +Inf if it is infeasible.
type known struct {
	problem *lp.Problem
	optimum float64
}

// mixed returns a small problem with general integers, and sometimes continuous
// columns and fractional costs.
func mixed(t *testing.T, rng *rand.Rand) known {
	t.Helper()
	p := &lp.Problem{Offset: float64(rng.IntN(5)) / 2}
	scale, continuous := []float64{1, 3, 0.37}[rng.IntN(3)], rng.IntN(4) == 0
	for j := range 2 + rng.IntN(5) {
		lower := float64(rng.IntN(3) - 2)
		c := lp.Column{Cost: scale * float64(rng.IntN(15)-7), Lower: lower, Upper: lower + float64(rng.IntN(4)), Integer: true}
		if continuous && j%2 == 0 {
			c.Integer, c.Cost, c.Upper = false, math.Abs(c.Cost), []float64{c.Upper, inf}[rng.IntN(2)]
		}
		p.Columns = append(p.Columns, c)
	}
	for range 1 + rng.IntN(4) {
		row := lp.Row{Lower: float64(rng.IntN(10) - 8)}
		row.Upper = row.Lower + []float64{0, 2.5, 6, 12, inf}[rng.IntN(5)]
		if rng.IntN(3) == 0 {
			row.Lower, row.Upper = -inf, -row.Lower
		}
		for range 1 + rng.IntN(6) {
			row.Terms = append(row.Terms, lp.Term{Column: rng.IntN(len(p.Columns)), Value: float64(rng.IntN(15) - 7)})
		}
		p.Rows = append(p.Rows, row)
	}
	solver, err := lp.NewSolver(p, lp.Sparse)
	if err != nil {
		t.Fatal(err)
	}
	return known{p, tryAll(t, p, solver, 0)}
}

// tryAll fixes the integer columns from j on in every way.
func tryAll(t *testing.T, p *lp.Problem, solver *lp.Solver, j int) float64 {
	t.Helper()
	if j == len(p.Columns) {
		if s, _ := solver.Solve(t.Context()); s.Status == lp.Optimal {
			return s.Objective
		}
		return inf
	}
	if !p.Columns[j].Integer {
		return tryAll(t, p, solver, j+1)
	}
	best := inf
	for value := p.Columns[j].Lower; value <= p.Columns[j].Upper; value++ {
		solver.SetBounds(j, value, value)
		best = min(best, tryAll(t, p, solver, j+1))
	}
	return best
}

// partitioning returns a set-partitioning problem, solved over all subsets of rows.
func partitioning(_ *testing.T, rng *rand.Rand) known {
	rows := 6 + rng.IntN(6)
	p, best := &lp.Problem{Rows: make([]lp.Row, rows)}, make([]float64, 1<<rows)
	for set := range best[1:] {
		best[set+1] = inf
	}
	for i := range p.Rows {
		p.Rows[i].Lower, p.Rows[i].Upper = 1, 1
	}
	for j := range 15 + rng.IntN(120) {
		set, cost := 0, float64(1+rng.IntN(20))
		for _, i := range rng.Perm(rows)[:2+rng.IntN(3)] {
			set |= 1 << i
			p.Rows[i].Terms = append(p.Rows[i].Terms, lp.Term{Column: j, Value: 1})
		}
		p.Columns = append(p.Columns, lp.Column{Cost: cost, Upper: inf, Integer: true})
		for covered := range best {
			if covered&set == set {
				best[covered] = min(best[covered], best[covered&^set]+cost)
			}
		}
	}
	return known{p, best[len(best)-1]}
}

func eachKnown(t *testing.T, trials int, check func(k known, rng *rand.Rand)) {
	t.Helper()
	for trial := range trials {
		rng := rand.New(rand.NewPCG(uint64(trial), 0))
		check(mixed(t, rng), rng)
		check(partitioning(t, rng), rng)
		if t.Failed() {
			t.Fatalf("in trial %d", trial)
		}
	}
}

// checkTrue checks that a result claims nothing false.
func (k known) checkTrue(t *testing.T, got Result, err error) {
	t.Helper()
	solved := got.X != nil && newRecord(k.problem, Options{Start: got.X}).ceiling == got.Objective
	switch {
	case err != nil:
		t.Error(err)
	case got.Bound > k.optimum+1e-6, got.Objective < k.optimum-1e-5,
		solved != (got.Status == Optimal || got.Status == Feasible),
		got.Status == Optimal && (got.Objective > k.optimum+1e-6 || got.Gap != 0),
		got.Status == Feasible && got.Gap != (got.Objective-got.Bound)/max(1, math.Abs(got.Objective)),
		got.Status == Infeasible && k.optimum < inf:
		t.Errorf("the optimum is %v, got %+v for %+v", k.optimum, got, k.problem)
	}
}

// checkProven checks that a result is true and complete.
func (k known) checkProven(t *testing.T, got Result, err error) {
	t.Helper()
	if k.checkTrue(t, got, err); got.Status != Optimal && got.Status != Infeasible {
		t.Errorf("the optimum is %v, got %+v", k.optimum, got)
	}
}
