package depot

import (
	"math"
	"math/rand/v2"
	"slices"
)

// improve takes some blocks that lie near each other, and seeks better ones for their jobs, again and
// again. Where it can branch, that gets two thirds of the work, on parts as large as it finishes quickly.
func improve(w *worker) {
	const fewestJobs, quick, growth = 60, 6_000_000, 1.06
	var diving, branching int64
	size := 3.0 * fewestJobs
	for !w.pause() {
		known, started := w.known, w.Work
		var g *guide
		if len(known.guides) > 0 && len(known.guides[0].levels) > 1 {
			g = known.guides[w.random.IntN(2)*(len(known.guides)-1)]
		}
		if g == nil || !known.binds(g) || known.limited() || branching > 2*diving {
			known.improveByDive(g, w)
			if g != nil && g.cold {
				diving += w.Work - started
			}
			continue
		}
		known.improveByBranching(int(size), g, w)
		branching += w.Work - started
		if w.Work-started < quick {
			size = min(size*growth, float64(len(known.Jobs)))
		} else {
			size = max(size/growth/growth, fewestJobs)
		}
	}
}

func (k *knowledge) improveByDive(g *guide, w *worker) {
	jobs, _, others := k.neighbourhood(k.partSize(w.random), g, w)
	w.offerPart(k.part(jobs, others).solvePart(jobs, others, g, w), jobs, others)
}

// improveByBranching seeks less empty running among the blocks that are cheap at a cold guide's prices.
func (k *knowledge) improveByBranching(size int, g *guide, w *worker) {
	const arcsPerJob, work = 8, 20_000_000
	jobs, chosen, others := k.neighbourhood(size, g, w)
	part, gap := k.part(jobs, others), 0.0
	for _, block := range chosen {
		gap += g.goal.reducedCost(block, g.proven)
	}
	u, _ := unfoldCheapest(newNetworks(part), g.goal, g.proven.part(jobs), 0, gap, arcsPerJob*len(jobs), w)
	if u != nil {
		_, blocks := part.newProgram(u).lower(part, secondsAim, part.values(part.score(chosen)), true, work, w)
		w.offerPart(blocks, jobs, others)
	}
}

// offerPart offers the blocks of a part, together with the others.
func (w *worker) offerPart(blocks []Block, jobs []int32, others []Block) {
	const workPerJob = 10
	w.Work += int64(workPerJob * len(w.known.Jobs))
	if blocks == nil {
		return
	}
	for i, block := range blocks {
		blocks[i] = block.renamed(jobs)
	}
	w.known.remember(blocks)
	others = append(others, blocks...)
	w.known.offer(others)
}

// partSize draws the jobs of a part, so that every doubling of the size gets about the same work.
// Large parts need a guide's prices, and the whole day gets a share of its own.
func (k *knowledge) partSize(random *rand.Rand) int {
	const fewestJobs, mostJobs, wholeOneIn = 80, 1500, 5
	guided := len(k.guides) > 0 && k.guides[0].dived
	if guided && len(k.Jobs) <= mostJobs && random.IntN(wholeOneIn) == 0 {
		return len(k.Jobs)
	}
	least, most := float64(min(fewestJobs, len(k.Jobs))), float64(min(mostJobs, len(k.Jobs)))
	if !guided {
		most = min(most, max(3*least, float64(len(k.Jobs))/16))
	}
	return int(1 / (1/least - random.Float64()*(1/least-1/most)))
}

// solvePart dives for the blocks of a part, from a guide's prices if there is one.
func (p *Problem) solvePart(jobs []int32, others []Block, g *guide, w *worker) []Block {
	const haste, mostWarmer = 0.03, 5
	coldest := w.known.coldest() * math.Exp(1.5*w.random.Float64()-1)
	var r *relaxation
	if g == nil {
		goal := w.known.fullGoal(w.known.fleetBound, 0).less(others)
		r = heated(p, goal, p.grain(), w)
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
		start := g.levels[max(end-warmer, 0)]
		r = resumed(p, g.goal.less(others), level{start.temperature, start.part(jobs)}, w)
	}
	r.anneal(coldest, func() bool { return true })
	if w.cancelled() {
		return nil
	}
	return p.completed(r.dive(haste), w)
}
