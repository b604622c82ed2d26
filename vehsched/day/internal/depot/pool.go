package depot

import "slices"

// mostPooled limits the blocks that are remembered for recombining, by job of the day.
const mostPooled = 4

// remember notes blocks of a dive. Only a day whose program is quick to solve keeps any.
func (k *knowledge) remember(blocks []Block) {
	if len(k.Jobs) <= mostBranched {
		k.pool = append(slices.Clip(k.pool), blocks...)
	}
}

// mergePool adds what a fork has remembered, and forgets the oldest blocks and all twins.
func (k *knowledge) mergePool(fork *knowledge) {
	fresh := fork.pool[fork.pooledAtFork:]
	if len(fresh) == 0 {
		return
	}
	var pool []Block
	seen := map[signature]bool{}
	for _, block := range slices.Backward(slices.Concat(k.pool, fresh)) {
		if !seen[block.signature()] && len(pool) < mostPooled*len(k.Jobs) {
			seen[block.signature()] = true
			pool = append(pool, block)
		}
	}
	slices.Reverse(pool)
	k.pool = pool
	k.pooled += len(fresh)
}

// recombine seeks, among the blocks of recent dives, a plan that ties with the best and runs less empty.
// Dives go wrong in different places, so their blocks together often hold a better plan than any of them.
func recombine(w *worker) {
	const work = 30_000_000
	p := w.known.Problem
	tried := 0
	ready := func(k *knowledge) bool {
		return k.best.Valid() && len(k.guides) > 0 && k.guides[0].dived && k.pooled >= tried+len(k.blocks)
	}
	for !w.waitFor(ready) {
		known := w.known
		tried = known.pooled
		u, seen := &unfolding{}, map[signature]bool{}
		for _, b := range slices.Concat(known.blocks, known.promising(known.pool)) {
			if !seen[b.signature()] {
				seen[b.signature()] = true
				u.add(stretch{from: None, to: None, kind: b.Kind, jobs: b.Jobs, seconds: b.Seconds, kept: b.Kept})
			}
		}
		_, blocks := p.newProgram(u).lower(p, secondsAim, p.values(known.best), true, work, w)
		w.known.offer(blocks)
	}
}

// promising returns the blocks that the last guide does not rule out for a better plan.
func (k *knowledge) promising(blocks []Block) []Block {
	if len(k.guides) == 0 || !k.binds(k.guides[len(k.guides)-1]) {
		return blocks
	}
	g := k.guides[len(k.guides)-1]
	most := k.gap(g) + g.leastReduced
	return slices.DeleteFunc(slices.Clone(blocks), func(b Block) bool { return g.goal.reducedCost(b, g.proven) > most })
}
