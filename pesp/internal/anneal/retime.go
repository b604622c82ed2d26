package anneal

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/internal/reduced"
)

// retimer re-times a block by dynamic programming over its tree, with the rest
// of the timetable held. Costs go up from the leaves as exact minima; labels are
// drawn on the way down with Gumbel noise, which is a Boltzmann choice. Without
// noise the result is the best on the grid.
type retimer struct {
	graph *reduced.Graph
	times []int32
	rng   *rand.Rand
	work  int64

	rootNoise, innerNoise []int64

	rows    []int64 // by group and label: the least cost of the group's subtree
	runs    []run
	lastRun []int32 // by group; the runs of a group end where its successor's begin
	label   []int
	changes [maxLabels + 1]struct{ value, slope int64 }
	scratch messageBuffers
}

// noiseSize is the length of the noise tables, less a row.
const noiseSize = 1 << 11

// retime moves a block to new times on the grid.
func (r *retimer) retime(b *block, g grid) {
	count := len(b.groups)
	r.rows = slices.Grow(r.rows[:0], count*g.labels)[:count*g.labels]
	r.lastRun = slices.Grow(r.lastRun[:0], count+1)[:count+1]
	r.label = slices.Grow(r.label[:0], count)[:count]
	first := int32(0)
	for i, group := range b.groups {
		r.fillRow(r.row(i, g), b.kinks[first:group.lastKink], group.slope, g)
		first = group.lastKink
	}
	r.runs, r.lastRun[count] = r.runs[:0], 0
	ticks := 6*len(b.kinks) + count*(2*g.labels+40) + 4*len(b.nodes)
	for i := count - 1; i > 0; i-- {
		r.appendRuns(&r.graph.Ends[b.groups[i].end], g)
		r.lastRun[i] = int32(len(r.runs))
		ticks += r.scratch.pass(r.row(int(b.groups[i].parent), g), r.row(i, g), r.runs[r.lastRun[i+1]:], g.cyclic)
	}
	r.label[0] = r.drawRoot(r.row(0, g), b.warmth)
	for i := 1; i < count; i++ {
		r.label[i] = r.drawChild(r.row(i, g), r.runs[r.lastRun[i+1]:r.lastRun[i]], r.label[b.groups[i].parent], g)
	}
	for i, node := range b.nodes {
		r.graph.Shift(r.times, node, (r.label[b.member[i]]-g.home)*g.step)
	}
	r.work += int64(ticks/ticksPerWork) + 1
}

// ticksPerWork converts steps of the inner loops to units of work.
const ticksPerWork = 20

func (r *retimer) row(group int, g grid) []int64 { return r.rows[group*g.labels:][:g.labels] }

// fillRow computes what the leaving links of a group cost at each label, up to
// a constant, in time linear in kinks plus labels.
func (r *retimer) fillRow(row []int64, kinks []reduced.Kink, slope int64, g grid) {
	period, times, changes := r.graph.Period, r.times, r.changes[:len(row)+1]
	back := g.home * g.step
	for i := range kinks {
		k := &kinks[i]
		x := int(times[k.Node]-times[k.Other]) - back
		x += period & (x >> 63)
		x += period & (x >> 63)
		ahead := k.At - x
		passed := (ahead - 1) >> 63
		slope += k.Bend & int64(passed)
		ahead += period & passed
		label := ahead
		if g.step > 1 {
			label = int(uint32(ahead+g.step-1) / uint32(g.step))
		}
		c := &changes[min(label, len(row))]
		c.value += k.Jump + k.Bend*int64(label*g.step-ahead)
		c.slope += k.Bend * int64(g.step)
	}
	slope *= int64(g.step)
	value := int64(0)
	for i, c := range changes[:len(row)] {
		value += c.value
		row[i] = value
		slope += c.slope
		value += slope
	}
	clear(changes)
}

// appendRuns lists what a tree link costs for each allowed change of label.
func (r *retimer) appendRuns(e *reduced.End, g grid) {
	period, now := r.graph.Period, r.graph.Difference(e, r.times)
	piece := e.Cost.Find(now)
	if p := e.Cost[piece]; p.Forbidden { // a broken link may stay as it is
		r.runs = append(r.runs, run{count: 1, cost: p.Value})
	}
	offset, stop := 1-g.labels, g.labels
	if g.cyclic { // start with the present piece, so as not to split it
		offset = -stepsIn(now-e.Cost[piece].Start, g.step)
		stop = offset + g.labels
	}
	x := now + offset*g.step
	x += period & (x >> 63)
	for piece = e.Cost.Find(x); offset < stop; {
		if x >= period {
			x, piece = x-period, 0
		}
		for x >= e.Cost.End(piece, period) {
			piece++
		}
		count := min(stepsIn(e.Cost.End(piece, period)-1-x, g.step)+1, stop-offset)
		if p := &e.Cost[piece]; !p.Forbidden {
			r.runs = append(r.runs, run{offset, count, p.At(x), p.Slope * int64(g.step)})
		}
		offset += count
		x += count * g.step
	}
}

func stepsIn(length, step int) int {
	if step == 1 { // by far the most common, and a division is slow
		return length
	}
	return length / step
}

func (r *retimer) drawRoot(row []int64, warmth int64) int {
	noise := r.rootNoise[r.rng.Uint64()%noiseSize:][:len(row)]
	best, least := 0, int64(math.MaxInt64)
	for label, cost := range row {
		if cost += noise[label] * warmth >> warmthBits; cost < least {
			best, least = label, cost
		}
	}
	return best
}

func (r *retimer) drawChild(row []int64, runs []run, parent int, g grid) int {
	noise := r.innerNoise[r.rng.Uint64()%noiseSize:][:len(row)]
	best, least := 0, int64(math.MaxInt64)
	for _, run := range runs {
		for i := range run.count {
			label := parent + run.offset + i
			if uint(label) >= uint(len(row)) {
				if !g.cyclic {
					continue
				}
				label += len(row) & (label >> 63)
				label -= len(row) & ((len(row) - 1 - label) >> 63)
			}
			if cost := row[label] + run.cost + int64(i)*run.slope + noise[label]; cost < least {
				best, least = label, cost
			}
		}
	}
	return best
}
