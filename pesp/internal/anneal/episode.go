package anneal

import (
	"context"
	"math"
	"slices"
)

// Temperatures, as multiples of the landscape's scale.
const (
	hottest = 1.2  // at which lines move freely
	coldest = 0.03 // at which few lines still jump
	// A line bends at a fraction of the temperature at which it moves. Bends are
	// many and cheap, and their noise would drown the choice of place.
	bendWarmth = 0.25
)

// maxCluster bounds the lines of a transplant, whose growth takes quadratic time.
const maxCluster = 500

// cool anneals from a temperature down to zero in an amount of work.
func (w *walker) cool(ctx context.Context, hot float64, work int64) {
	const stages, tail = 24, 2
	high, low := math.Sqrt(hot), math.Sqrt(min(coldest, hot/4))
	for stage := range stages {
		root := high + (low-high)*float64(stage)/(stages-tail-1)
		temperature := root * root * w.scale
		if stage >= stages-tail {
			temperature = low * low * w.scale * float64(stages-1-stage) / (tail + 1)
		}
		w.heat(temperature, temperature*bendWarmth)
		w.walk(ctx, work/stages+1)
	}
	w.polish(ctx)
}

// polish shifts the best set of nodes by ever smaller steps. Such a set may
// spread over many lines, which no tree does.
func (w *walker) polish(ctx context.Context) {
	const rounds = 2
	for step := max(1, w.whole.step/2); step > 0; step /= 2 {
		for range rounds {
			if !w.fuse(ctx, w.times, step) {
				break
			}
		}
	}
}

func (w *walker) fuse(ctx context.Context, other []int32, shift int) bool {
	changed, work := w.fuser.fuse(ctx, w.times, other, shift)
	w.work += work
	return changed
}

// transplant takes the times of a cluster of lines from a donor, and shifts it
// to where it fits best.
func (w *walker) transplant(donor []int32) {
	copy(w.spare, w.times)
	copy(w.times, donor)
	nodes := w.drawCluster(4, len(w.lines)/2)
	copy(w.times, w.spare)
	for _, v := range nodes {
		w.times[v] = donor[v]
	}
	w.heat(0, 0)
	w.retimeNodes(nodes, true)
}

// kick forces a cluster of lines to a random place, and lets the rest adapt.
func (w *walker) kick() {
	const sweeps = 3
	nodes, shift := w.drawCluster(2, len(w.lines)/4), w.rng.IntN(w.graph.Period)
	for _, v := range nodes {
		w.graph.Shift(w.times, v, shift)
	}
	w.heat(coldest*w.scale, coldest*w.scale*bendWarmth)
	for range sweeps {
		for i := range w.lines {
			if w.grower.slot[i] != taken { // not in the cluster
				w.place(&w.lines[i].block)
			}
		}
	}
}

// drawCluster draws a cluster of from least to most lines.
func (w *walker) drawCluster(least, most int) []int32 {
	return w.growCluster(w.drawSize(least, min(most, maxCluster)))
}

// reconcile returns to a parent and takes into it what pays of the present
// times. A timetable is as good shifted, so it tries the shifts at which the
// most nodes agree.
func (w *walker) reconcile(ctx context.Context, parent []int32) {
	child := w.spare
	copy(child, w.times)
	copy(w.times, parent)
	var tried [2]int
	for i := range tried {
		tried[i] = w.likeliestShift(child, tried[:i])
		w.fuse(ctx, child, tried[i])
	}
}

func (w *walker) likeliestShift(other []int32, except []int) (best int) {
	most := int32(0)
	for v, time := range w.times {
		shift := w.graph.Between(time, other[v])
		if w.votes[shift]++; w.votes[shift] > most && !slices.Contains(except, shift) {
			best, most = shift, w.votes[shift]
		}
	}
	for v, time := range w.times {
		w.votes[w.graph.Between(time, other[v])] = 0
	}
	return best
}
