package depot

import (
	"math"
	"slices"
)

// neighbourhood chooses blocks with about so many jobs. It returns those jobs, with any
// that have no block, then those blocks and the others. It starts from blocks that are in the way of a
// valid plan or dear at a guide's prices, and adds those with a job that could follow one of theirs.
func (k *knowledge) neighbourhood(size int, g *guide, w *worker) (jobs []int32, chosen, others []Block) {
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
		if taken[i] {
			chosen = append(chosen, block)
		} else {
			others = append(others, block)
		}
	}
	slices.Sort(jobs)
	return jobs, chosen, others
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
			loss = g.goal.reducedCost(block, g.levels[len(g.levels)-1].prices)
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
