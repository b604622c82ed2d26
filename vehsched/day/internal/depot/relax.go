package depot

import (
	"math"
	"slices"
)

// relaxation is the linear program over all blocks, smoothed at a temperature: each
// block has the mass exp(-reduced cost / temperature), and the prices are sought at
// which each job has the mass 1 and the rows hold. As the temperature falls, the
// masses tend to an optimum of the program, and the prices to one of its dual.
type relaxation struct {
	*Problem
	goal goal
	level
	grain  grain
	worker *worker

	layers []*layer
	closed []bool // by job: a dive has given it a block
	open   int
	core   core
	step   step
	off    float64 // by how much the jobs' masses were last off in all

	// The prices at the temperature before, and those that were foreseen for this one. Both may be empty.
	warmer, foreseen prices
}

// level is a temperature with its prices.
type level struct {
	temperature float64
	prices
}

// step is what one core leaves to the next.
type step struct {
	from  prices  // at which the core was drawn, if there was one
	reach float64 // how far a price may move on one core, in temperatures
	// The last move of a sweep that was cut short, backwards, and for how many sweeps it had gained speed.
	drift prices
	speed float64
	// blur is the least that a weighing has moved a weight on average, in temperatures, after a core was balanced.
	// Buckets stand for other reserves at each weighing, so under limits it grows as the temperature falls.
	blur float64
}

// grain says how closely a relaxation looks.
type grain struct {
	buckets int32   // of range or hours
	turns   int     // arcs after a job
	flow    float64 // below which the core only samples arcs
}

const (
	// cooling is the ratio of one temperature to the one before.
	cooling    = 0.7
	firstReach = 6
	// manyJobs make a day large: it is looked at less closely, and improved mostly in parts.
	manyJobs = 4000
)

// grain returns one with which a pass over the layers takes no more than some tenths of a second.
func (p *Problem) grain() grain {
	const (
		bucketJobs            = 10_000
		steps                 = 600_000
		leastTurns, mostTurns = 16, 96
	)
	g := grain{buckets: int32(min(max(bucketJobs/len(p.Jobs), 16), 64)), flow: 0.004}
	if len(p.Jobs) > manyJobs {
		g = grain{buckets: 8, flow: 0.01}
	}
	states := 0
	for _, k := range p.Kinds {
		states += len(p.Jobs)
		if k.limited() {
			states += len(p.Jobs) * int(g.buckets)
		}
	}
	g.turns = min(max(steps/states, leastTurns), mostTurns)
	return g
}

func (g grain) finer() grain {
	const most = 96
	g.buckets = min(3*g.buckets, most)
	return g
}

// heated returns the relaxation of a goal at the temperature from which it is cooled.
// Its weights are so low that each job is a block of its own, which the first weighing puts right.
func heated(p *Problem, g goal, how grain, w *worker) *relaxation {
	const heat = 0.03
	start := prices{slices.Repeat([]float64{-2 * g.scale}, len(p.Jobs)), make([]float64, len(g.rows))}
	r := newRelaxation(p, g, level{heat * g.scale, start}, how, w)
	r.chooseTurnsByTime()
	return r
}

// resumed returns the relaxation of a goal at prices that are near their best.
func resumed(p *Problem, g goal, start level, w *worker) *relaxation {
	r := newRelaxation(p, g, start, p.grain(), w)
	r.chooseTurnsByProspect()
	r.survey()
	r.chooseTurnsByMass()
	return r
}

func newRelaxation(p *Problem, g goal, start level, how grain, w *worker) *relaxation {
	r := &relaxation{
		Problem: p, goal: g, level: level{start.temperature, start.clone()}, grain: how, worker: w,
		closed: make([]bool, len(p.Jobs)), open: len(p.Jobs), step: step{reach: firstReach},
	}
	for kind, n := range newNetworks(p) {
		r.layers = append(r.layers, newLayer(n, kind, r.grain.buckets))
	}
	return r
}

// slack is by how much the masses of all open jobs together may be off. It lets a
// small day tell one vehicle from the next, and a large one a few in a thousand.
func (r *relaxation) slack() float64 {
	const least, perJob = 0.4, 0.0004
	return max(least, perJob*float64(r.open))
}

// settle moves the prices towards their best at this temperature, on at most so
// many cores, and reports whether they are near it.
func (r *relaxation) settle(cores int) bool {
	r.step = step{reach: min(r.step.reach, firstReach), blur: math.Inf(1)}
	for range cores {
		if r.settleOnce() {
			return true
		}
		if r.worker.pause() {
			break
		}
	}
	return false
}

// settleOnce draws a core and balances it. A core holds only near the prices at which it
// was drawn. How far the next weighing must move them shows whether the last step
// went too far, and sets the reach of the next.
func (r *relaxation) settleOnce() bool {
	const (
		leastReach, mostReach = 2, 64
		good, bad             = 0.5, 1.0
		retreat               = 0.3
	)
	reached := r.clone()
	moved := r.weigh()
	if r.step.from.jobs != nil {
		r.step.blur = min(r.step.blur, moved)
	}
	switch {
	case r.step.from.jobs == nil:
	case moved > bad:
		r.prices = r.step.from.toward(reached, retreat)
		r.step = step{reach: max(r.step.reach/4, leastReach), blur: r.step.blur}
		r.weigh()
	case moved < good:
		r.step.reach = min(1.5*r.step.reach, mostReach)
	}
	r.step.from = r.clone()
	r.core.draw(r)
	off := r.core.balance(r)
	r.off = off
	return off < r.slack() && r.step.from.distance(r.prices) < r.temperature
}

// cool lowers the temperature. The best prices are linear in it but for a few
// bends, so they move on as they last did, less any large part that was not foreseen.
func (r *relaxation) cool() {
	const mostUnforeseen = 2
	r.chooseTurnsByMass()
	now := r.clone()
	if r.warmer.jobs != nil {
		trend := now
		if r.foreseen.jobs != nil {
			trend = r.foreseen.toward(now, min(1, mostUnforeseen*r.temperature/r.foreseen.distance(now)))
		}
		for job := range r.jobs {
			r.jobs[job] = min(r.jobs[job]+cooling*(trend.jobs[job]-r.warmer.jobs[job]), r.goal.perMissing)
		}
		for i := range r.rows {
			r.rows[i] = min(max(r.rows[i]+cooling*(trend.rows[i]-r.warmer.rows[i]), 0), r.goal.perBreach)
		}
		r.foreseen = r.clone()
	}
	r.warmer = now
	r.temperature *= cooling
}

// anneal settles and cools until the temperature is at most the coldest, the buckets blur the masses, or visit returns false.
// A price that is far off costs the more sweeps to mend the colder it is, so the warm levels get the most patience.
func (r *relaxation) anneal(coldest float64, visit func() bool) {
	const warm, patient, brief = 0.001, 20, 6
	for {
		heat, cores := r.temperature/r.goal.scale, brief
		if heat > warm && !r.limited() || heat > 5*warm {
			cores = patient
		}
		settled := r.settle(cores)
		blurred := heat < 10*warm && r.blurred() || r.limited() && !settled && heat < 2*warm
		if blurred && r.warmer.jobs != nil {
			r.level = level{r.temperature / cooling, r.warmer}
			r.settle(brief)
			return
		}
		if r.worker.pause() || !visit() || r.temperature <= coldest || blurred {
			return
		}
		r.cool()
	}
}

// blurred reports whether the buckets keep the prices from settling. A long step looks the same, so it takes some more to be sure.
func (r *relaxation) blurred() bool {
	const mostBlur, moreCores = 0.28, 2
	if !r.limited() || math.IsInf(r.step.blur, 1) {
		return false
	}
	for range moreCores {
		if r.step.blur > mostBlur {
			r.settleOnce()
		}
	}
	return r.step.blur > mostBlur
}

// survey finds the masses of all states, and leaves the weights as they are.
func (r *relaxation) survey() {
	r.spread()
	for _, l := range r.layers {
		l.gatherDownTo(0, r.goal.perSecond/r.temperature)
	}
}

func (r *relaxation) spread() {
	const workPerStep = 2 // there and back
	for _, l := range r.layers {
		l.setGains(r.jobs, r.goal.perKept, r.temperature, r.closed)
		steps := l.spread(-r.goal.opening(l.kind, r.rows)/r.temperature, r.goal.perSecond/r.temperature)
		r.worker.Work += int64(workPerStep * steps)
	}
}

// weigh finds the masses of all states. On the way back it sets each job's weight
// so that its mass is 1, which keeps every number of the core in range. It returns by how many
// temperatures a weight moved on average.
func (r *relaxation) weigh() (moved float64) {
	perSecond := r.goal.perSecond / r.temperature
	r.spread()
	for job := len(r.Jobs) - 1; job >= 0; job-- {
		mass := absent
		for _, l := range r.layers {
			l.gatherDownTo(l.nodeOf[job], perSecond)
			for _, s := range l.statesOf(l.nodeOf[job]) {
				if s.live() {
					mass = addLogs(mass, s.ahead+s.behind)
				}
			}
		}
		if mass == absent {
			continue
		}
		change := min(-mass, (r.goal.perMissing-r.jobs[job])/r.temperature)
		r.jobs[job] += change * r.temperature
		moved += math.Abs(change) / float64(r.open)
		for _, l := range r.layers {
			l.gain[l.nodeOf[job]] += change
			states := l.statesOf(l.nodeOf[job])
			for i := range states {
				states[i].behind += change
			}
		}
	}
	for _, l := range r.layers {
		l.gatherDownTo(0, perSecond)
	}
	return moved
}
