package bnb

import (
	"context"
	"math"

	"github.com/taktfleet/taktfleet/lp"
)

// wantsDive gives dives a share of the work, a larger one while there is no solution.
func (t *tree) wantsDive() bool {
	share := int64(5)
	if t.best == nil || t.wide() {
		share = 2
	}
	return t.root.Status == lp.Optimal && t.diveWork*share <= t.work-t.startWork
}

// dive looks for a solution by rounding one column after another, from the
// root. It proves nothing. Dives after the first choose a little at random.
func (t *tree) dive(ctx context.Context) {
	before := t.work
	defer func() { t.dives, t.diveWork = t.dives+1, t.diveWork+t.work-before+1 }()
	t.solver.SetBasis(t.rootBasis)
	solution := t.relaxation(ctx, 0)
	for steps := 100 + 2*len(t.part.Columns); steps > 0 && solution.Status == lp.Optimal; steps-- {
		fractional := t.fractional(solution.X)
		if len(fractional) == 0 {
			t.offer(t.part.expand(solution.X))
			return
		}
		t.fixByReducedCost(solution, t.cutoff())
		if t.work += t.domain.propagate(); t.domain.empty || t.exhausted(ctx) {
			return
		}
		first, second := t.chooseRounding(solution.X, fractional)
		length := len(t.domain.trail)
		t.apply(first)
		if solution = t.relaxation(ctx, 0); pruned(solution) {
			t.domain.undo(length)
			t.apply(second)
			solution = t.relaxation(ctx, 0)
		}
	}
}

// chooseRounding picks the rounding that moves a column least.
func (t *tree) chooseRounding(x []float64, fractional []int) (first, second decision) {
	noise, onlyUp := 0.0, t.wide() || t.partitions != nil || t.dives%2 == 1
	if t.dives > 0 {
		noise = 0.3
	}
	least := math.Inf(1)
	for _, j := range fractional {
		other, near := branchOn(j, x[j])
		if !onlyUp && other.distance < near.distance {
			near, other = other, near
		}
		if cost := near.distance + noise*t.random.Float64(); cost < least {
			first, second, least = near, other, cost
		}
	}
	return first, second
}
