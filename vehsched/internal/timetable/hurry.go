package timetable

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
)

// Hurry moves spare time from runs and dwells to the terminals, or with a limit on
// change moves events towards today's times. The turns stay and no circulation needs
// more vehicles. It first finds the best times that keep the order of the trips, then
// spends some work on other orders.
func (t *Timetabler) Hurry(ctx context.Context, s *model.Schedule, work int64) *model.Schedule {
	nodes := t.Net.NodeTimes(s.Times)
	sameOrder := t.newChains(nodes)
	sameOrder.keepOrder(nodes)
	sameOrder.keepTurns(s.Next, nodes)
	sameOrder.chargePreference(nodes, true)
	if sameOrder.Solve(ctx, work) != exact.Feasible {
		return s
	}
	// Node times can differ from a schedule that was not made on this network.
	hurried := &model.Schedule{Times: sameOrder.timetable(), Next: s.Next}
	if t.Net.Model.Vehicles(hurried) > t.Net.Model.Vehicles(s) || !t.Net.Holds(hurried) {
		return s
	}
	s = hurried
	cost := sameOrder.Cost()
	if cost == 0 || t.SetupWork() >= work || ctx.Err() != nil {
		return s
	}
	nodes = t.Net.NodeTimes(s.Times)
	b := t.newBuilder(nodes)
	b.keepTurns(s.Next, nodes)
	b.confine()
	b.chargePreference(nodes, false)
	for b.Limit(cost - 1); b.Work() < work && b.Solve(ctx, work-b.Work()) == exact.Feasible; b.Limit(b.Cost() - 1) {
		s = &model.Schedule{Times: b.timetable(), Next: s.Next}
	}
	return s
}

// chargePreference states the cost. With keepsOrder, the lines that are unchanged stay so and cost nothing.
func (b *builder) chargePreference(nodes []int, keepsOrder bool) {
	m := b.Net.Model
	if m.Today == nil {
		b.chargeStretch()
		return
	}
	pinned := make([]bool, len(b.Net.Unchanged))
	for line, windows := range b.Net.Unchanged {
		pinned[line] = keepsOrder && network.AllHold(windows, nodes)
	}
	for _, t := range b.targets() {
		if pinned[t.line] {
			continue
		}
		b.chargeShift(t, point{Node: b.Net.Zero, Offset: nodes[t.node] + m.Shift(nodes[t.node], t.time)})
	}
}

// keepTurns asks for the turns as they are at the given times, with no more periods in any.
func (b *builder) keepTurns(next, nodes []int) {
	period := b.Net.Model.Period
	terminals := b.Net.Terminals(false)
	for trip, follower := range next {
		ready, start := b.Net.Ready(trip), b.Net.Start(follower)
		leaves := later(start, period*model.CeilDiv(ready.At(nodes)-start.At(nodes), period))
		if terminals[b.Net.Model.RouteOf(trip).To].Conditional() {
			b.standUntil(trip, ready, leaves, period)
		} else {
			b.Require(exact.Always, gap(ready, leaves, 0))
			b.join(ready.Node, start.Node)
		}
	}
}

// keepOrder asks for all windows that count at the given times, at the offsets that they have.
func (b *builder) keepOrder(nodes []int) {
	for _, w := range slices.Concat(b.Net.Windows, b.Net.Kept(nodes)) {
		k, _ := w.Range(nodes)
		b.requireAt(exact.Always, windowOf(w), k)
	}
}
