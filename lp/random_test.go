package lp_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/taktfleet/taktfleet/lp"
)

func near(a, b float64) bool {
	return math.Abs(a-b) <= 1e-6*(1+math.Abs(a))
}

func newSolver(t testing.TB, p *lp.Problem, engine lp.Engine) *lp.Solver {
	t.Helper()
	solver, err := lp.NewSolver(p, engine)
	if err != nil {
		t.Fatal(err)
	}
	return solver
}

func solve(t testing.TB, solver *lp.Solver) lp.Solution {
	t.Helper()
	solution, err := solver.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return solution
}

// checkOptimal checks the Karush-Kuhn-Tucker conditions, which prove optimality.
func checkOptimal(t *testing.T, p *lp.Problem, s lp.Solution) {
	t.Helper()
	if s.Status != lp.Optimal {
		t.Fatalf("the status is %v", s.Status)
	}
	check := func(kind string, index int, value, lower, upper, slope float64) {
		if value < lower-1e-6 || value > upper+1e-6 || slope > 1e-6 && !near(value, lower) || slope < -1e-6 && !near(value, upper) {
			t.Fatalf("%s %d is %v in [%v, %v], with slope %v", kind, index, value, lower, upper, slope)
		}
	}
	priced := make([]float64, len(p.Columns))
	for i, r := range p.Rows {
		activity := 0.0
		for _, term := range r.Terms {
			activity += term.Value * s.X[term.Column]
			priced[term.Column] += term.Value * s.Duals[i]
		}
		check("row", i, activity, r.Lower, r.Upper, s.Duals[i])
	}
	for j, c := range p.Columns {
		check("column", j, s.X[j], c.Lower, c.Upper, c.Cost-priced[j])
	}
}

func randomBounds(rng *rand.Rand) (lower, upper float64) {
	lower, upper = float64(-rng.IntN(4)), float64(rng.IntN(5))
	switch rng.IntN(12) {
	case 0:
		return -inf, inf
	case 1, 2:
		return -inf, upper
	case 3, 4, 5:
		return lower, inf
	case 6:
		return upper, upper
	}
	return lower, upper
}

func randomColumn(rng *rand.Rand) lp.Column {
	c := lp.Column{Cost: float64(rng.IntN(9) - 3)}
	c.Lower, c.Upper = randomBounds(rng)
	return c
}

func randomRow(rng *rand.Rand, columns int) lp.Row {
	var r lp.Row
	r.Lower, r.Upper = randomBounds(rng)
	for j := range columns {
		if rng.IntN(2) == 0 {
			r.Terms = append(r.Terms, lp.Term{Column: j, Value: float64(rng.IntN(9) - 4)})
		}
	}
	return r
}

func randomProblem(rng *rand.Rand) *lp.Problem {
	p := &lp.Problem{}
	for range 1 + rng.IntN(12) {
		p.Columns = append(p.Columns, randomColumn(rng))
	}
	for range rng.IntN(12) {
		p.Rows = append(p.Rows, randomRow(rng, len(p.Columns)))
	}
	return p
}

// partitioning returns a degenerate problem like that of covering trips with
// circulations: sets of nearby rows, at their total time in whole periods.
func partitioning(rng *rand.Rand, rows, columns int) *lp.Problem {
	p, times := &lp.Problem{}, make([]float64, rows)
	for i := range times {
		p.Rows, times[i] = append(p.Rows, lp.Row{Lower: 1, Upper: 1}), float64(30+rng.IntN(150))
	}
	for j := range columns {
		size, total := 2+rng.IntN(4), 0.0
		if j < rows {
			size = 1
		}
		for _, offset := range rng.Perm(min(rows, 30))[:size] {
			i := (j + offset*min(1, size-1)) % rows
			p.Rows[i].Terms, total = append(p.Rows[i].Terms, lp.Term{Column: j, Value: 1}), total+times[i]
		}
		p.Columns = append(p.Columns, lp.Column{Cost: math.Ceil(total / 60), Upper: 1})
	}
	return p
}

func TestEnginesAgreeOnRandomProblems(t *testing.T) {
	rng, seen := rand.New(rand.NewPCG(1, 0)), map[lp.Status]int{}
	for trial := range 3000 {
		p := randomProblem(rng)
		sparse, dense := solve(t, newSolver(t, p, lp.Sparse)), solve(t, newSolver(t, p, lp.Gonum))
		if seen[sparse.Status]++; sparse.Status != dense.Status {
			t.Fatalf("trial %d: sparse says %v and gonum %v of %+v", trial, sparse.Status, dense.Status, p)
		}
		if sparse.Status == lp.Optimal {
			checkOptimal(t, p, sparse)
			checkOptimal(t, p, dense)
		}
	}
	if min(seen[lp.Optimal], seen[lp.Infeasible], seen[lp.Unbounded]) < 100 || len(seen) != 3 {
		t.Errorf("the outcomes were %v", seen)
	}
}

func TestUnitsDoNotChangeTheAnswer(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 0))
	unit := func() float64 { return math.Pow(10, 6*rng.Float64()-3) }
	for trial := range 3000 {
		p := randomProblem(rng)
		want := solve(t, newSolver(t, p, lp.Sparse))
		units := make([]float64, len(p.Columns))
		for j, c := range p.Columns {
			units[j] = unit()
			p.Columns[j] = lp.Column{Cost: c.Cost * units[j], Lower: c.Lower / units[j], Upper: c.Upper / units[j]}
		}
		for i, r := range p.Rows {
			factor := unit()
			p.Rows[i].Lower, p.Rows[i].Upper = r.Lower*factor, r.Upper*factor
			for k, term := range r.Terms {
				r.Terms[k].Value *= factor * units[term.Column]
			}
		}
		if got := solve(t, newSolver(t, p, lp.Sparse)); got.Status != want.Status || got.Status == lp.Optimal && !near(got.Objective, want.Objective) {
			t.Errorf("trial %d: got %v %v, want %v %v", trial, got.Status, got.Objective, want.Status, want.Objective)
		}
	}
}

// change makes the same random change to a problem and to its solver.
func change(rng *rand.Rand, p *lp.Problem, solver *lp.Solver) {
	switch rng.IntN(4) {
	case 0:
		r := randomRow(rng, len(p.Columns))
		p.Rows = append(p.Rows, r)
		solver.AddRow(r)
	case 1:
		c, rows := randomColumn(rng), rng.Perm(len(p.Rows))[:len(p.Rows)/2]
		values := make([]float64, len(rows))
		for k, i := range rows {
			values[k] = float64(rng.IntN(7) - 3)
			p.Rows[i].Terms = append(p.Rows[i].Terms, lp.Term{Column: len(p.Columns), Value: values[k]})
		}
		p.Columns = append(p.Columns, c)
		solver.AddColumn(c, rows, values)
	default:
		j := rng.IntN(len(p.Columns))
		p.Columns[j].Lower, p.Columns[j].Upper = randomBounds(rng)
		solver.SetBounds(j, p.Columns[j].Lower, p.Columns[j].Upper)
	}
}

func checkWarm(t *testing.T, p *lp.Problem, solver *lp.Solver) lp.Solution {
	t.Helper()
	warm := solve(t, solver)
	if warm.Status == lp.Optimal {
		checkOptimal(t, p, warm)
	} else if cold := solve(t, newSolver(t, p, lp.Sparse)); warm.Status != cold.Status || warm.Status == lp.Failed {
		t.Fatalf("warm is %v and cold %v", warm.Status, cold.Status)
	}
	return warm
}

func TestWarmStartsMatchColdOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for range 1000 {
		p := randomProblem(rng)
		solver := newSolver(t, p, lp.Sparse)
		var basis lp.Basis
		for range 15 {
			for range 1 + rng.IntN(2) {
				change(rng, p, solver)
			}
			if rng.IntN(4) == 0 {
				solver.SetBasis(basis)
			}
			if checkWarm(t, p, solver); rng.IntN(4) == 0 {
				basis = solver.Basis()
			}
		}
	}
}

func TestSiftingSurvivesChanges(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	for range 10 {
		p := partitioning(rng, 20+rng.IntN(40), 3000)
		solver := newSolver(t, p, lp.Sparse)
		for s := checkWarm(t, p, solver); s.Status == lp.Optimal; s = checkWarm(t, p, solver) {
			for j, x := range s.X {
				if x > 0.01 && rng.IntN(2) == 0 || rng.IntN(8) == 0 {
					p.Columns[j].Lower, p.Columns[j].Upper = 0, 0
					solver.SetBounds(j, 0, 0)
				}
			}
			if rng.IntN(10) == 0 {
				change(rng, p, solver)
			}
		}
	}
}

// BenchmarkEngines is the measurement behind Auto.
func BenchmarkEngines(b *testing.B) {
	for _, size := range [][2]int{{6, 12}, {16, 100}, {32, 300}, {32, 12000}, {64, 2000}, {128, 4000}, {134, 100000}, {300, 30000}, {1100, 20000}, {1100, 100000}} {
		p := partitioning(rand.New(rand.NewPCG(4, 0)), size[0], size[1])
		for _, engine := range []lp.Engine{lp.Sparse, lp.Gonum} {
			if engine == lp.Gonum && size[0] > 128 {
				continue
			}
			b.Run(fmt.Sprintf("%s/%dx%d", engine, size[0], size[1]), func(b *testing.B) {
				var s lp.Solution
				for b.Loop() {
					if s = solve(b, newSolver(b, p, engine)); s.Status != lp.Optimal {
						b.Fatal(s.Status)
					}
				}
				b.ReportMetric(float64(s.Iterations), "iterations")
				b.ReportMetric(float64(s.Work), "work")
			})
		}
	}
}
