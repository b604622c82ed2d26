package spacing

import (
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// search answers a question, in as many calls as it takes.
type search interface {
	// run works until the deadline at most. With yes come the offsets of the arcs.
	run(meter *effort.Meter, deadline int64) (answer, []int)
}

// attempt is a series of questions that move one end of a block's range. Its stride
// doubles while that goes well, and halves when a question fails or drags on.
type attempt struct {
	weights []int // of the ports
	stride  int   // in steps beyond the first

	search   search // nil between questions
	time     int    // that the question asks for
	spent    int64  // on all questions
	patience int64  // the work spent at which a stride is too long
	// enough is a time that the weights are known to allow, or model.None.
	enough int
}

// firstPatience is the work that any question may take.
const firstPatience = 20_000

// reweigh starts afresh if the branches below have changed.
func (a *attempt) reweigh(weights []int) {
	if !slices.Equal(weights, a.weights) {
		a.weights, a.search, a.enough = weights, nil, model.None
	}
}

func (a *attempt) pose(c *block, time int) *question {
	a.time, a.patience = time, a.spent+firstPatience+a.spent/4
	return c.ask(a.weights, time).folded()
}

// pursue works on the question, and adapts the stride. The answer that moves the
// range is the welcome one.
func (a *attempt) pursue(meter *effort.Meter, deadline int64, welcome answer) (answer, []int) {
	if a.stride > 0 {
		deadline = min(deadline, meter.Work+a.patience-a.spent)
	}
	before := meter.Work
	result, offsets := a.search.run(meter, deadline)
	a.spent += meter.Work - before
	switch {
	case result == welcome:
		a.stride, a.search = 2*a.stride+1, nil
	case result != undecided || a.stride > 0 && a.spent >= a.patience:
		a.stride, a.search = a.stride/2, nil
	}
	return result, offsets
}

// start gives the block its first range, from those of the blocks below.
func (c *block) start() {
	c.raiseToWeights()
	weights := c.weights(highTime)
	q := c.ask(weights, c.roundUp(sum(weights)))
	c.offsets = q.tourOffsets()
	c.high = sum(weights) + q.idleAt(c.offsets)
	c.finder.stride = c.period
}

func (c *block) roundUp(time int) int {
	return model.CeilDiv(time, c.step()) * c.step()
}

// raiseToWeights applies the Euler bound: no vehicle stands for less than no time.
func (c *block) raiseToWeights() {
	c.low = max(c.low, c.roundUp(sum(c.weights(lowTime))))
}

// refute raises low by exact searches, with the branches below at their low times.
// Less time for those, or more for this one, never makes a question harder. So a no
// holds for their true times, and for every shorter time of this branch.
func (c *block) refute(meter *effort.Meter, deadline int64) {
	a := &c.refuter
	a.reweigh(c.weights(lowTime))
	for !meter.Past(deadline) {
		ceiling := c.high
		if a.enough != model.None {
			ceiling = min(ceiling, a.enough)
		}
		if c.low >= ceiling {
			return
		}
		if a.search == nil || a.time >= ceiling {
			a.stride = min(a.stride, (ceiling-c.low-1)/c.step()/2)
			a.search = newExactSearch(a.pose(c, c.low+a.stride*c.step()), meter)
		}
		switch result, offsets := a.pursue(meter, deadline, no); result {
		case no:
			c.low = a.time + c.step()
		case yes:
			a.enough = a.time
			c.take(a.time, offsets, meter)
		}
	}
}

// find lowers high by local search, with the branches below at their high times.
func (c *block) find(meter *effort.Meter, deadline int64, random *rand.Rand) {
	a := &c.finder
	a.reweigh(c.weights(highTime))
	floor := max(c.low, c.roundUp(sum(a.weights)))
	for c.high > floor && !meter.Past(deadline) {
		if a.search == nil || a.time >= c.high || a.time < floor {
			a.stride = min(a.stride, (c.high-floor-1)/c.step()/2)
			a.search = newRepair(a.pose(c, c.high-(a.stride+1)*c.step()), c.offsets, random, meter)
		}
		if result, offsets := a.pursue(meter, deadline, yes); result == yes {
			c.take(a.time, offsets, meter)
		}
	}
}

// take keeps the offsets that answer a question about some time, if they are the
// best so far with the branches below at their high times.
func (c *block) take(time int, offsets []int, meter *effort.Meter) {
	weights := c.weights(highTime)
	meter.Work += int64(c.period * c.terminals)
	if time = sum(weights) + c.ask(weights, time).idleAt(offsets); time < c.high {
		c.high, c.offsets = time, offsets
	}
}
