package pesp

import (
	"context"
	"fmt"
	"math"

	"github.com/taktfleet/taktfleet/bnb"
	"github.com/taktfleet/taktfleet/lp"
)

// cycleValues returns the solution of the cycle model for a timetable.
func cycleValues(n *Network, p *lp.Problem, times []int) []float64 {
	x := make([]float64, 0, len(p.Columns))
	for _, a := range n.Activities {
		x = append(x, float64(a.slackAt(times, n.Period)))
	}
	for _, row := range p.Rows {
		around := -row.Lower
		for _, term := range row.Terms[:len(row.Terms)-1] {
			around += term.Value * x[term.Column]
		}
		x = append(x, around/float64(n.Period))
	}
	return x
}

// solveMILP solves the cycle model of a valid network by branch-and-bound. The
// start is feasible or nil.
func solveMILP(ctx context.Context, n *Network, start []int, workLimit int64, progress func(Progress)) (Result, error) {
	result := Result{Status: Unknown}
	if start != nil {
		result = Result{Status: Feasible, Times: start, WeightedSlack: WeightedSlack(n, start)}
	}
	tree := newCycleTree(n)
	p, err := tree.model(ctx)
	if ctx.Err() != nil {
		return result, nil
	}
	if err != nil {
		return result, err
	}
	unit := normaliseCosts(p)
	options := bnb.Options{WorkLimit: workLimit, KnownBound: new(0.0)}
	if start != nil {
		options.Start = cycleValues(n, p, start)
	}
	options.Progress = func(now bnb.Progress) {
		if progress != nil && !math.IsInf(now.Objective, 1) {
			progress(Progress{WeightedSlack: now.Objective * unit, LowerBound: trusted(now.Bound) * unit})
		}
	}
	found, err := bnb.Solve(ctx, p, options)
	if err != nil {
		return result, err
	}
	return tree.improve(result, found, unit)
}

// normaliseCosts brings the least cost near 1, since the tolerances of
// branch-and-bound are absolute, and returns the unit that costs are then in.
// Costs that would drown beside the largest become zero, which keeps bounds true.
func normaliseCosts(p *lp.Problem) (unit float64) {
	const widestRatio = 1e9
	largest := 0.0
	for _, c := range p.Columns {
		if c.Upper > 0 {
			largest = max(largest, c.Cost)
		}
	}
	least := largest
	for j := range p.Columns {
		if c := &p.Columns[j]; c.Upper <= 0 || c.Cost*widestRatio < largest {
			c.Cost = 0
		} else if c.Cost > 0 {
			least = min(least, c.Cost)
		}
	}
	_, exponent := math.Frexp(least)
	unit = math.Ldexp(1, exponent-1)
	for j := range p.Columns {
		p.Columns[j].Cost /= unit
	}
	return unit
}

// trusted lowers a bound that is so large that the search's relative tolerance
// could hide a unit of cost.
func trusted(bound float64) float64 {
	const tolerance = 2e-9
	if bound*tolerance < 1 {
		return bound
	}
	return bound * (1 - tolerance)
}

// improve adds to a result what the search has found, whose costs are in a unit.
func (t *cycleTree) improve(result Result, found bnb.Result, unit float64) (Result, error) {
	if found.Status == bnb.Infeasible && result.Times == nil {
		return Result{Status: Infeasible}, nil
	}
	bound := max(0, trusted(found.Bound)*unit)
	if found.X == nil {
		if found.Status == bnb.Unknown {
			result.LowerBound = bound
		}
		return result, nil
	}
	times := t.times(found.X)
	if err := Check(t.network, times); err != nil {
		return result, fmt.Errorf("the cycle model lost accuracy: %w", err)
	}
	slack := WeightedSlack(t.network, times)
	result = Result{Status: Feasible, Times: times, WeightedSlack: slack, LowerBound: min(slack, bound)}
	if found.Status == bnb.Optimal && slack <= bound*(1+1e-9) {
		result.Status, result.LowerBound = Optimal, slack
	}
	return result, nil
}
