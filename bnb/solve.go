package bnb

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp"
)

// Solve minimises the problem with its integer columns whole. An error means bad
// input, or a problem too large for the chosen engine.
func Solve(ctx context.Context, p *lp.Problem, options Options) (Result, error) {
	return solve(ctx, p, options, (*lp.Solver).Solve)
}

// relaxer solves a relaxation. Tests put in one that fails.
type relaxer func(*lp.Solver, context.Context) (lp.Solution, error)

func solve(ctx context.Context, p *lp.Problem, options Options, relax relaxer) (Result, error) {
	if err := validate(p, options); err != nil {
		return Result{Status: Unknown}, err
	}
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	r := newRecord(p, options)
	r.relax = relax
	// A search hands back a smaller problem when most of its columns are fixed.
	for part := whole(p); part != nil && !r.closed(r.bound) && !r.exhausted(ctx); {
		part = r.search(ctx, part)
	}
	if r.err != nil {
		return Result{Status: Unknown}, r.err
	}
	if r.unbounded {
		return r.settleUnbounded(ctx)
	}
	return r.result(), nil
}

func validate(p *lp.Problem, options Options) error {
	if _, err := lp.NewSolver(&lp.Problem{}, options.Engine); err != nil {
		return err
	}
	if err := p.Validate(); err != nil {
		return err
	}
	if options.Start != nil && len(options.Start) != len(p.Columns) {
		return fmt.Errorf("bnb: the start has %d values for %d columns", len(options.Start), len(p.Columns))
	}
	if options.TimeLimit < 0 || options.NodeLimit < 0 || options.WorkLimit < 0 {
		return errors.New("bnb: a limit is negative")
	}
	for _, value := range []*float64{options.KnownBound, options.Cutoff} {
		if value != nil && math.IsNaN(*value) {
			return errors.New("bnb: the known bound or the cutoff is NaN")
		}
	}
	return nil
}

// settleUnbounded follows up an unbounded relaxation: the problem is then
// unbounded if it has any solution at all.
func (r *record) settleUnbounded(ctx context.Context) (Result, error) {
	result := Result{Status: Unbounded, Objective: math.Inf(-1), Bound: math.Inf(-1), Gap: math.Inf(1), Nodes: r.nodes, Work: r.work}
	if r.best != nil {
		return result, nil
	}
	costless := lp.Problem{Columns: slices.Clone(r.problem.Columns), Rows: r.problem.Rows}
	for j := range costless.Columns {
		costless.Columns[j].Cost = 0
	}
	found, err := Solve(ctx, &costless, Options{Engine: r.options.Engine, NodeLimit: r.options.NodeLimit, WorkLimit: r.workLeft()})
	result.Nodes, result.Work = result.Nodes+found.Nodes, result.Work+found.Work
	if found.X == nil {
		result.Status, result.Objective = found.Status, math.Inf(1)
	}
	if found.Status == Infeasible {
		result.Bound = math.Inf(1)
	}
	return result, err
}
