package bnb

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp"
)

const (
	reliable         = 2  // observations after which a pseudo-cost is trusted
	lookahead        = 6  // candidates in a row that may fail to beat the best
	strongIterations = 60 // for each side of a candidate
)

// decision is one side of a branching, on a column or on a pair of rows.
type decision struct {
	limit
	distance float64 // from the column's value to its new bound; zero if there is none
	pair     *rowPair
	up       bool // for a pair: the same column covers both rows
}

func branchOn(column int, value float64) (down, up decision) {
	floor := math.Floor(value)
	return decision{limit: limit{column, math.Inf(-1), floor}, distance: value - floor},
		decision{limit: limit{column, floor + 1, math.Inf(1)}, distance: floor + 1 - value, up: true}
}

func (t *tree) apply(d decision) {
	if d.pair != nil {
		t.applyPair(*d.pair, d.up)
	} else {
		t.domain.restrict(d.limit)
	}
}

// mean is a running average.
type mean struct {
	sum   float64
	count int
}

// pseudoCosts holds what moving each column by one has cost, down and up. The
// last element is for all columns together.
type pseudoCosts struct{ down, up []mean }

func newPseudoCosts(columns int) pseudoCosts {
	return pseudoCosts{make([]mean, columns+1), make([]mean, columns+1)}
}

func (p pseudoCosts) side(d decision) []mean {
	if d.up {
		return p.up
	}
	return p.down
}

func (p pseudoCosts) learn(d decision, gain float64) {
	if d.distance == 0 || math.IsInf(gain, 0) {
		return
	}
	side := p.side(d)
	for _, m := range []*mean{&side[d.column], &side[len(side)-1]} {
		m.sum += max(0, gain) / d.distance
		m.count++
	}
}

func (p pseudoCosts) estimate(d decision) float64 {
	side := p.side(d)
	for _, m := range []mean{side[d.column], side[len(side)-1]} {
		if m.count > 0 {
			return d.distance * (m.sum/float64(m.count) + 1e-5)
		}
	}
	return d.distance
}

type candidate struct {
	down, up decision
	score    float64
}

func score(down, up float64) float64 {
	return max(down, 1e-6) * max(up, 1e-6)
}

// chooseBranch returns the two sides of a branching, the one to dive into first.
func (t *tree) chooseBranch(ctx context.Context, at lp.Solution, fractional []int, basis lp.Basis) (first, second decision) {
	if pair, ok := t.choosePair(at.X, fractional); ok {
		return decision{pair: &pair, up: true}, decision{pair: &pair}
	}
	candidates := make([]candidate, len(fractional))
	for k, j := range fractional {
		down, up := branchOn(j, at.X[j])
		candidates[k] = candidate{down, up, score(t.gains.estimate(down), t.gains.estimate(up))}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	t.work += int64(20 * len(candidates))
	best, sinceBest := candidate{score: -1}, 0
	for _, c := range candidates {
		if j := c.up.column; min(t.gains.down[j].count, t.gains.up[j].count) < reliable && t.affordsStrongBranching(ctx) {
			c.score = score(t.probe(ctx, c.down, at, basis), t.probe(ctx, c.up, at, basis))
		}
		if sinceBest++; c.score > best.score {
			best, sinceBest = c, 0
		}
		if sinceBest >= lookahead || math.IsInf(best.score, 1) {
			break
		}
	}
	if best.down.distance < 0.3 && !t.wide() {
		return best.down, best.up
	}
	return best.up, best.down
}

// wide reports whether most columns must be zero, so that raising one decides
// much and lowering one little.
func (t *tree) wide() bool {
	return len(t.part.Columns) > 10*len(t.part.Rows)
}

func (t *tree) affordsStrongBranching(ctx context.Context) bool {
	return t.options.Engine != lp.Gonum && t.strongWork < 1_000_000+t.work/3 && !t.exhausted(ctx)
}

// probe estimates what a decision costs, by a few iterations.
func (t *tree) probe(ctx context.Context, d decision, at lp.Solution, basis lp.Basis) float64 {
	before := t.work
	defer func() { t.strongWork += t.work - before }()
	if t.work += t.domain.propagate(); t.domain.empty {
		return math.Inf(1)
	}
	length := len(t.domain.trail)
	t.apply(d)
	solution := t.relaxation(ctx, strongIterations)
	t.domain.undo(length)
	t.solver.SetBasis(basis)
	if pruned(solution) {
		return math.Inf(1)
	}
	if solution.Status == lp.Optimal && len(t.fractional(solution.X)) == 0 {
		t.offer(t.part.expand(solution.X))
	}
	if solution.Status != lp.Optimal && solution.Status != lp.Stopped {
		return 0
	}
	t.gains.learn(d, solution.Objective-at.Objective)
	return solution.Objective - at.Objective
}
