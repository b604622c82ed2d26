package depot

import "math"

// balance moves the prices until each job of the core has the mass 1 and the rows hold,
// and returns by how much the jobs' masses are still off in all.
//
// A path meets a job at most once. The mass ahead of a job depends only on earlier
// ones, and the mass behind it only on later ones. So one sweep through the day, either way, sets
// each weight to its best given all others, as in Sinkhorn's scaling. A sweep there and
// back is a symmetric step, so Nesterov's momentum can speed up what many jobs must do together.
func (c *core) balance(r *relaxation) float64 {
	const (
		mostSweeps, leastSweeps = 100, 10
		inertia                 = 0.997
		arcsPerWork, workPerJob = 2, 4
	)
	c.loosening = r.loosening()
	before, speed := c.shift.clone(), 0.0
	if r.step.drift.jobs != nil {
		before = r.step.drift
		speed = r.step.speed
	}
	off, last := 0.0, math.Inf(-1)
	r.step.drift = prices{}
	for sweep := range mostSweeps {
		c.coast(r, before, min(inertia, speed/(speed+3)))
		c.sweepBack(func(int32) {})
		c.balanceRows(r)
		moved := 0.0
		rebalance := func(job int32) {
			was := c.shift.jobs[job]
			off += c.balanceJob(r, job)
			moved += math.Abs(c.shift.jobs[job] - was)
		}
		c.sweepOn(rebalance)
		off = 0
		moved = 0
		c.sweepBack(rebalance)
		c.balanceRows(r)
		value := c.value(r)
		speed++
		if value < last {
			speed = 0
		}
		last = value
		r.worker.Work += int64(len(c.arcs)/arcsPerWork + len(c.origins) + len(r.Jobs) + workPerJob*r.open)
		if moved < max(r.slack(), off-moved)/4 || r.worker.cancelled() {
			break
		}
		if sweep == mostSweeps-1 || sweep > leastSweeps && c.shift.largest() >= r.step.reach {
			r.step.drift = before.less(c.shift)
			r.step.speed = speed
			break
		}
	}
	c.blocks = 0
	for kind := range c.opening {
		c.blocks += c.blocksOf(kind)
	}
	for job := range r.jobs {
		r.jobs[job] += r.temperature * c.shift.jobs[job]
	}
	for i := range r.rows {
		r.rows[i] = max(r.rows[i]+r.temperature*c.shift.rows[i], 0)
	}
	return off
}

// coast repeats a part of the last move.
func (c *core) coast(r *relaxation, before prices, part float64) {
	for job, shift := range c.shift.jobs {
		if !r.closed[job] {
			c.shiftJob(r, int32(job), part*(shift-before.jobs[job]))
		}
		before.jobs[job] = shift
	}
	for i, shift := range c.shift.rows {
		c.shiftRow(r, i, part*(shift-before.rows[i]))
		before.rows[i] = shift
	}
}

// clamp keeps a shift within reach, as the core knows nothing of paths that were far too light when it was drawn.
func clamp(shift, least, most, reach float64) float64 {
	if most > reach {
		most = reach
	}
	if least < -reach {
		least = -reach
	}
	if shift > most {
		return most
	}
	if shift < least {
		return least
	}
	return shift
}

// shiftJob moves a weight as far as it may, and returns by what that multiplies the job's mass.
func (c *core) shiftJob(r *relaxation, job int32, by float64) float64 {
	most := (r.goal.perMissing - r.jobs[job]) / r.temperature
	by = clamp(c.shift.jobs[job]+by, -r.step.reach, most, r.step.reach) - c.shift.jobs[job]
	ratio := quickExp(by)
	c.shift.jobs[job] += by
	c.factor[job] *= ratio
	return ratio
}

// Most moves are so small that a few terms of a series give the exponential and the logarithm.
const small = 0.05

func quickExp(x float64) float64 {
	if math.Abs(x) > small {
		return math.Exp(x)
	}
	return 1 + x*(1+x*(1.0/2+x*(1.0/6+x*(1.0/24))))
}

func quickLog(x float64) float64 {
	if math.Abs(x-1) > small {
		return math.Log(x)
	}
	z := (x - 1) / (x + 1)
	return 2 * z * (1 + z*z*(1.0/3))
}

func (c *core) shiftRow(r *relaxation, i int, by float64) {
	free := -r.rows[i] / r.temperature
	shift := clamp(c.shift.rows[i]+by, free, free+r.goal.perBreach/r.temperature, r.step.reach)
	for kind, factor := range r.goal.rows[i].factors {
		c.opening[kind] *= math.Exp(-factor * (shift - c.shift.rows[i]))
	}
	c.shift.rows[i] = shift
}

// balanceJob gives a job the mass 1, and returns by how much it was off.
func (c *core) balanceJob(r *relaxation, job int32) float64 {
	mass := 0.0
	for s := c.own[job]; s < c.lead[job+1]; s++ {
		mass += c.ahead[s] * c.behind[s]
	}
	if !(mass > 0) || math.IsInf(mass, 0) {
		return 0
	}
	ratio := c.shiftJob(r, job, -quickLog(mass))
	for s := c.own[job]; s < c.lead[job+1]; s++ {
		c.behind[s] *= ratio
	}
	return min(math.Abs(mass-1), 1)
}

// loosening is the factor by which the capacities are widened. Warm masses make more blocks
// than are needed. To press those into the capacities would raise all prices
// together, and that is the slowest thing to undo.
func (r *relaxation) loosening() float64 {
	const perHeat = 100
	most := 1 + perHeat*r.temperature/r.goal.scale
	if r.goal.fleet <= 0 || r.core.blocks == 0 {
		return most
	}
	return max(1, min(r.core.blocks/float64(r.goal.fleet), most))
}

func (c *core) limit(r row) float64 { return r.limit + max(r.limit, 0)*(c.loosening-1) }

// blocksOf returns the mass of a kind's blocks.
func (c *core) blocksOf(kind int) float64 { return c.opening[kind] * c.behind[1+kind] }

func (c *core) balanceRows(r *relaxation) {
	const hardlyAny = 1e-3
	for i, row := range r.goal.rows {
		sum, squares := 0.0, 0.0
		for kind, factor := range row.factors {
			sum += factor * c.blocksOf(kind)
			squares += factor * factor * c.blocksOf(kind)
		}
		if !(squares > 0) || math.IsInf(squares, 0) {
			continue
		}
		// A row that asks for nothing, or allows nothing, is taken to ask for or allow hardly any.
		ratio := math.Abs(sum) / max(c.limit(row)*math.Copysign(1, sum), hardlyAny)
		c.shiftRow(r, i, math.Log(ratio)*sum/squares)
	}
}

// value returns that of the smoothed dual, but for a constant and the temperature.
func (c *core) value(r *relaxation) float64 {
	value := 0.0
	for _, shift := range c.shift.jobs {
		value += shift
	}
	for i, row := range r.goal.rows {
		value -= c.shift.rows[i] * c.limit(row)
	}
	for kind := range c.opening {
		value -= c.blocksOf(kind)
	}
	return value
}

// sweepOn finds the mass ahead of each state, and visits each job once that is known for it.
func (c *core) sweepOn(visit func(job int32)) {
	clear(c.ahead)
	copy(c.ahead[1:], c.opening)
	c.push(1, c.lead[0], 1)
	for job := range int32(len(c.own)) {
		c.push(c.lead[job], c.own[job], 1)
		visit(job)
		c.push(c.own[job], c.lead[job+1], c.factor[job])
	}
}

func (c *core) push(first, end int32, factor float64) {
	ahead := c.ahead
	for s := first; s < end; s++ {
		mass := ahead[s] * factor
		for _, a := range c.arcsOf(s) {
			ahead[a.head] += mass * float64(a.factor)
		}
	}
}

// sweepBack is sweepOn for the mass behind.
func (c *core) sweepBack(visit func(job int32)) {
	c.behind[0] = 1
	for job := int32(len(c.own) - 1); job >= 0; job-- {
		c.pull(c.own[job], c.lead[job+1], c.factor[job])
		visit(job)
		c.pull(c.lead[job], c.own[job], 1)
	}
	c.pull(1, c.lead[0], 1)
}

func (c *core) pull(first, end int32, factor float64) {
	behind := c.behind
	for s := end - 1; s >= first; s-- {
		mass := 0.0
		for _, a := range c.arcsOf(s) {
			mass += float64(a.factor) * behind[a.head]
		}
		behind[s] = mass * factor
	}
}
