package timetable

import (
	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
)

// span is a range of whole numbers.
type span struct{ low, high int }

// spread bounds the times between nodes in all solutions that a problem admits.
type spread interface {
	// distance bounds the time from the start of a gap to its end.
	distance(g exact.Gap) span
}

// ranges bound each node's time since the clock's zero.
type ranges []span

// ranges bounds each node's time since the clock's zero, with each chain's start
// near its hint. That loses no solution, as a chain may be shifted by whole periods.
func (t *Timetabler) ranges(hint []int) ranges {
	net, period := t.Net, t.Net.Model.Period
	ranges, anchors := make(ranges, net.Nodes), make([][]int, len(net.Chains))
	for index, w := range net.Windows {
		if w.A == network.Origin && w.Period == period {
			anchors[w.B] = append(anchors[w.B], index)
		}
	}
	for index, chain := range net.Chains {
		start := hint[chain.First]
		ranges[chain.First] = span{start - period/2, start - period/2 + period - 1}
		for _, anchor := range anchors[index] {
			ahead, behind := net.Windows[anchor].Ahead[0], net.Windows[anchor].Behind[0]
			if own := ranges[chain.First]; ahead.To == chain.First && behind.From == chain.First && -behind.Min-ahead.Min < own.high-own.low {
				laps := period * model.FloorDiv(start-ahead.Min+period/2, period)
				ranges[chain.First] = span{ahead.Min + laps, -behind.Min + laps}
			}
		}
		for i, step := range chain.Steps {
			before := ranges[chain.First+i]
			ranges[chain.First+i+1] = span{before.low + step.Min, before.high + step.Max}
		}
		for _, anchor := range anchors[index] {
			narrow(ranges, t.windows[anchor])
		}
	}
	return ranges
}

// narrow cuts the ranges down to what a window from the origin allows.
func narrow(ranges ranges, w window) {
	offsets := offsetsIn(ranges, w)
	for _, g := range w.ahead {
		ranges[g.To].low = max(ranges[g.To].low, g.Min+offsets.low*w.period)
	}
	for _, g := range w.behind {
		ranges[g.From].high = min(ranges[g.From].high, offsets.high*w.period-g.Min)
	}
}

func (ranges ranges) distance(g exact.Gap) span {
	of := func(t exact.Time) span {
		if t < 0 {
			return span{-ranges[negated(t)].high, -ranges[negated(t)].low}
		}
		return ranges[t]
	}
	if g.From == g.To {
		return span{}
	}
	return span{of(g.To).low - of(g.From).high, of(g.To).high - of(g.From).low}
}

// offsetsIn bounds the offsets at which a window can hold within the ranges.
func offsetsIn(known spread, w window) span {
	room := func(gaps []exact.Gap) int {
		least := known.distance(gaps[0]).high - gaps[0].Min
		for _, g := range gaps[1:] {
			least = min(least, known.distance(g).high-g.Min)
		}
		return least
	}
	return span{model.CeilDiv(-room(w.behind), w.period), model.FloorDiv(room(w.ahead), w.period)}
}

// keepWithin asks that the nodes lie in their ranges, in place of confine.
func (b *builder) keepWithin(ranges ranges) {
	b.spread = ranges
	for node, r := range ranges {
		if node != b.Net.Zero {
			b.tie(point{Node: b.Net.Zero}, point{Node: node}, r.low, r.high)
		}
	}
}

// requireInRange states a window as plain gaps, if the ranges leave it one offset at most.
func (b *builder) requireInRange(when exact.Lit, w window) bool {
	offsets := offsetsIn(b.spread, w)
	switch {
	case offsets.low < offsets.high:
		return false
	case offsets.low > offsets.high:
		b.Clause(when.Not())
		return true
	}
	for _, g := range w.at(offsets.low) {
		if b.spread.distance(g).low < g.Min {
			b.Require(when, g)
		}
	}
	return true
}
