package savings

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/anneal"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Descent looks for the smallest fleet, and for no other step.
type Descent struct {
	hitter *hitter
}

// NewDescent prepares that search on a statement of the stocks. Descents on equal statements can share their cores.
func NewDescent(stocks *timetable.Stocks, seed, stream uint64) *Descent {
	return &Descent{newHitter(stocks, seed, stream)}
}

// Fleet is what is known of the smallest fleet.
type Fleet struct {
	// Vehicles is that of the best plan, or 0.
	Vehicles   int
	Bound      int
	Infeasible bool
	Cores      []Core
	Floors     []Floor
}

// Floor says that the trips of a component, given by its terminals, need at least so many vehicles.
type Floor struct {
	Terminals []int
	Vehicles  int
}

// Advance goes on for some work, and adds to what is known. It returns a better
// schedule, or nil, and the work that it took.
func (d *Descent) Advance(ctx context.Context, known *Fleet, work int64) (better *model.Schedule, spent int64) {
	h := d.hitter
	l := &ledger{today: anyFleet, cores: slices.Clip(known.Cores)}
	l.Bound = known.Bound
	if known.Vehicles > 0 {
		l.today = known.Vehicles
	}
	h.setFloors(known.Floors)
	start := h.work()
	for h.work()-start < work && !l.infeasible && l.fleetOpen() && ctx.Err() == nil {
		h.advance(ctx, l, anyFleet, start+work-h.work())
	}
	known.Bound = l.Bound
	known.Infeasible = l.infeasible
	known.Cores = l.cores
	if best := l.At(l.Smallest(l.today - 1)); best != nil {
		better = best.Schedule
		known.Vehicles = best.Vehicles
	}
	return better, h.work() - start
}

// approachWork is the most that finding the fewest changed lines for one fleet may take.
const approachWork = 100_000_000

// Approach returns a schedule with no more vehicles than a valid one, and as few
// changed lines and then as little shifting as some work finds.
func Approach(ctx context.Context, t *timetable.Timetabler, rule plan.Rule, s *model.Schedule, seed uint64) *model.Schedule {
	p := &problem{t, rule}
	fleet := t.Net.Model.Vehicles(s)
	l := &ledger{today: fleet + 1}
	l.Add(stepOf(t, s))
	searching, cancel := effort.PartOf(ctx, 2)
	defer cancel()
	l.offer(ctx, t, anneal.New(t.Net, rule, seed).Closer(searching, s, workPerNode*int64(t.Net.Nodes)))
	if stocks := t.Near(rule); stocks != nil {
		h := newHitter(stocks, seed, 0)
		end := h.work() + approachWork
		for h.work() < end && !l.Settled(fleet) && searching.Err() == nil {
			h.advance(searching, l, fleet, end-h.work())
		}
	}
	return p.nearest(ctx, l.At(l.Smallest(fleet)).Schedule, polishWork)
}
