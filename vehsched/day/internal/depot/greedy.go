package depot

import (
	"cmp"
	"slices"
)

// vehicle is a block that is being built.
type vehicle struct {
	kind int
	jobs []int32
	ways []progress // to its last job
}

// greedy gives each job, in order of time, to the vehicle that suits it best, or to a new one.
// It breaks a capacity only where no kind has room, and leaves out a job that it cannot place.
func (p *Problem) greedy(by *worker) []Block {
	var fleet []vehicle
	var scratch [2][]progress
	used := make([]int, len(p.Capacities))
	for job := range int32(len(p.Jobs)) {
		if p.Jobs[job].Led {
			continue
		}
		chain := p.chainFrom(job)
		best := p.bestVehicle(fleet, chain, &scratch)
		by.Work += int64(2 * len(fleet))
		if best != None {
			v := &fleet[best]
			v.ways = append(v.ways[:0], p.extend(v.kind, v.ways, v.jobs[len(v.jobs)-1], chain, &scratch)...)
			v.jobs = append(v.jobs, chain...)
			continue
		}
		block, found := p.bestKind(chain, used)
		if found {
			first, _ := p.start(block.Kind, job)
			ways := p.extend(block.Kind, []progress{first}, job, chain[1:], &scratch)
			fleet = append(fleet, vehicle{block.Kind, chain, slices.Clone(ways)})
		}
	}
	blocks := make([]Block, len(fleet))
	for i, v := range fleet {
		blocks[i], _ = p.Block(v.kind, v.jobs)
	}
	return blocks
}

// chainFrom returns a job and those that are tied to it.
func (p *Problem) chainFrom(job int32) []int32 {
	chain := []int32{job}
	for p.Jobs[job].Tied {
		job = p.Jobs[job].Turns[0].To
		chain = append(chain, job)
	}
	return chain
}

// extend returns the ways to the end of a chain that go on from those to a job. The result lies in scratch.
func (p *Problem) extend(kind int, ways []progress, last int32, chain []int32, scratch *[2][]progress) []progress {
	k := &p.Kinds[kind]
	for i, job := range chain {
		if !p.Jobs[job].Kinds[kind] {
			return nil
		}
		ways = p.advance(k, ways, last, job, p.turning(k.Depot, last, job), scratch[i%2][:0])
		scratch[i%2] = ways
		last = job
	}
	return ways
}

// bestVehicle returns the one that can run a chain next and go home, with a short run and a short wait, or None.
func (p *Problem) bestVehicle(fleet []vehicle, chain []int32, scratch *[2][]progress) int {
	const waitPerRun = 4
	best, leastLoss := None, int32(0)
	next := &p.Jobs[chain[0]]
	for i, v := range fleet {
		last := v.jobs[len(v.jobs)-1]
		if !next.Kinds[v.kind] || p.Jobs[last].Arrives > next.Leaves {
			continue
		}
		t := p.turning(p.Kinds[v.kind].Depot, last, chain[0])
		loss := (next.Leaves-p.Jobs[last].Arrives)/waitPerRun + min(t.direct.Seconds, p.pullOut(p.Kinds[v.kind].Depot, chain[0]).Seconds*2+p.MaxWait)
		if p.OnlySeconds {
			loss = t.direct.Seconds
		}
		if t.kept {
			loss = -1
		}
		if !t.possible() || best != None && loss >= leastLoss {
			continue
		}
		ways := p.extend(v.kind, v.ways, last, chain, scratch)
		home, _ := p.cheapestHome(&p.Kinds[v.kind], ways, chain[len(chain)-1])
		if home != None {
			best = i
			leastLoss = loss
		}
	}
	return best
}

// bestKind returns the block for some jobs that breaks the fewest capacities, and then is the best by the aims. It counts it as used.
func (p *Problem) bestKind(jobs []int32, used []int) (best Block, found bool) {
	breaches := func(kind int) (count int) {
		for i, capacity := range p.Capacities {
			if capacity.Kinds[kind] && used[i] >= capacity.Count {
				count++
			}
		}
		return count
	}
	for kind, k := range p.Kinds {
		block, valid := p.Block(kind, jobs)
		if valid && (!found || cmp.Or(breaches(kind)-breaches(best.Kind), compareCosts(k.Cost, p.Kinds[best.Kind].Cost), block.Seconds-best.Seconds) < 0) {
			best = block
			found = true
		}
	}
	if found {
		for i, count := range p.Used([]Block{best}) {
			used[i] += count
		}
	}
	return best, found
}

// adopt gives a kind to each sequence of jobs that some kind can run, first to those that the fewest can.
func (p *Problem) adopt(sequences [][]int32) []Block {
	byChoice := make([][][]int32, len(p.Kinds)+1)
	for _, jobs := range sequences {
		choices := 0
		for kind := range p.Kinds {
			_, valid := p.Block(kind, jobs)
			if valid {
				choices++
			}
		}
		byChoice[choices] = append(byChoice[choices], jobs)
	}
	var blocks []Block
	used := make([]int, len(p.Capacities))
	for _, jobs := range slices.Concat(byChoice[1:]...) {
		block, _ := p.bestKind(jobs, used)
		blocks = append(blocks, block)
	}
	return blocks
}

// completed adds greedy blocks for the jobs that some blocks leave.
func (p *Problem) completed(blocks []Block, by *worker) []Block {
	rest := p.Missing(blocks)
	if len(rest) == 0 {
		return blocks
	}
	for _, block := range p.part(rest, blocks).greedy(by) {
		blocks = append(blocks, block.renamed(rest))
	}
	return blocks
}
