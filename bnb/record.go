package bnb

import (
	"context"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp"
)

const (
	integerTolerance = 1e-6
	rowTolerance     = 1e-6
	none             = -1
)

// record is what is known about the problem as it was given.
type record struct {
	problem *lp.Problem
	options Options
	relax   relaxer

	step    float64 // every objective value is the offset plus a multiple of it; zero if not
	best    []float64
	ceiling float64 // only solutions below it are wanted
	bound   float64

	nodes     int
	work      int64
	unbounded bool
	err       error
}

func newRecord(p *lp.Problem, options Options) *record {
	r := &record{problem: p, options: options, step: objectiveStep(p), ceiling: math.Inf(1), bound: math.Inf(-1)}
	if options.Cutoff != nil {
		r.ceiling = *options.Cutoff
		if r.step > 0 {
			r.ceiling = p.Offset + r.step*math.Ceil((r.ceiling-p.Offset)/r.step-1e-9)
		}
	}
	if options.KnownBound != nil {
		r.bound = r.roundUp(*options.KnownBound)
	}
	if options.Start != nil {
		r.offer(slices.Clone(options.Start))
	}
	return r
}

func objectiveStep(p *lp.Problem) float64 {
	step := int64(0)
	for _, c := range p.Columns {
		if c.Cost == 0 {
			continue
		}
		if !c.Integer || c.Cost != math.Round(c.Cost) || math.Abs(c.Cost) > 1e12 {
			return 0
		}
		for rest := int64(math.Abs(c.Cost)); rest != 0; {
			step, rest = rest, step%rest
		}
	}
	return float64(step)
}

// margin is how far a relaxation's value may be off.
func (r *record) margin(value float64) float64 {
	if math.IsInf(value, 0) {
		return 0
	}
	if r.step > 0 {
		return min(r.step/2, 1e-4*r.step+1e-9*math.Abs(value))
	}
	return 1e-7 + 1e-9*math.Abs(value)
}

// roundUp turns a relaxation's value into the bound that it proves.
func (r *record) roundUp(value float64) float64 {
	if r.step == 0 {
		return value
	}
	return r.problem.Offset + r.step*math.Ceil((value-r.margin(value)-r.problem.Offset)/r.step)
}

// cutoff returns the value from which on a relaxation holds no wanted solution.
func (r *record) cutoff() float64 {
	if r.step > 0 {
		return r.ceiling - r.step + r.margin(r.ceiling)
	}
	return r.ceiling - r.margin(r.ceiling)
}

func (r *record) closed(bound float64) bool {
	return bound >= r.cutoff()
}

func (r *record) exhausted(ctx context.Context) bool {
	return r.err != nil || ctx.Err() != nil || r.options.WorkLimit > 0 && r.work >= r.options.WorkLimit ||
		r.options.NodeLimit > 0 && r.nodes >= r.options.NodeLimit || r.options.Interrupt != nil && r.options.Interrupt(r.work)
}

func (r *record) workLeft() int64 {
	if r.options.WorkLimit == 0 {
		return 0
	}
	return max(1, r.options.WorkLimit-r.work)
}

// offer rounds x, reports whether it is a solution, and keeps it if it is the best.
func (r *record) offer(x []float64) bool {
	objective := r.problem.Offset
	for j, c := range r.problem.Columns {
		if c.Integer && math.Abs(x[j]-math.Round(x[j])) <= integerTolerance {
			x[j] = math.Floor(x[j] + 0.5)
		} else if c.Integer {
			return false
		}
		if !within(x[j], c.Lower, c.Upper, math.Abs(x[j])) {
			return false
		}
		objective += c.Cost * x[j]
	}
	for _, row := range r.problem.Rows {
		activity, size := 0.0, 0.0
		for _, term := range row.Terms {
			activity += term.Value * x[term.Column]
			size += math.Abs(term.Value * x[term.Column])
		}
		if r.work += int64(len(row.Terms) / 4); !within(activity, row.Lower, row.Upper, size) {
			return false
		}
	}
	if !r.closed(objective) {
		r.best, r.ceiling = x, objective
		r.report()
	}
	return true
}

func within(value, lower, upper, size float64) bool {
	tolerance := rowTolerance + 1e-9*size
	return value >= lower-tolerance && value <= upper+tolerance && !math.IsInf(value, 0)
}

// raise takes a bound on the solutions that are still wanted.
func (r *record) raise(bound float64) {
	if bound = min(bound, r.ceiling); bound > r.bound {
		r.bound = bound
		r.report()
	}
}

func (r *record) report() {
	if r.options.Progress != nil {
		now := r.result()
		r.options.Progress(Progress{Objective: now.Objective, Bound: now.Bound, Gap: now.Gap, Nodes: now.Nodes, Work: now.Work})
	}
}

func (r *record) result() Result {
	result := Result{Status: Unknown, X: r.best, Objective: math.Inf(1), Bound: r.bound, Gap: math.Inf(1), Nodes: r.nodes, Work: r.work}
	switch closed := r.closed(r.bound); {
	case r.best != nil && closed:
		result.Status, result.Objective, result.Bound, result.Gap = Optimal, r.ceiling, r.ceiling, 0
	case r.best != nil:
		result.Status, result.Objective = Feasible, r.ceiling
		result.Gap = (r.ceiling - r.bound) / max(1, math.Abs(r.ceiling))
	case closed:
		result.Status, result.Bound = Infeasible, max(r.bound, r.ceiling)
	}
	return result
}
