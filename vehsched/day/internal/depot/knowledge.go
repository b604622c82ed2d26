package depot

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/disjoint"
)

// knowledge is what the workers share. Its slices are replaced and never changed, so a fork is a plain copy.
type knowledge struct {
	*Problem
	blocks []Block
	best   Score

	proof      Proof
	fleetBound int  // at least the proof's
	proving    bool // the proof may still get better
	shortfall  Shortfall

	// pool is blocks of recent dives, the latest last. pooled counts all that were ever added.
	pool                 []Block
	pooled, pooledAtFork int

	guides []*guide
	tie    tieBound // from branching
	// complete says that branching has shown the blocks to be the best there are, valid or not.
	complete bool
	// branching says that it may still come to that.
	branching bool

	work, workAtBest int64
	workAtFork       int64
}

// guide is the prices of a goal, from warm to cold.
type guide struct {
	goal   goal
	levels []level
	// cost is what the goal's last row asks for.
	cost float64
	// Once it is cold, every plan that keeps the goal's rows costs at least
	// worth, and leastReduced more for each of its blocks.
	dived               bool
	cold                bool
	worth, leastReduced float64
	proven              prices // that show it
}

// tieBound is the least empty running of plans that tie with a score on the aims before it.
type tieBound struct {
	Score
	known bool
}

func (k *knowledge) Fork() *knowledge {
	fork := *k
	fork.workAtFork = k.work
	fork.pooledAtFork = len(k.pool)
	return &fork
}

func (k *knowledge) Merge(fork *knowledge) {
	k.work += fork.work - fork.workAtFork
	k.offer(fork.blocks)
	k.mergePool(fork)
	k.prove(fork.proof)
	k.fleetBound = max(k.fleetBound, fork.fleetBound)
	k.proving = k.proving && fork.proving
	k.branching = k.branching && fork.branching
	k.complete = k.complete || fork.complete
	if fork.shortfall.Vehicles > k.shortfall.Vehicles {
		k.shortfall = fork.shortfall
	}
	for i, g := range fork.guides {
		k.guide(i, g)
	}
	if fork.tie.known {
		k.boundTies(fork.tie.Score, fork.tie.Seconds)
	}
}

// guide keeps the guide of a number, unless a later form of it is known.
func (k *knowledge) guide(number int, g *guide) {
	switch {
	case number == len(k.guides):
		k.guides = append(slices.Clip(k.guides), g)
	case len(g.levels) > len(k.guides[number].levels) || g.cold || g.dived && !k.guides[number].dived:
		k.guides = slices.Clone(k.guides)
		k.guides[number] = g
	}
}

func (k *knowledge) prove(proof Proof) {
	if proof.Bound > k.proof.Bound {
		k.proof = proof
		k.fleetBound = max(k.fleetBound, proof.Bound)
	}
}

// Done reports whether no better plan is left, or none that is worth the wait.
func (k *knowledge) Done() bool {
	if !k.best.Valid() {
		return k.complete || k.shortfall.Vehicles > 0 && (!k.proving && !k.branching || k.shortfall.Vehicles == k.best.Over)
	}
	if k.wantsProof() {
		return false
	}
	if k.complete {
		return true
	}
	bound := k.secondsBound()
	if k.OnlySeconds {
		return k.best.Seconds <= bound
	}
	if k.best.Vehicles > max(k.fleetBound, k.Enough) || k.branching {
		return false
	}
	// Empty runs are estimates, so a second in a thousand is not worth more than as long again as the search has taken.
	const negligible = 0.001
	return float64(k.best.Seconds-bound) <= negligible*float64(k.best.Seconds) && k.work > 2*k.workAtBest && len(k.guides) > 0 && k.guides[0].cold
}

func (k *knowledge) wantsProof() bool {
	return k.proving && (!k.best.Valid() || !k.OnlySeconds && k.Enough == 0 && k.proof.Bound < len(k.blocks))
}

// ties reports whether a score equals the best in all but the empty running.
func (k *knowledge) ties(s Score) bool {
	s.Seconds = k.best.Seconds
	return k.compare(s, k.best) == 0
}

// secondsBound returns the least empty running of a plan that ties with the best.
func (k *knowledge) secondsBound() int {
	if k.complete {
		return k.best.Seconds
	}
	bound := 0
	if k.tie.known && k.ties(k.tie.Score) {
		bound = k.tie.Seconds
	}
	for _, g := range k.guides {
		if k.binds(g) && k.gap(g) < float64(k.best.Seconds) {
			bound = max(bound, k.best.Seconds-int(math.Floor(k.gap(g))))
		}
	}
	return min(bound, k.best.Seconds)
}

// binds reports whether a guide is cold, and all plans that tie with the best keep its rows.
func (k *knowledge) binds(g *guide) bool {
	if !g.cold || !k.best.Valid() || k.Enough > 0 {
		return false
	}
	return k.OnlySeconds || g.goal.fleet <= len(k.blocks) && compareCosts(g.cost, k.best.Cost) <= 0
}

// gap returns by how much at most a plan that ties with the best can cost less, by a guide that binds. Such plans differ in cost only by their seconds.
func (k *knowledge) gap(g *guide) float64 {
	const roundingError = 1e-9
	cost := 0.0
	for _, block := range k.blocks {
		cost += g.goal.cost(block)
	}
	blocks := len(k.blocks)
	if k.OnlySeconds { // any number of blocks ties
		blocks = 0
		if g.leastReduced < 0 {
			blocks = len(k.Jobs)
		}
	}
	return cost - g.worth - float64(blocks)*g.leastReduced + roundingError*(math.Abs(cost)+math.Abs(g.worth))
}

// offer takes from other blocks all that is no worse. The two sets fall into
// parts that run the same jobs, and each part can be taken on its own.
func (k *knowledge) offer(blocks []Block) {
	if len(blocks) == 0 || len(k.blocks) > 0 && &blocks[0] == &k.blocks[0] {
		return
	}
	before := k.best
	take := func(blocks []Block) {
		score := k.score(blocks)
		if k.compare(score, k.best) <= 0 {
			k.blocks = blocks
			k.best = score
		}
	}
	parts := disjoint.New(len(k.Jobs))
	for _, block := range slices.Concat(k.blocks, blocks) {
		for _, job := range block.Jobs[1:] {
			parts.Join(int(block.Jobs[0]), int(job))
		}
	}
	partOf := func(b Block) int { return parts.Find(int(b.Jobs[0])) }
	ours := make([]Block, len(k.Jobs)) // by first job
	for _, block := range k.blocks {
		ours[block.Jobs[0]] = block
	}
	tried := map[int]bool{}
	for _, block := range blocks {
		part, twin := partOf(block), ours[block.Jobs[0]]
		if tried[part] || twin.Kind == block.Kind && slices.Equal(twin.Jobs, block.Jobs) {
			continue
		}
		tried[part] = true
		mixed := slices.DeleteFunc(slices.Clone(k.blocks), func(b Block) bool { return partOf(b) == part })
		for _, other := range blocks {
			if partOf(other) == part {
				mixed = append(mixed, other)
			}
		}
		take(mixed)
	}
	if k.compare(k.score(blocks), k.best) < 0 {
		take(blocks)
	}
	if k.compare(k.best, before) < 0 {
		k.workAtBest = k.work
	}
}
