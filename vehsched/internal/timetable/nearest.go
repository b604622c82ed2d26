package timetable

import (
	"context"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Nearest returns, of the schedules with as few vehicles and changed lines as a
// given one, that with the smallest largest shift, and then the least total. It
// first keeps to the lines that are changed now, then spends the rest of the
// work on others. The problem is of no further use after it.
func (n *Stocks) Nearest(ctx context.Context, s *model.Schedule, work int64) *model.Schedule {
	m := n.Net.Model
	now, shifts := m.Distance(s.Times)
	var more, changed, sameLines []exact.Lit
	spare := m.Vehicles(s)
	for _, stock := range n.All {
		more, spare = append(more, stock.More...), spare-stock.Least
	}
	for line, l := range n.changed {
		if l == exact.Always {
			continue
		}
		if changed = append(changed, l); shifts[line] == 0 {
			sameLines = append(sameLines, l.Not())
		}
	}
	n.atMost(spare, more)
	n.atMost(now.Changed, changed)
	end := n.Work() + work
	improve := func(assumptions ...exact.Lit) bool {
		if left := end - n.Work(); left <= 0 || n.Solve(ctx, max(left/3, 1), assumptions...) != exact.Feasible {
			return false
		}
		found := n.schedule()
		if d, _ := m.Distance(found.Times); d.Less(now) {
			s, now = found, d
			return true
		}
		return false
	}
	for _, kept := range [][]exact.Lit{sameLines, nil} {
		for smaller := true; smaller && now.Largest > 1; {
			smaller = improve(append(kept, n.shiftAtMost(now.Largest-1))...)
		}
	}
	n.Clause(n.shiftAtMost(now.Largest))
	n.chargeShifts(now.Largest)
	for _, kept := range [][]exact.Lit{sameLines, nil} {
		for less := true; less; less = improve(kept...) {
			n.Limit(now.Total - 1)
		}
	}
	return s
}

// target is the clock time at which a node has today's time for so many compared events.
type target struct {
	line, node, time, events int
}

func (t *Timetabler) targets() []target {
	m := t.Net.Model
	var targets []target
	position := map[target]int{}
	for trip, times := range m.Today {
		if !m.Source.Lines[m.RouteOf(trip).Line].RunsToday() {
			continue
		}
		for event, time := range times {
			p := t.Net.Event(trip, event)
			key := target{line: m.RouteOf(trip).Line, node: p.Node, time: model.Mod(time-p.Offset, m.Period)}
			if _, known := position[key]; !known {
				position[key], targets = len(targets), append(targets, key)
			}
			targets[position[key]].events++
		}
	}
	return targets
}

// within is the window that keeps a node so near its target.
func (b *builder) within(t target, shift int) window {
	node, today := point{Node: t.node}, point{Node: b.Net.Zero, Offset: t.time}
	return window{b.Net.Model.Period, []exact.Gap{gap(today, node, -shift)}, []exact.Gap{gap(node, today, -shift)}}
}

// shiftAtMost returns a literal that keeps all events so near today's times.
func (n *Stocks) shiftAtMost(shift int) exact.Lit {
	l := n.NewLit()
	for _, t := range n.targets() {
		n.requireWindows(l, []window{n.within(t, shift)})
		n.setup += workPerNodeOrGap
	}
	return l
}

// chargeShifts adds each event's shift to the cost, given that none is above the largest.
func (n *Stocks) chargeShifts(largest int) {
	period := n.Net.Model.Period
	for _, t := range n.targets() {
		laps := offsetsIn(n.spread, n.within(t, largest))
		today := point{Node: n.Net.Zero, Offset: t.time + laps.low*period}
		if laps.low < laps.high {
			// The node can be near today's time in several periods, so that time is left to follow it.
			own := n.newTime(n.at(point{Node: t.node}), 1)
			n.tie(point{Node: t.node}, own, -largest, largest)
			n.coincide(exact.Always, today, own, period)
			today = own
		}
		n.chargeShift(t, today)
	}
}

// chargeShift adds to the cost how far the later of a node and today's time lies after the other.
func (b *builder) chargeShift(t target, today point) {
	node := point{Node: t.node}
	latest := b.newTime(max(b.at(node), b.at(today)), 1)
	b.Charge(gap(node, latest, 0), t.events)
	b.Charge(gap(today, latest, 0), t.events)
}
