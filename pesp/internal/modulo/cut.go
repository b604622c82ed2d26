package modulo

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/internal/reduced"
)

// cutter prices the shifts of one set of nodes against the rest.
type cutter struct {
	graph *reduced.Graph
	kinks *reduced.Kinks
	times []int32
	work  int64

	inside  []bool
	ends    []int32 // that leave the set last priced
	changes []change
	shifts  []int // at which changes are in use
}

// change is what happens to the cost of a cut at one shift.
type change struct {
	jump, bend int64
	used       bool
	end        int32 // has a kink here; one that jumps, if any does
}

// shift is a move of a set, which brings a link of its cut to a corner.
type shift struct {
	by    int
	delta int64 // of the cost
	end   int32 // none if no link of the cut has a corner
}

const none = -1

// bestShift returns the best move of a set, in time that does not depend on the period.
func (c *cutter) bestShift(nodes []int32) shift {
	c.listCut(nodes)
	slope := c.listChanges()
	slices.Sort(c.shifts)
	best := shift{delta: math.MaxInt64, end: none}
	at, delta := 0, int64(0)
	for _, by := range c.shifts {
		change := c.changes[by]
		delta += slope * int64(by-at)
		if change.jump != 0 && delta-slope < best.delta {
			best = shift{by - 1, delta - slope, change.end}
		}
		if delta += change.jump; delta < best.delta {
			best = shift{by % c.graph.Period, delta, change.end}
		}
		at, slope = by, slope+change.bend
	}
	for _, by := range c.shifts {
		c.changes[by].jump, c.changes[by].bend, c.changes[by].used = 0, 0, false
	}
	c.work += int64(2*len(c.ends) + 2*len(c.shifts) + 5)
	return best
}

func (c *cutter) listCut(nodes []int32) {
	g := c.graph
	for _, v := range nodes {
		c.inside[v] = true
	}
	c.ends = c.ends[:0]
	for _, v := range nodes {
		for end := g.First[v]; end < g.First[v+1]; end++ {
			if !c.inside[g.Ends[end].Other] {
				c.ends = append(c.ends, end)
			}
		}
		c.work += int64(1 + (g.First[v+1]-g.First[v])/4)
	}
	for _, v := range nodes {
		c.inside[v] = false
	}
}

// listChanges files the kinks of the cut by the shift that reaches them, and
// returns the slope of its cost at no shift.
func (c *cutter) listChanges() (slope int64) {
	c.shifts = c.shifts[:0]
	for _, end := range c.ends {
		kinks, before := c.kinks.Of(end)
		slope += before
		now := c.graph.Difference(&c.graph.Ends[end], c.times)
		for _, k := range kinks {
			by := k.At - now
			if by <= 0 {
				slope += k.Bend
				by += c.graph.Period
			}
			change := &c.changes[by]
			if !change.used || k.Jump != 0 {
				change.end = end
			}
			if !change.used {
				change.used, c.shifts = true, append(c.shifts, by)
			}
			change.jump += k.Jump
			change.bend += k.Bend
		}
	}
	return slope
}

func (c *cutter) apply(nodes []int32, s shift) {
	for _, v := range nodes {
		c.graph.Shift(c.times, v, s.by)
	}
}

// atCorner reports whether a link may be in the tree.
func (c *cutter) atCorner(end int32) bool {
	return c.besideKink(end) || c.besideKink(c.graph.Ends[end].Twin)
}

func (c *cutter) besideKink(end int32) bool {
	kinks, _ := c.kinks.Of(end)
	now := c.graph.Difference(&c.graph.Ends[end], c.times)
	return len(kinks) == 0 || slices.ContainsFunc(kinks, func(k reduced.Kink) bool {
		return k.At == now || k.Jump != 0 && k.At == (now+1)%c.graph.Period
	})
}
