package depot

import (
	"slices"
	"sort"
)

// exchange mends the best blocks by giving their tails to other vehicles, whenever they have changed.
// That is far quicker than a dive, and knows range and hours exactly.
func exchange(w *worker) {
	settled := map[signature]bool{}
	for !w.pause() {
		blocks := w.known.blocks
		for w.known.wantsFewer() && !w.pause() {
			fewer := w.known.withOneFewer(w.known.blocks, w)
			before := w.known.best
			w.known.offer(fewer)
			if w.known.compare(w.known.best, before) == 0 {
				break
			}
			blocks = w.known.blocks
		}
		swapped := w.known.swapTails(slices.Clone(blocks), settled, w)
		w.known.offer(swapped)
		best := w.known.score(swapped)
		w.waitFor(func(k *knowledge) bool { return k.compare(k.best, best) < 0 })
	}
}

func (k *knowledge) wantsFewer() bool {
	return k.best.Over > 0 || !k.OnlySeconds && len(k.blocks) > max(k.fleetBound, k.Enough)
}

// withOneFewer returns blocks for the same jobs with a vehicle less, or nil. The kinds stay with the heads of the
// blocks, or else with their tails, so no capacity gains a block.
func (p *Problem) withOneFewer(blocks []Block, w *worker) []Block {
	for _, byTail := range []bool{false, true} {
		fewer := p.augment(blocks, byTail, w)
		if fewer != nil {
			return fewer
		}
	}
	return nil
}

// head is the first jobs of a block, whose vehicle is free for others once its tail has been taken.
type head struct {
	block, length int
	// The head that takes its tail, as a place in the search or None, and the block that this makes.
	taker int
	made  Block
}

// augment searches, breadth first, for a chain as in a matching: a block takes the tail of a second,
// whose head takes the tail of a third, and so on until one takes a whole block.
func (p *Problem) augment(blocks []Block, byTail bool, w *worker) []Block {
	var heads []head
	for _, i := range w.random.Perm(len(blocks)) {
		heads = append(heads, head{block: i, length: len(blocks[i].Jobs), taker: None})
	}
	reached := make([]bool, len(p.Jobs)) // by the first job of a tail
	inChain := make([]int, len(blocks))  // the last head, from 1, whose chain has the block
	var jobs []int32
	for at := 0; at < len(heads) && !w.pause(); at++ {
		for before := at; before != None; before = heads[before].taker {
			inChain[heads[before].block] = at + 1
		}
		own := blocks[heads[at].block]
		front := own.Jobs[:heads[at].length]
		last := front[len(front)-1]
		w.Work += int64(4 * len(blocks))
		for other, block := range blocks {
			kind := own.Kind
			if byTail {
				kind = block.Kind
			}
			// The earliest tail leaves the earliest head, which has the most choice.
			cut := p.firstAfter(block.Jobs, last)
			for cut < len(block.Jobs) && !reached[block.Jobs[cut]] && !p.turning(p.Kinds[kind].Depot, last, block.Jobs[cut]).possible() {
				cut++
			}
			if cut == len(block.Jobs) || reached[block.Jobs[cut]] || inChain[other] == at+1 {
				continue
			}
			jobs = append(append(jobs[:0], front...), block.Jobs[cut:]...)
			made, valid := p.weighed(kind, jobs, w)
			if !valid {
				continue
			}
			reached[block.Jobs[cut]] = true
			heads = append(heads, head{other, cut, at, made})
			if cut == 0 {
				return chained(blocks, heads)
			}
		}
	}
	return nil
}

// chained applies the chain that ends with the last head.
func chained(blocks []Block, heads []head) []Block {
	blocks = slices.Clone(blocks)
	last := heads[len(heads)-1]
	for h := last; h.taker != None; h = heads[h.taker] {
		blocks[heads[h.taker].block] = h.made
	}
	return slices.Delete(blocks, last.block, last.block+1)
}

// firstAfter returns the place of the first of some jobs that leaves once another has arrived.
func (p *Problem) firstAfter(jobs []int32, job int32) int {
	return sort.Search(len(jobs), func(i int) bool { return jobs[i] > job && p.Jobs[jobs[i]].Leaves >= p.Jobs[job].Arrives })
}

// weighed is Block for jobs that lie in scratch space, and counts the work.
func (p *Problem) weighed(kind int, jobs []int32, w *worker) (Block, bool) {
	const workPerJob = 10
	w.Work += int64(len(jobs))
	if slices.ContainsFunc(jobs, func(job int32) bool { return !p.Jobs[job].Kinds[kind] }) {
		return Block{}, false
	}
	w.Work += int64(workPerJob * len(jobs))
	block, valid := p.Block(kind, jobs)
	block.Jobs = slices.Clone(block.Jobs)
	return block, valid
}

// signature tells blocks apart well enough to skip those that were tried before.
type signature struct {
	kind, seconds int
	hash          uint64
}

func (b Block) signature() signature {
	const prime = 1099511628211
	s := signature{kind: b.Kind, seconds: b.Seconds}
	for _, job := range b.Jobs {
		s.hash = (s.hash + uint64(job) + 1) * prime
	}
	return s
}

// swapTails gives a block a better kind, or swaps the tails of two, until neither pays.
// It skips pairs of settled blocks, and leaves those of its result as the settled ones.
func (p *Problem) swapTails(blocks []Block, settled map[signature]bool, w *worker) []Block {
	for changed := true; changed && !w.cancelled(); {
		changed = false
		for i := range blocks {
			if settled[blocks[i].signature()] || w.pause() {
				continue
			}
			p.improveKind(blocks, i, w)
			before := blocks[i].signature()
			for other := range blocks {
				if other != i && p.swapTail(&blocks[i], &blocks[other], w) {
					changed = true
				}
			}
			settled[before] = true
		}
	}
	clear(settled)
	for _, block := range blocks {
		settled[block.signature()] = true
	}
	return blocks
}

func (p *Problem) improveKind(blocks []Block, i int, w *worker) {
	best := p.score(blocks)
	for kind := range p.Kinds {
		old := blocks[i]
		block, valid := p.weighed(kind, old.Jobs, w)
		if !valid {
			continue
		}
		blocks[i] = block
		score := p.score(blocks)
		w.Work += int64(len(blocks))
		if p.compare(score, best) < 0 {
			best = score
		} else {
			blocks[i] = old
		}
	}
}

// swapTail makes the first swap that keeps more turns or runs less empty. Either block keeps its kind, with its head or with its tail.
func (p *Problem) swapTail(a, b *Block, w *worker) bool {
	const workPerCut = 12
	w.Work += int64(2 * len(a.Jobs))
	first := 0
	for i := range len(a.Jobs) + 1 {
		for i > 0 && first < len(b.Jobs) && (b.Jobs[first] < a.Jobs[i-1] || p.Jobs[b.Jobs[first]].Leaves < p.Jobs[a.Jobs[i-1]].Arrives) {
			first++
		}
		for j := first; j <= len(b.Jobs); j++ {
			if j > 0 && i < len(a.Jobs) && (b.Jobs[j-1] > a.Jobs[i] || p.Jobs[b.Jobs[j-1]].Arrives > p.Jobs[a.Jobs[i]].Leaves) {
				break
			}
			if i == 0 && j == len(b.Jobs) || j == 0 && i == len(a.Jobs) {
				continue // one block would be empty
			}
			w.Work += workPerCut
			if p.swapAt(a, b, i, j, w) {
				return true
			}
		}
	}
	return false
}

func (p *Problem) swapAt(a, b *Block, i, j int, w *worker) bool {
	before := p.seams(a.Kind, a.Jobs[:i], a.Jobs[i:]) + p.seams(b.Kind, b.Jobs[:j], b.Jobs[j:])
	for _, kinds := range [2][2]int{{a.Kind, b.Kind}, {b.Kind, a.Kind}} {
		if p.seams(kinds[0], a.Jobs[:i], b.Jobs[j:])+p.seams(kinds[1], b.Jobs[:j], a.Jobs[i:]) < before {
			x, valid := p.weighed(kinds[0], slices.Concat(a.Jobs[:i], b.Jobs[j:]), w)
			var y Block
			if valid {
				y, valid = p.weighed(kinds[1], slices.Concat(b.Jobs[:j], a.Jobs[i:]), w)
			}
			gained := x.Kept + y.Kept - a.Kept - b.Kept
			if valid && (gained > 0 || gained == 0 && x.Seconds+y.Seconds < a.Seconds+b.Seconds) {
				*a = x
				*b = y
				return true
			}
		}
		if a.Kind == b.Kind {
			break
		}
	}
	return false
}

// seams returns the empty seconds of a block at its start, its end and between its head and tail, range
// aside. A kept turn there counts for less than any, and a turn that cannot be made for more.
func (p *Problem) seams(kind int, head, tail []int32) int {
	depot := p.Kinds[kind].Depot
	if len(head) == 0 || len(tail) == 0 {
		if len(head) == 0 {
			head = tail
		}
		return int(p.pullOut(depot, head[0]).Seconds) + int(p.pullIn(depot, head[len(head)-1]).Seconds)
	}
	from, to := head[len(head)-1], tail[0]
	t := p.turning(depot, from, to)
	seconds := int(t.direct.Seconds)
	if t.through {
		seconds = min(seconds, int(p.pullIn(depot, from).Seconds+p.pullOut(depot, to).Seconds))
	}
	if t.kept && t.possible() {
		seconds -= Never / 4
	}
	return seconds + int(p.pullOut(depot, head[0]).Seconds) + int(p.pullIn(depot, tail[len(tail)-1]).Seconds)
}
