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
func (n *Near) Nearest(ctx context.Context, s *model.Schedule, work int64) *model.Schedule {
	m := n.Net.Model
	now, shifts := m.Distance(s.Times)
	var more, changed, sameLines []exact.Lit
	spare := m.Vehicles(s)
	for _, stock := range n.Stocks {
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
		for now.Largest > 1 && improve(append(kept, n.shiftAtMost(now.Largest-1))...) {
		}
	}
	n.Clause(n.shiftAtMost(now.Largest))
	n.chargeShifts(n.today)
	for n.Limit(now.Total - 1); improve(); n.Limit(now.Total - 1) {
	}
	return s
}

// eachEvent visits the compared events, each with its time of today in the period nearest to some node times.
func (b *builder) eachEvent(nodes []int, visit func(event, today point)) {
	m := b.Net.Model
	for trip, times := range m.Today {
		if m.Source.Lines[m.RouteOf(trip).Line].Empty {
			continue
		}
		for event, time := range times {
			p := b.Net.Event(trip, event)
			visit(p, point{Node: b.Net.Zero, Offset: p.At(nodes) + m.Shift(p.At(nodes), time)})
		}
	}
}

// shiftAtMost returns a literal that keeps all events so near today's times.
func (n *Near) shiftAtMost(shift int) exact.Lit {
	l, stated := n.NewLit(), map[exact.Gap]bool{}
	n.eachEvent(n.today, func(event, today point) {
		for _, g := range []exact.Gap{gap(today, event, -shift), gap(event, today, -shift)} {
			if !stated[g] {
				stated[g] = true
				n.Require(l, g)
			}
		}
	})
	n.setup += int64(workPerNodeOrGap * len(stated))
	return l
}

// chargeShifts adds each event's shift to the cost: the later of its two times lies that far after the other.
func (b *builder) chargeShifts(nodes []int) {
	var targets []point // of nodes
	weights := map[point]int{}
	b.eachEvent(nodes, func(event, today point) {
		target := point{Node: event.Node, Offset: today.Offset - event.Offset}
		if weights[target]++; weights[target] == 1 {
			targets = append(targets, target)
		}
	})
	for _, target := range targets {
		node, today := point{Node: target.Node}, point{Node: b.Net.Zero, Offset: target.Offset}
		latest := b.newTime(max(b.at(node), b.at(today)), 1)
		b.Charge(gap(node, latest, 0), weights[target])
		b.Charge(gap(today, latest, 0), weights[target])
	}
}
