package savings

import (
	"context"

	"github.com/taktfleet/taktfleet/vehsched/internal/anneal"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Descent looks for the smallest fleet within the limits on change, and for no other step.
type Descent struct {
	hitter   *hitter
	ledger   ledger
	deadline int64
}

// NewDescent prepares that search on a network with today's times, or returns nil if it is too large.
func NewDescent(t *timetable.Timetabler, rule plan.Rule, seed uint64) *Descent {
	h := newHitter(&problem{t.Net, t, rule}, seed, 0)
	if h == nil {
		return nil
	}
	return &Descent{hitter: h, ledger: ledger{needs: map[int]int{}}, deadline: h.work()}
}

// Advance goes on for some work. It returns the best schedule so far, or nil, and what is proven.
func (d *Descent) Advance(ctx context.Context, work int64) (best *model.Schedule, bound int, infeasible bool) {
	h, l := d.hitter, &d.ledger
	for d.deadline += work; h.work() < d.deadline && !l.infeasible && l.best(l.bound) == nil && ctx.Err() == nil; {
		h.advance(ctx, l, anyFleet, d.deadline-h.work())
	}
	if len(l.steps) > 0 {
		best = l.steps[len(l.steps)-1].Schedule
	}
	return best, l.bound, l.infeasible
}

// approachWork is the most that finding the fewest changed lines for one fleet may take.
const approachWork = 100_000_000

// Approach returns a schedule with no more vehicles than a valid one, and as few
// changed lines and then as little shifting as some work finds.
func Approach(ctx context.Context, t *timetable.Timetabler, rule plan.Rule, s *model.Schedule, seed uint64) *model.Schedule {
	p, l, fleet := &problem{t.Net, t, rule}, &ledger{needs: map[int]int{}}, t.Net.Model.Vehicles(s)
	l.add(p.stepOf(s))
	searching, cancel := effort.PartOf(ctx, 2)
	defer cancel()
	p.offer(ctx, l, anneal.New(t.Net, rule, seed).Closer(searching, s, workPerNode*int64(t.Net.Nodes)))
	if h := newHitter(p, seed, 0); h != nil {
		for end := h.work() + approachWork; h.work() < end && !l.settled(fleet) && searching.Err() == nil; {
			h.advance(searching, l, fleet, end-h.work())
		}
	}
	return p.nearest(ctx, l.best(l.smallest(fleet)).Schedule, polishWork)
}
