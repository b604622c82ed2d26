package depot

import (
	"math"
	"slices"
)

// steer cools the full goal for the whole day, and shares its prices as a guide. It
// does so again for the fleet and cost that were reached, if the relaxation takes less of either.
func steer(w *worker) {
	const mostGuides = 4
	p := w.known.Problem
	vehicles, cost := w.known.fleetBound, 0.0
	if p.OnlySeconds {
		vehicles = 0
	}
	for number := range mostGuides {
		g := guide{goal: p.fullGoal(vehicles, cost), cost: cost}
		g.goal.fleet = max(g.goal.fleet, w.known.fleetBound)
		r := heated(p, g.goal, p.grain(), w)
		share := func() bool {
			g.levels = append(slices.Clip(g.levels), level{r.temperature, r.clone()})
			w.known.guide(number, new(g))
			return true
		}
		r.anneal(p.coldest(), share)
		if w.cancelled() {
			return
		}
		relaxedFleet, relaxedCost := r.core.blocks, 0.0
		for kind, k := range p.Kinds {
			relaxedCost += k.Cost * r.core.blocksOf(kind)
		}
		blocks := r.dive(p.haste())
		w.known.remember(blocks)
		w.known.offerCompleted(blocks, w)
		g.dived = true
		w.known.guide(number, new(g))
		g.bound(p, w)
		w.known.guide(number, new(g))
		if w.waitFor(func(k *knowledge) bool { return k.wantsGuide(relaxedFleet, relaxedCost) }) {
			return
		}
		vehicles = len(w.known.blocks)
		cost = w.known.best.Cost
	}
}

// offerCompleted is offer for blocks that may leave out jobs.
func (k *knowledge) offerCompleted(blocks []Block, w *worker) { k.offer(k.completed(blocks, w)) }

// wantsGuide reports whether the last guide does not fit the best plan.
func (k *knowledge) wantsGuide(relaxedFleet, relaxedCost float64) bool {
	const near = 0.15
	last := k.guides[len(k.guides)-1]
	if k.OnlySeconds || k.Enough > 0 || !k.best.Valid() || last.goal.fleet == len(k.blocks) && compareCosts(last.cost, k.best.Cost) == 0 {
		return false
	}
	return !k.binds(last) || float64(len(k.blocks)) > relaxedFleet+near || k.best.Cost > relaxedCost+near*k.costStep()
}

// coldest returns the temperature at which a dive starts. The buckets of limited kinds blur the masses, which sets a floor.
func (p *Problem) coldest() float64 {
	const plain, limited = 2000, 80
	if p.limited() {
		return p.typicalRound() / limited
	}
	return p.typicalRound() / plain
}

// haste is the share of its blocks that a dive through a whole day fixes in one step.
func (p *Problem) haste() float64 {
	const least, most, perJob = 0.02, 0.2, 1.5e-5
	return min(max(least, perJob*float64(len(p.Jobs))), most)
}

// bound sets what a guide's last prices prove, after cooling them further where that is cheap.
func (g *guide) bound(p *Problem, w *worker) {
	const colder, steps = 30, 10_000_000
	last := g.levels[len(g.levels)-1]
	if !p.limited() && len(p.Jobs) <= manyJobs {
		r := resumed(p, g.goal, last, w)
		r.anneal(last.temperature/colder, func() bool { return true })
		// A turn that was left out may have come to pay.
		for range 2 {
			r.chooseTurnsByMass()
			r.settle(2)
		}
		last = r.level
	}
	g.worth = g.goal.worth(last.prices)
	g.leastReduced = math.Inf(1)
	for kind, most := range heaviestBlocks(newNetworks(p), weighing{last.jobs, g.goal.perSecond, g.goal.perKept}, steps, w) {
		g.leastReduced = min(g.leastReduced, g.goal.opening(kind, last.rows)-most)
	}
	g.proven = last.prices
	g.cold = true
}
