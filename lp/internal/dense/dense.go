// Package dense solves a program with gonum's simplex, and believes an answer
// only with its certificate: duals for an optimum, Farkas multipliers for
// infeasibility, and a point with a ray for unboundedness.
package dense

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp/internal/linear"
)

// maxEntries limits the dense matrix, of which gonum makes a copy.
const maxEntries = 30_000_000

// Solve solves the program from scratch. When the context ends it returns at
// once, and the call to gonum ends with its current iteration. The error says
// that the program is too large for dense matrices.
func Solve(ctx context.Context, p *linear.Program, limits linear.Limits) (linear.Result, error) {
	stopped := linear.Result{Status: linear.Stopped, Objective: math.Inf(-1)}
	if ctx.Err() != nil {
		return stopped, nil
	}
	s := standardise(p)
	if len(s.b)*len(s.columns) > maxEntries {
		return linear.Result{Status: linear.Failed}, fmt.Errorf(
			"%d rows by %d columns are too many for the gonum engine; use the sparse one", len(s.b), len(s.columns))
	}
	// The caller may change the program while an abandoned call still reads it.
	own := *p
	own.Lower, own.Upper, own.Columns = slices.Clone(p.Lower), slices.Clone(p.Upper), slices.Clone(p.Columns)
	done := make(chan linear.Result, 1)
	go func() {
		spent := budget{limits: limits, work: int64(100 + len(s.b)*len(s.columns))}
		result := s.solve(ctx, &own, &spent)
		if result.Status == linear.Stopped {
			result = stopped
		}
		result.Iterations, result.Work = spent.iterations, spent.work
		done <- result
	}()
	select {
	case result := <-done:
		return result, nil
	case <-ctx.Done():
		return stopped, nil
	}
}

// solve prices the artificial columns ever higher, until an answer is certified.
func (s *standard) solve(ctx context.Context, p *linear.Program, spent *budget) linear.Result {
	largest := 0.0
	for _, c := range s.columns {
		largest = max(largest, math.Abs(c.cost))
	}
	if largest == 0 {
		largest = 1
	}
	for _, try := range []struct{ penalty, nudge float64 }{{1e2, 1e-7}, {1e4, 1e-8}, {1e6, 1e-9}, {1e3, 1e-10}, {1e8, 1e-7}} {
		v, status := s.minimise(ctx, costs(1/largest, try.penalty), try.nudge, spent)
		if status == linear.Optimal {
			if result, ok := s.certifyOptimal(p, v, largest); ok {
				return result
			}
		}
		if status != linear.Stopped {
			status = s.explain(ctx, p, status == linear.Unbounded, try.nudge, spent)
		}
		if status != linear.Failed {
			return linear.Result{Status: status}
		}
	}
	return linear.Result{Status: linear.Failed}
}

func costs(weight, penalty float64) func(column) float64 {
	return func(c column) float64 {
		if c.artificial {
			return penalty
		}
		return weight * c.cost
	}
}

func (s *standard) certifyOptimal(p *linear.Program, v vertex, costScale float64) (linear.Result, bool) {
	x, duals := s.restore(v)
	for i := range duals {
		duals[i] *= costScale
	}
	objective := p.Objective(x)
	ok := p.Holds(x, 1e-8) && math.Abs(objective-p.DualBound(duals)) <= 1e-7*(1+math.Abs(objective))
	return linear.Result{Objective: objective, X: x, Duals: duals}, ok
}

// explain tries to prove that there is no optimum, and else returns Failed.
func (s *standard) explain(ctx context.Context, p *linear.Program, seemsUnbounded bool, nudge float64, spent *budget) linear.Status {
	v, status := s.minimise(ctx, costs(0, 1), nudge, spent)
	if status == linear.Stopped {
		return status
	}
	if status != linear.Optimal {
		return linear.Failed
	}
	x, ray := s.restore(v)
	if !p.Holds(x, 1e-8) {
		if p.Refutes(ray) {
			return linear.Infeasible
		}
		return linear.Failed
	}
	if !seemsUnbounded || !slices.ContainsFunc(slices.Concat(p.Lower, p.Upper), func(b float64) bool { return math.IsInf(b, 0) }) {
		return linear.Failed
	}
	cone := directions(p)
	switch result := standardise(cone).solve(ctx, cone, spent); {
	case result.Status == linear.Stopped:
		return linear.Stopped
	case result.Status == linear.Optimal && result.Objective < -1e-7:
		return linear.Unbounded
	}
	return linear.Failed
}

// directions returns the program whose solutions are the rays of p, cut to a box.
func directions(p *linear.Program) *linear.Program {
	recede := func(bounds []float64, reach float64) []float64 {
		receded := make([]float64, len(bounds))
		for i, bound := range bounds {
			if math.IsInf(bound, 0) {
				receded[i] = math.Copysign(reach, bound)
			}
		}
		return receded
	}
	return &linear.Program{
		Cost: p.Cost, Columns: p.Columns, Lower: recede(p.Lower, 1), Upper: recede(p.Upper, 1),
		RowLower: recede(p.RowLower, math.Inf(1)), RowUpper: recede(p.RowUpper, math.Inf(1)),
	}
}
