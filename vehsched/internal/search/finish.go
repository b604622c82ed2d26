package search

import (
	"context"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/savings"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// On a crowded network the local search often lacks only a minute or two, which a
// long chain of small changes would win. It seldom finds that chain. The stocks
// decide quickly whether there is one, since few events can change order within a few minutes.
const (
	// nearMiss is the most ticks that a timetable may lack for that to be asked.
	nearMiss = 2
	// finishParts lets each event move by one in so many parts of the period.
	finishParts = 15
	finishWork  = 6_000_000
	// finishPause is the least work of the local search before each such question.
	finishPause = 2_000_000
	// lookWork is how often the local search is looked at for a near miss.
	lookWork = 50_000
)

// finishes reports whether near misses are handed to the exact search. A rule would
// make its problem far larger, and under a limit on change the stock provers ask the same.
func (p *problem) finishes() bool {
	return !p.ruled() && p.Today == nil
}

// finish looks for a better plan near some times, and returns the work that it took.
// It proves nothing beyond that neighbourhood, so its bounds are not kept.
func (b *board) finish(ctx context.Context, times model.Times) (spent int64) {
	shift := model.CeilDiv(b.Period, finishParts)
	t := timetable.New(network.New(b.Near(times, plan.Near{MaxShift: &shift})))
	spent = 2 * t.SetupWork()
	stocks := t.Near(plan.Rule{})
	if stocks == nil {
		return spent
	}
	known := savings.Fleet{Vehicles: b.Vehicles, Bound: b.Bound, Floors: b.floors(wholePlan)}
	if better, _ := savings.NewDescent(stocks, 0, 0).Advance(ctx, &known, finishWork); better != nil {
		b.offer(better)
	}
	return spent + stocks.Work()
}
