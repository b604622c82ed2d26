package timetable

import (
	"context"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Hurry moves spare time from runs and dwells to the terminals. The turns stay
// and no circulation needs more vehicles. It first finds the best times that
// keep the order of the trips, then spends some work on other orders.
func (t *Timetabler) Hurry(ctx context.Context, s *model.Schedule, work int64) *model.Schedule {
	nodes := t.Net.NodeTimes(s.Times)
	sameOrder := t.hurried(s.Next, nodes, true)
	if sameOrder.Solve(ctx, 0) != exact.Feasible {
		return s
	}
	// Node times can differ from a schedule that was not made on this network.
	hurried := &model.Schedule{Times: sameOrder.times(), Next: s.Next}
	if t.Net.Model.Vehicles(hurried) > t.Net.Model.Vehicles(s) {
		return s
	}
	s = hurried
	cost := sameOrder.Cost()
	if cost == 0 || t.SetupWork() >= work || ctx.Err() != nil {
		return s
	}
	b := t.hurried(s.Next, t.Net.NodeTimes(s.Times), false)
	for b.Limit(cost - 1); b.Work() < work && b.Solve(ctx, work-b.Work()) == exact.Feasible; b.Limit(b.Cost() - 1) {
		s = &model.Schedule{Times: b.times(), Next: s.Next}
	}
	return s
}

// hurried states the problem of the least stretch for the turns as they are at the given times.
func (t *Timetabler) hurried(next, nodes []int, keepOrder bool) *builder {
	b, period := t.newBuilder(nodes), t.Net.Model.Period
	for trip, follower := range next {
		ready, start := t.Net.Ready(trip), t.Net.Start(follower)
		b.Require(exact.Always, gap(ready, start, -period*model.CeilDiv(ready.At(nodes)-start.At(nodes), period)))
		b.join(ready, start)
	}
	if keepOrder {
		for i, w := range t.windows {
			k, _ := t.Net.Windows[i].Range(nodes)
			b.requireAll(w.ahead, k*w.period)
			b.requireAll(w.behind, -k*w.period)
		}
	} else {
		b.confine()
	}
	b.chargeStretch()
	return b
}

func (b *builder) requireAll(gaps []exact.Gap, extra int) {
	for _, g := range gaps {
		g.Min += extra
		b.Require(exact.Always, g)
	}
}
