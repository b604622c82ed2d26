package bnb

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/taktfleet/taktfleet/lp"
)

// tree is one search, of a part of the problem.
type tree struct {
	*record
	part   *part
	domain *domain
	solver *lp.Solver
	open   queue
	// unresolved is the least bound of the leaves whose relaxation failed.
	unresolved float64

	root        lp.Solution
	rootBasis   lp.Basis
	rootCeiling float64 // the ceiling that the root's columns were last fixed for
	fixedAtRoot int

	partitions           []bool // by row; nil unless pairs are branched on
	gains                pseudoCosts
	random               *rand.Rand
	dives                int
	startWork            int64
	diveWork, strongWork int64
}

// search explores a part. It returns a smaller one to go on with, or nil.
func (r *record) search(ctx context.Context, p *part) *part {
	t := &tree{record: r, part: p, unresolved: math.Inf(1), rootCeiling: math.Inf(1), random: rand.New(rand.NewPCG(1, 2))}
	if !t.presolve(ctx) {
		return nil
	}
	if r.raise(r.roundUp(t.part.leastCost())); r.closed(r.bound) {
		return nil
	}
	if t.solver, r.err = lp.NewSolver(&t.part.Problem, r.options.Engine); r.err != nil {
		return nil
	}
	t.partitions, t.gains = partitionRows(&t.part.Problem), newPseudoCosts(len(t.part.Columns))
	if ctx.Err() != nil || !t.solveRoot(ctx) {
		return nil
	}
	t.open.push(&node{value: r.bound, bound: r.bound, basis: &t.rootBasis})
	for t.open.size() > 0 && !r.closed(r.bound) && !r.exhausted(ctx) {
		if !t.returnToRoot() {
			r.raise(math.Inf(1))
			return nil
		}
		if t.mostlyFixed() {
			return t.part.reduce(t.domain)
		}
		if t.wantsDive() {
			t.dive(ctx)
			continue
		}
		t.plunge(ctx, t.open.pop())
		r.raise(min(t.open.bound(), t.unresolved))
	}
	return nil
}

// presolve shrinks the part, and reports whether there is anything to search.
func (t *tree) presolve(ctx context.Context) bool {
	for pass := 0; ctx.Err() == nil; pass++ {
		t.domain = newDomain(&t.part.Problem)
		if t.work += t.domain.propagate() + int64(2*t.domain.nonzeros); t.domain.empty {
			t.raise(math.Inf(1))
			return false
		}
		if pass == 3 || pass > 0 && !t.domain.narrowedInteger() || ctx.Err() != nil {
			break
		}
		t.part = t.part.reduce(t.domain)
	}
	return ctx.Err() == nil
}

// solveRoot reports whether the search has to go on.
func (t *tree) solveRoot(ctx context.Context) bool {
	if t.root = t.relaxation(ctx, 0); t.root.Status == lp.Optimal {
		t.raise(t.roundUp(t.root.Objective))
	}
	t.domain.trail, t.rootBasis, t.startWork = t.domain.trail[:0], t.solver.Basis(), t.work
	if t.unbounded = t.root.Status == lp.Unbounded; pruned(t.root) {
		t.raise(math.Inf(1))
	}
	return t.root.Status == lp.Optimal || t.root.Status == lp.Failed
}

// pruned reports whether a relaxation proves that its node holds nothing wanted.
func pruned(s lp.Solution) bool {
	return s.Status == lp.Infeasible || s.Status == lp.CutOff
}

// relaxation propagates the domain and solves the linear program over it.
func (t *tree) relaxation(ctx context.Context, iterations int) lp.Solution {
	d := t.domain
	if t.work += d.propagate(); d.empty {
		return lp.Solution{Status: lp.Infeasible}
	}
	// The implied bounds of other columns would only make it more degenerate.
	for _, j := range d.changed.items {
		if d.integer[j] {
			t.solver.SetBounds(j, d.lower[j], d.upper[j])
		}
	}
	t.work += int64(50 + 3*len(d.changed.items) + len(d.lower))
	d.changed.clear()
	cutoff := t.cutoff()
	t.solver.SetLimits(lp.Limits{Work: t.workLeft(), Iterations: iterations, Cutoff: &cutoff})
	solution, err := t.relax(t.solver, ctx)
	if t.work += solution.Work; err != nil {
		t.err, solution.Status = err, lp.Stopped
	}
	if solution.Status == lp.Optimal && t.closed(solution.Objective) {
		solution.Status = lp.CutOff
	}
	return solution
}

// plunge solves a node and then one child after another, while they look good.
func (t *tree) plunge(ctx context.Context, n *node) {
	if t.closed(n.bound) {
		return
	}
	for above := n; above.parent != nil; above = above.parent {
		t.apply(above.decision)
	}
	if n.basis != nil {
		t.solver.SetBasis(*n.basis)
	}
	for n != nil && !t.closed(n.bound) {
		if t.exhausted(ctx) || !t.promising(n) {
			t.open.push(n)
			return
		}
		if n = t.visit(ctx, n); n != nil {
			t.apply(n.decision)
		}
	}
}

// promising reports whether a node is close enough to the best one to go on with.
func (t *tree) promising(n *node) bool {
	best := t.open.bound()
	return n.bound <= best || t.open.size() >= crowded || n.bound-best <= (t.ceiling-best)/4
}

// visit solves a node, queues one child and returns the other, or nil.
func (t *tree) visit(ctx context.Context, n *node) *node {
	t.nodes++
	n.basis = nil
	solution := t.relaxation(ctx, 0)
	switch {
	case pruned(solution):
		return nil
	case solution.Status == lp.Stopped:
		t.open.push(n)
		return nil
	case solution.Status != lp.Optimal:
		return t.splitBlindly(n, nil)
	}
	t.gains.learn(n.decision, solution.Objective-n.value)
	n.value, n.bound = solution.Objective, max(n.bound, t.roundUp(solution.Objective))
	fractional := t.fractional(solution.X)
	if len(fractional) == 0 {
		if t.offer(t.part.expand(solution.X)) {
			return nil
		}
		return t.splitBlindly(n, solution.X)
	}
	t.fixByReducedCost(solution, t.cutoff())
	basis := t.solver.Basis()
	first, second := t.chooseBranch(ctx, solution, fractional, basis)
	return t.split(n, first, second, &basis)
}

func (t *tree) split(n *node, first, second decision, basis *lp.Basis) *node {
	if t.open.size()*len(t.part.Rows) > 20_000_000 {
		basis = nil
	}
	t.open.push(&node{parent: n, decision: second, value: n.value, bound: n.bound, basis: basis})
	return &node{parent: n, decision: first, value: n.value, bound: n.bound, basis: basis}
}

// splitBlindly deals with a node that has no solution to go by, or one, x, that
// breaks a row when rounded. With nothing left to split, its bound stays for good.
func (t *tree) splitBlindly(n *node, x []float64) *node {
	d, column, furthest := t.domain, none, -1.0
	for j := range d.lower {
		distance := 0.0
		if x != nil {
			distance = math.Abs(x[j] - math.Round(x[j]))
		}
		if d.integer[j] && !d.fixed(j) && distance > furthest && (distance > 0 || !math.IsInf(d.upper[j]-d.lower[j], 0)) {
			column, furthest = j, distance
		}
	}
	if column == none {
		t.unresolved = min(t.unresolved, n.bound)
		return nil
	}
	at := (d.lower[column] + d.upper[column]) / 2
	if furthest > 0 {
		at = x[column]
	}
	down, up := branchOn(column, math.Floor(at)+0.5)
	down.distance, up.distance = 0, 0
	return t.split(n, down, up, nil)
}

func (t *tree) fractional(x []float64) []int {
	var columns []int
	for j, value := range x {
		if value != 0 && t.domain.integer[j] && math.Abs(value-math.Round(value)) > integerTolerance {
			columns = append(columns, j)
		}
	}
	return columns
}
