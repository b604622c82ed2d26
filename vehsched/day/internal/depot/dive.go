package depot

import (
	"cmp"
	"math"
	"slices"
)

// dive rounds the relaxation: it fixes the blocks with the most mass, lets the prices settle for
// the jobs that are left, and goes on until none is. A step fixes at least the share haste of
// the blocks to come. The dive may leave some jobs without a block.
func (r *relaxation) dive(haste float64) []Block {
	var blocks []Block
	openAtChoice := r.open
	for r.open > 0 && !r.worker.pause() {
		if 10*r.open < 9*openAtChoice {
			r.chooseTurnsByMass()
			openAtChoice = r.open
		}
		fixed := r.fixSome(max(1, int(haste*min(r.core.blocks, float64(r.open)))))
		if len(fixed) == 0 {
			break
		}
		blocks = append(blocks, fixed...)
	}
	return blocks
}

// fixSome fixes blocks and settles the rest. Prices that were settled and then will not
// settle are on their way to another vehicle, so it takes such blocks back and tries others.
func (r *relaxation) fixSome(wanted int) []Block {
	const cores, patient, leastTries, mostTries, fewJobs = 5, 20, 3, 10, 400
	paths := r.core.heaviestPaths(r)
	goal, before, settled := r.goal, r.clone(), r.off < 2*r.slack()
	tries := min(leastTries+fewJobs/r.open, mostTries)
	shunned := map[int32]bool{}
	for try := 1; ; try++ {
		fixed := r.choose(paths, wanted, shunned)
		if len(fixed) == 0 && try > 1 {
			clear(shunned)
			settled = false
			continue
		}
		r.goal = goal.less(fixed)
		if len(fixed) == 0 || r.open == 0 {
			return fixed
		}
		r.settle(cores)
		if r.off < 2*r.slack() || r.worker.cancelled() {
			return fixed
		}
		if !settled || try >= tries {
			if settled {
				r.settle(patient)
			}
			return fixed
		}
		for _, block := range fixed {
			r.setClosed(block.Jobs, false)
			shunned[block.Jobs[r.worker.random.IntN(len(block.Jobs))]] = true
		}
		r.goal = goal
		r.prices = before.clone()
		wanted = (wanted + 1) / 2
	}
}

func (r *relaxation) setClosed(jobs []int32, closed bool) {
	for _, job := range jobs {
		r.closed[job] = closed
	}
	if closed {
		r.open -= len(jobs)
	} else {
		r.open += len(jobs)
	}
}

// choose returns the heaviest blocks that share no job, as many as are wanted and all that are sure, and closes their jobs.
func (r *relaxation) choose(paths *paths, wanted int, shunned map[int32]bool) []Block {
	const sure = 0.8
	var fixed []Block
	for _, p := range paths.ends {
		if len(fixed) >= wanted && p.mass < sure {
			break
		}
		if r.closed[p.job] || shunned[p.job] || !r.hasRoom(p.kind, fixed) {
			continue
		}
		jobs := paths.jobs(p.state)
		r.worker.Work += int64(20 * len(jobs))
		if slices.ContainsFunc(jobs, func(job int32) bool { return r.closed[job] || shunned[job] }) {
			continue
		}
		block, valid := r.Block(p.kind, jobs)
		if valid {
			fixed = append(fixed, block)
			r.setClosed(jobs, true)
		}
	}
	return fixed
}

func (r *relaxation) hasRoom(kind int, fixed []Block) bool {
	for i, used := range r.Used(fixed) {
		if r.Capacities[i].Kinds[kind] && float64(used) >= r.goal.rows[i].limit {
			return false
		}
	}
	return true
}

// paths is the heaviest path of a core through each state.
type paths struct {
	before, after []int32 // by state; 0 at an end
	jobOf         []int32 // by state, or None
	ends          []path  // one for each job and kind, the heaviest first
}

type path struct {
	job, state int32
	kind       int
	mass       float64
}

func (c *core) heaviestPaths(r *relaxation) *paths {
	count := len(c.origins)
	p := &paths{before: make([]int32, count), after: make([]int32, count), jobOf: slices.Repeat([]int32{None}, count)}
	for job, first := range c.own {
		for s := first; s < c.lead[job+1]; s++ {
			p.jobOf[s] = int32(job)
		}
	}
	factor := func(s int32) float64 {
		if p.jobOf[s] == None {
			return 1
		}
		return c.factor[p.jobOf[s]]
	}
	ahead, behind := make([]float64, count), make([]float64, count)
	copy(ahead[1:], c.opening)
	for s := int32(1); s < int32(count); s++ {
		for _, a := range c.arcsOf(s) {
			mass := ahead[s] * factor(s) * float64(a.factor)
			if mass > ahead[a.head] {
				ahead[a.head] = mass
				p.before[a.head] = s
			}
		}
	}
	behind[0] = 1
	for s := int32(count - 1); s > 0; s-- {
		for _, a := range c.arcsOf(s) {
			mass := factor(s) * float64(a.factor) * behind[a.head]
			if mass > behind[s] {
				behind[s] = mass
				p.after[s] = a.head
			}
		}
	}
	for s, job := range p.jobOf {
		next := path{job, int32(s), int(c.origins[s].kind), ahead[s] * behind[s]}
		switch last := len(p.ends) - 1; {
		case job == None || next.mass == 0 || math.IsNaN(next.mass):
		case last < 0 || p.ends[last].job != job || p.ends[last].kind != next.kind:
			p.ends = append(p.ends, next)
		case next.mass > p.ends[last].mass:
			p.ends[last] = next
		}
	}
	slices.SortStableFunc(p.ends, func(a, b path) int { return cmp.Compare(b.mass, a.mass) })
	r.worker.Work += int64(len(c.arcs) + 20*len(p.ends))
	return p
}

func (p *paths) jobs(through int32) []int32 {
	var jobs []int32
	for s := through; s != 0; s = p.before[s] {
		jobs = append(jobs, p.jobOf[s])
	}
	slices.Reverse(jobs)
	for s := p.after[through]; s != 0; s = p.after[s] {
		jobs = append(jobs, p.jobOf[s])
	}
	return slices.DeleteFunc(jobs, func(job int32) bool { return job == None })
}
