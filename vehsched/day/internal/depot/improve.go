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
		r := heated(p, g.goal, w)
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
		w.known.offerCompleted(r.dive(p.haste()), w)
		g.dived = true
		w.known.guide(number, new(g))
		g.bound(p, w)
		w.known.guide(number, new(g))
		for !w.known.wantsGuide(relaxedFleet, relaxedCost) {
			if w.rest() {
				return
			}
		}
		vehicles = len(w.known.blocks)
		cost = w.known.best.Cost
	}
}

// offerCompleted is offer for blocks that may leave out jobs.
func (k *knowledge) offerCompleted(blocks []Block, w *worker) { k.offer(k.completed(blocks, w)) }

// wantsGuide reports whether the best plan has stood for a while, and the last guide does not fit it.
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

// improve takes some blocks that lie near each other, and dives for better ones for their jobs, again and again.
func improve(w *worker) {
	const fewestJobs, mostJobs = 80, 1500
	for !w.pause() {
		known := w.known
		// Every doubling of the size gets about the same work.
		least, most := float64(min(fewestJobs, len(known.Jobs))), float64(min(mostJobs, 2*len(known.Jobs)))
		if len(known.guides) == 0 || !known.guides[0].dived {
			most = min(most, max(3*least, float64(len(known.Jobs))/16))
		}
		size := int(1 / (1/least - w.random.Float64()*(1/least-1/most)))
		var g *guide
		if len(known.guides) > 0 && len(known.guides[0].levels) > 1 {
			g = known.guides[w.random.IntN(2)*(len(known.guides)-1)]
		}
		jobs, others := known.neighbourhood(size, g, w)
		blocks := known.part(jobs, others).solvePart(jobs, others, g, w)
		for _, block := range blocks {
			others = append(others, block.renamed(jobs))
		}
		w.known.offer(others)
		w.Work += int64(10 * len(known.Jobs))
	}
}

// solvePart dives for the blocks of a part, from a guide's prices if there is one.
func (p *Problem) solvePart(jobs []int32, others []Block, g *guide, w *worker) []Block {
	const haste, mostWarmer = 0.03, 5
	coldest := w.known.coldest() * math.Exp(1.5*w.random.Float64()-1)
	var r *relaxation
	if g == nil {
		goal := w.known.fullGoal(w.known.fleetBound, 0).less(others)
		r = heated(p, goal, w)
	} else {
		// A part has other prices than the whole, which are sooner found a few levels up.
		warmer := w.random.IntN(2)
		if len(others) > 0 {
			warmer += w.random.IntN(mostWarmer)
		}
		end := slices.IndexFunc(g.levels, func(l level) bool { return l.temperature <= coldest })
		if end < 0 {
			end = len(g.levels) - 1
		}
		r = resumed(p, g.goal.less(others), g.levels[max(end-warmer, 0)].part(jobs), w)
	}
	r.anneal(coldest, func() bool { return true })
	if w.cancelled() {
		return nil
	}
	return p.completed(r.dive(haste), w)
}

// neighbourhood chooses blocks with about so many jobs. It returns those jobs, with any
// that have no block, and the other blocks. It starts from blocks that are in the way of a
// valid plan or dear at a guide's prices, and adds those with a job that could follow one of theirs.
func (k *knowledge) neighbourhood(size int, g *guide, w *worker) (jobs []int32, others []Block) {
	blockOf := slices.Repeat([]int{None}, len(k.Jobs))
	for i, block := range k.blocks {
		for _, job := range block.Jobs {
			blockOf[job] = i
		}
	}
	jobs = k.Missing(k.blocks)
	taken := make([]bool, len(k.blocks))
	const seeds = 3
	for count := 0; len(jobs) < size && count < len(k.blocks); count++ {
		next := None
		if count >= seeds || count > 0 && w.random.IntN(2) == 0 {
			next = k.nearBlock(jobs[w.random.IntN(len(jobs))], func(job int32) int {
				if blockOf[job] == None || taken[blockOf[job]] {
					return None
				}
				return blockOf[job]
			}, w)
		}
		if next == None {
			next = k.dearBlock(taken, g, w)
		}
		taken[next] = true
		jobs = append(jobs, k.blocks[next].Jobs...)
	}
	for i, block := range k.blocks {
		if !taken[i] {
			others = append(others, block)
		}
	}
	slices.Sort(jobs)
	return jobs, others
}

// nearBlock returns, of some jobs that could follow one, the block of the nearest, or None.
func (k *knowledge) nearBlock(job int32, free func(job int32) int, w *worker) int {
	const soon = 40 * 60
	from := &k.Jobs[job]
	first, _ := slices.BinarySearchFunc(k.Jobs, from.Arrives, func(j Job, time int32) int { return int(j.Leaves - time) })
	end, _ := slices.BinarySearchFunc(k.Jobs, from.Arrives+soon, func(j Job, time int32) int { return int(j.Leaves - time) })
	best, least := None, int32(Never)
	for range 4 + (end-first)/16 {
		if first == end {
			break
		}
		next := int32(first + w.random.IntN(end-first))
		if free(next) == None {
			continue
		}
		seconds := k.turning(None, job, next).direct.Seconds
		if seconds < least {
			best = free(next)
			least = seconds
		}
	}
	return best
}

// dearBlock returns the worst of some blocks that are not taken. One is left.
func (k *knowledge) dearBlock(taken []bool, g *guide, w *worker) int {
	used := k.Used(k.blocks)
	best, most := None, math.Inf(-1)
	for range 1 + w.random.IntN(4+len(taken)/8) {
		at := w.random.IntN(len(taken))
		for taken[at] {
			at = (at + 1) % len(taken)
		}
		block := k.blocks[at]
		loss := -float64(len(block.Jobs))
		if g != nil {
			last := g.levels[len(g.levels)-1]
			loss = g.goal.cost(block) - g.goal.perKind[block.Kind] + g.goal.opening(block.Kind, last.rows)
			for _, job := range block.Jobs {
				loss -= last.jobs[job]
			}
		}
		for i, capacity := range k.Capacities {
			if capacity.Kinds[block.Kind] && used[i] > capacity.Count {
				loss += Never
			}
		}
		if best == None || loss > most {
			best = at
			most = loss
		}
	}
	return best
}
