package lp_test

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/taktfleet/taktfleet/lp"
)

var (
	inf     = math.Inf(1)
	engines = []lp.Engine{lp.Auto, lp.Gonum, lp.Sparse}
)

func row(lower, upper float64, values ...float64) lp.Row {
	r := lp.Row{Lower: lower, Upper: upper}
	for j, value := range values {
		r.Terms = append(r.Terms, lp.Term{Column: j, Value: value})
	}
	return r
}

func nonnegative(costs ...float64) []lp.Column {
	var columns []lp.Column
	for _, cost := range costs {
		columns = append(columns, lp.Column{Cost: cost, Upper: inf})
	}
	return columns
}

func TestAwkwardShapes(t *testing.T) {
	cases := []struct {
		name      string
		columns   []lp.Column
		rows      []lp.Row
		status    lp.Status
		objective float64
	}{
		{"nothing", nil, nil, lp.Optimal, 0},
		{"no rows", []lp.Column{{Cost: -2, Lower: 1, Upper: 3}}, nil, lp.Optimal, -6},
		{"empty column that pays", nonnegative(1, -1), []lp.Row{row(1, 1, 1)}, lp.Unbounded, 0},
		{"empty column and no solution", nonnegative(1, -1), []lp.Row{row(-1, -1, 1)}, lp.Infeasible, 0},
		{"empty row that holds", nonnegative(1), []lp.Row{row(0, 0), row(2, inf, 1)}, lp.Optimal, 2},
		{"empty row that fails", nil, []lp.Row{row(1, 2)}, lp.Infeasible, 0},
		{"dependent rows", nonnegative(1, 2), []lp.Row{row(1, 1, 1, 1), row(2, 2, 2, 2), row(3, 3, 3, 3)}, lp.Optimal, 1},
		{"dependent rows at odds", nonnegative(1, 2), []lp.Row{row(1, 1, 1, 1), row(3, 3, 2, 2)}, lp.Infeasible, 0},
		{"crossed bounds", []lp.Column{{Lower: 2, Upper: 1}}, nil, lp.Infeasible, 0},
		{"free column", []lp.Column{{Cost: 1, Lower: -inf, Upper: inf}}, []lp.Row{row(-4, 9, 2)}, lp.Optimal, -2},
		{"repeated term", nonnegative(1), []lp.Row{{Lower: 6, Upper: inf, Terms: []lp.Term{{Value: 1}, {Value: 2}}}}, lp.Optimal, 2},
		{"Beale's cycle", nonnegative(-0.75, 150, -0.02, 6), []lp.Row{
			row(-inf, 0, 0.25, -60, -0.04, 9), row(-inf, 0, 0.5, -90, -0.02, 3), row(-inf, 1, 0, 0, 1, 0),
		}, lp.Optimal, -0.05},
	}
	for _, c := range cases {
		for _, engine := range engines {
			got, err := lp.Solve(t.Context(), &lp.Problem{Offset: 7, Columns: c.columns, Rows: c.rows}, engine)
			if err != nil || got.Status != c.status || c.status == lp.Optimal && !near(got.Objective, c.objective+7) {
				t.Errorf("%s, %s: got %v %v (error %v), want %v %v", c.name, engine, got.Status, got.Objective, err, c.status, c.objective+7)
			}
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	for want, p := range map[string]*lp.Problem{
		"nil":                          nil,
		"column 0 (x): the cost is":    {Columns: []lp.Column{{Name: "x", Cost: math.NaN()}}},
		"column 0: the bounds are":     {Columns: []lp.Column{{Lower: inf, Upper: inf}}},
		"row 0: there is no column 0":  {Rows: []lp.Row{row(0, 0, 1)}},
		"coefficient for column 0 is ": {Columns: nonnegative(1), Rows: []lp.Row{row(0, 0, inf)}},
	} {
		if _, err := lp.Solve(t.Context(), p, lp.Auto); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
	if _, err := lp.Solve(t.Context(), &lp.Problem{}, "cplex"); err == nil {
		t.Error("an unknown engine was accepted")
	}
	for name, change := range map[string]func(*lp.Solver){
		"bounds": func(s *lp.Solver) { s.SetBounds(3, 0, 1) },
		"column": func(s *lp.Solver) { s.AddColumn(lp.Column{}, []int{0}, []float64{1}) },
		"values": func(s *lp.Solver) { s.AddColumn(lp.Column{}, []int{0}, nil) },
		"row":    func(s *lp.Solver) { s.AddRow(row(0, 1, 1)) },
	} {
		solver := newSolver(t, &lp.Problem{}, lp.Auto)
		change(solver)
		if _, err := solver.Solve(t.Context()); err == nil {
			t.Errorf("a bad change of %s was accepted", name)
		}
	}
}

func TestLimitsStopBothEngines(t *testing.T) {
	p := partitioning(rand.New(rand.NewPCG(1, 1)), 30, 300)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, engine := range engines {
		if got, err := lp.Solve(cancelled, p, engine); err != nil || got.Status != lp.Stopped {
			t.Errorf("%s, cancelled: got %v, error %v", engine, got.Status, err)
		}
		for _, limits := range []lp.Limits{{Iterations: 3}, {Work: 100}} {
			solver := newSolver(t, p, engine)
			solver.SetLimits(limits)
			if got := solve(t, solver); got.Status != lp.Stopped {
				t.Errorf("%s, %+v: got %v", engine, limits, got.Status)
			}
			solver.SetLimits(lp.Limits{})
			checkOptimal(t, p, solve(t, solver))
		}
	}
}

func TestAbandonedGonumCallEnds(t *testing.T) {
	p := partitioning(rand.New(rand.NewPCG(1, 1)), 300, 3000) // minutes of work
	before := runtime.NumGoroutine()
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	if got, err := lp.Solve(ctx, p, lp.Gonum); err != nil || got.Status != lp.Stopped {
		t.Fatalf("got %v, error %v", got.Status, err)
	}
	for waits := 0; runtime.NumGoroutine() > before; waits++ {
		if waits == 2000 {
			t.Fatal("gonum is still running")
		}
		time.Sleep(10 * time.Millisecond)
	}
}

func TestGonumRefusesHugeProblems(t *testing.T) {
	p := &lp.Problem{Rows: make([]lp.Row, 10000)}
	if _, err := lp.Solve(t.Context(), p, lp.Gonum); err == nil || !strings.Contains(err.Error(), "use the sparse") {
		t.Errorf("got error %v", err)
	}
}

func TestCutoffStopsOnlyWhenProven(t *testing.T) {
	p := partitioning(rand.New(rand.NewPCG(2, 2)), 60, 600)
	optimum := solve(t, newSolver(t, p, lp.Sparse)).Objective
	for _, cutoff := range []float64{optimum / 2, optimum + 0.01} {
		solver := newSolver(t, p, lp.Sparse)
		solver.SetLimits(lp.Limits{Cutoff: &cutoff})
		got := solve(t, solver)
		if (got.Status == lp.CutOff) != (cutoff < optimum) || got.Objective > optimum+1e-6 {
			t.Errorf("cutoff %v, optimum %v: got %v %v", cutoff, optimum, got.Status, got.Objective)
		}
	}
}

func TestSavedBasisNeedsNoPivots(t *testing.T) {
	p := partitioning(rand.New(rand.NewPCG(3, 3)), 40, 400)
	solver := newSolver(t, p, lp.Sparse)
	first, basis := solve(t, solver), solver.Basis()
	solver.SetBasis(lp.Basis{})
	if cold := solve(t, solver); cold.Iterations == 0 {
		t.Error("the zero basis was no cold start")
	}
	solver.SetBasis(basis)
	if again := solve(t, solver); again.Iterations != 0 || !near(again.Objective, first.Objective) {
		t.Errorf("got %v after %d iterations, want %v after none", again.Objective, again.Iterations, first.Objective)
	}
}
