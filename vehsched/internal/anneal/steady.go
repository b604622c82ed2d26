package anneal

import (
	"context"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/delay"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// In a brittle timetable a delay lives all day, and pricing one move takes as long as fifty
// with a sight of two hours. What keeps a delay small for those also keeps it small later, so
// rounds with a short sight find the order of trips and turns, and a last one sees everything.
var (
	shortSightedStyles = []style{
		{heat: 0.25, sight: delay.Sight{Reach: 2 * time.Hour, Weight: 3}},
		{heat: 0.4, sight: delay.Sight{Reach: 3 * time.Hour, Weight: 5}},
		{heat: 0.12, sight: delay.Sight{Reach: 4 * time.Hour, Weight: 4}},
	}
	farSightedStyles = []style{{heat: 0.025}, {heat: 0.05}}
)

const (
	// steadyWorkPerNode sizes a round. Many of them do better than few long ones, as each finds another order.
	steadyWorkPerNode = 60_000
	// farSightedParts gives the last round one in so many parts of the limits.
	farSightedParts = 7
)

// Steady returns the schedule that it finds with the least knock-on from some delay. All else is as in ServePassengers.
func Steady(ctx context.Context, m *model.Model, start *model.Schedule, late time.Duration, options Options) *model.Schedule {
	if ctx.Err() != nil {
		return start
	}
	v := newService(m, start, options, func(s *Search) aim { return newKnockOn(s, late) })
	if !v.prepare(ctx, start) {
		return start
	}
	_, timed := ctx.Deadline()
	v.open = !timed && options.WorkLimit <= 0
	v.explored = 1 // no round is held back for the sake of a full one
	work := max(steadyWorkPerNode*int64(v.net.Nodes), 2*firstRoundWork)
	early, cancel := effort.Reserve(ctx, farSightedParts, time.Hour)
	defer cancel()
	v.options.WorkLimit -= options.WorkLimit / farSightedParts
	v.searchShortSighted(early, work)
	v.options.WorkLimit = options.WorkLimit
	v.spent = false
	v.untilStalled(ctx, 4, func(int) { v.step(ctx, round{from: v.best, work: work}, farSightedStyles) })
	return lessKnockOn(m, late, start, v.schedule)
}

// searchShortSighted lengthens the rounds up to some work, and then takes the whole and a region in turn.
func (v *service) searchShortSighted(ctx context.Context, work int64) {
	for short := int64(firstRoundWork); 4*short < work; short *= 6 {
		v.step(ctx, round{from: v.best, work: short}, shortSightedStyles)
	}
	patience := 200
	if v.open {
		patience = 8
	}
	v.untilStalled(ctx, patience, func(i int) {
		r := round{from: v.best, work: work}
		if i%3 > 0 {
			r.region = regionShares[i%2]
			r.work = int64(r.region * float64(work))
		}
		v.step(ctx, r, shortSightedStyles)
	})
}

// untilStalled takes steps until so many rounds in a row have gained nothing, or the search is over.
func (v *service) untilStalled(ctx context.Context, patience int, step func(i int)) {
	for i, idle := 0, 0; idle < patience && !v.over(ctx); i++ {
		before := v.best.cost
		step(i)
		idle += min(len(v.threads), 4)
		if v.best.cost < before*(1-stallShare) {
			idle = 0
		}
	}
}

// lessKnockOn returns the found schedule unless the start is better, which its own turns can make it.
func lessKnockOn(m *model.Model, late time.Duration, start, found *model.Schedule) *model.Schedule {
	before, _ := delay.Measure(m, start, late)
	after, measured := delay.Measure(m, found, late)
	if measured && before.Through != nil && before.Mean < after.Mean {
		return start
	}
	return found
}

// These keep Settle a small part of even the quickest search.
const (
	settleWorkPerTrip = 700
	mostSettleWork    = 400_000
)

// Settle shifts whole trips of a valid schedule for a moment, wherever that makes a delay spread less
// within a short sight. Turns, runs and dwells stay, and so does a schedule that is to be near today's.
func Settle(ctx context.Context, m *model.Model, start *model.Schedule, late time.Duration, seed uint64) *model.Schedule {
	if m.Today != nil || ctx.Err() != nil {
		return start
	}
	s := New(network.NewDetailed(m), plan.Rule{MaxTrips: len(m.Trips)}, seed) // under any rule, turns are explicit
	k := newKnockOn(s, late)
	k.tracker.SetSight(shortSightedStyles[0].sight)
	s.Load(start)
	if len(s.broken) > 0 || !k.refresh(ctx) {
		return start
	}
	s.beStrict(k)
	k.hope = k.cost()
	s.mix = mix{reach: 3}
	end := s.work + min(settleWorkPerTrip*int64(len(m.Trips)), mostSettleWork)
	for s.work < end && k.cost() > 0 && ctx.Err() == nil {
		s.step()
	}
	settled, _ := k.present()
	return settled
}
