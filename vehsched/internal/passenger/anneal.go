package passenger

import (
	"context"
	"math"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// The course of a round, in shares of its length.
const (
	roamUntil  = 0.6  // until then it may stay away from feasible timetables
	lostAfter  = 0.05 // how long it may otherwise go without one
	quenchFrom = 0.8  // from then on it cools faster
)

// Temperatures and prices, in the cost of a typical move.
const (
	cold     = 0.008 // where steady cooling would end
	quenched = 0.005 // how much colder the quench makes that
	hopeless = 0.2   // a move that would have to save more is not routed
	topPrice = 10
)

const (
	// batchWork is the most work between two looks at the context, the prices and the heat.
	batchWork = 20_000
	// movesPerRouting is the work on moves for each unit of work on routing.
	movesPerRouting = 6
	// roaming is the shortfall, in periods, that a roaming round begins with.
	roaming = 0.4
)

// style says how far a round may stray from its start.
type style struct {
	heat      float64 // the first temperature, as a share of a typical move's cost
	stiffness float64 // the first price of stretching runs and dwells, in temperatures
	roams     bool    // it leaves the fleet limit behind at first
}

// round is one run of simulated annealing.
type round struct {
	from *model.Schedule
	style
	work int64
	// deadline, unless it is zero, makes the round cool by the clock as well.
	deadline time.Time
}

// annealer runs rounds on one thread.
type annealer struct {
	*state
	typical     float64 // what shifting a chain at random does to travel time
	temperature float64
	price       prices
	leastPrice  float64 // of a breach or shortfall, in temperatures

	best      *solution
	refuge    *solution // a recent feasible timetable
	refugeAt  float64   // how far the round had got then
	done      float64   // the share of the round that is over
	rerouteAt int64
}

// run returns the best feasible timetable that a round meets, or nil.
func (a *annealer) run(ctx context.Context, r round) *solution {
	began, first := time.Now(), a.work()
	if !a.begin(ctx, r) {
		return nil
	}
	for a.done < 1 && ctx.Err() == nil {
		a.cool(r.style)
		a.batch(r)
		a.returnIfLost(ctx, r.style)
		if before := a.work(); before >= a.rerouteAt && a.pool.reroute(ctx) {
			a.note()
			a.rerouteAt = a.work() + movesPerRouting*(a.work()-before)
		}
		if a.done = float64(a.work()-first) / float64(r.work); !r.deadline.IsZero() {
			a.done = max(a.done, float64(time.Since(began))/float64(max(r.deadline.Sub(began), 1)))
		}
	}
	a.finish(ctx)
	return a.best
}

func (a *annealer) begin(ctx context.Context, r round) bool {
	a.best, a.refuge, a.refugeAt, a.done = nil, nil, 0, 0
	if !a.load(ctx, r.from) {
		return false
	}
	a.note()
	if a.typical == 0 {
		a.typical = a.typicalMove(ctx)
	}
	first := a.typical * r.heat * a.perUnit()
	a.price, a.leastPrice = prices{breach: first, shortfall: first, hopeless: hopeless * a.typical}, a.perUnit()/60
	return true
}

// perUnit scales a price for a sixtieth of the period to one for a unit of time.
func (a *annealer) perUnit() float64 {
	return 60 / float64(a.m.Period)
}

// cool moves on from shifting whole trips to fitting single runs and dwells.
func (a *annealer) cool(s style) {
	a.temperature = a.typical * s.heat * math.Pow(min(cold/s.heat, 0.2), a.done)
	a.price.stretch = s.stiffness * a.temperature * (1 - a.done) * math.Sqrt(a.perUnit())
	a.temperature *= math.Pow(quenched, max(0, a.done-quenchFrom)/(1-quenchFrom))
	a.mover.whole = 0.55 - 0.4*a.done
}

// returnIfLost goes back to a feasible timetable after long without one, and
// makes it dearer to leave again. Dense headways can be hard to mend.
func (a *annealer) returnIfLost(ctx context.Context, s style) {
	if a.refuge == nil || a.done < a.refugeAt+lostAfter || s.roams && a.done < roamUntil+lostAfter {
		return
	}
	a.load(ctx, a.schedule(a.refuge))
	a.refugeAt, a.leastPrice = a.done, max(4*a.leastPrice, a.perUnit())
}

// finish gives the best timetable its true travel time, and hurries its trips.
func (a *annealer) finish(ctx context.Context) {
	if a.best == nil || ctx.Err() != nil || !a.load(ctx, a.schedule(a.best)) {
		return
	}
	a.hurry(ctx)
	a.pool.reroute(ctx)
	a.best = a.solution()
}

// typicalMove returns the mean effect of shifting a chain at random, which scales
// the temperatures and prices to the demand.
func (a *annealer) typicalMove(ctx context.Context) float64 {
	const samples = 200
	sum := 0.0
	for i := 0; i < samples && ctx.Err() == nil; i++ {
		spans, delta := []span{a.chains[i*len(a.chains)/samples].span}, a.rng.IntN(a.m.Period)
		before := a.pool.total
		a.table.shift(spans, delta)
		a.pool.update(spans)
		sum += math.Abs(a.pool.total - before)
		a.pool.undo()
		a.table.shift(spans, -delta)
	}
	// Where nobody changes, only runs and dwells count.
	return max(sum/samples, a.pool.total/float64(200*len(a.chains)), math.SmallestNonzeroFloat32)
}

// batch makes some moves, then adjusts the prices so that the search stays on
// the edge of the feasible timetables.
func (a *annealer) batch(r round) {
	free := 0 // the shortfall that counts as none
	if r.roams {
		free = int(roaming * float64(a.m.Period) * max(0, 1-a.done/roamUntil))
	}
	moves, breached, short := 0, 0, 0
	for end := a.work() + min(batchWork, r.work/1000+1); a.work() < end; moves++ {
		a.step()
		breached += min(a.headways.total, 1)
		short += min(max(a.shortfall-free, 0), 1)
	}
	a.adjust(&a.price.breach, float64(breached)/float64(moves))
	a.adjust(&a.price.shortfall, float64(short)/float64(moves))
}

// adjust raises a price if its constraint was broken too often, and else lowers it.
func (a *annealer) adjust(price *float64, broken float64) {
	tolerated := 0.5 - 0.2*a.done
	*price *= math.Exp(0.03 * (broken - tolerated))
	*price = max(min(*price, topPrice*a.typical), a.leastPrice*a.temperature)
}

func (a *annealer) step() {
	a.moveWork += 25
	allowed := a.temperature * a.rng.ExpFloat64()
	if a.fleet.next != nil && a.rng.IntN(4) == 0 {
		a.trySwap(&a.price, allowed)
	} else if delta := a.mover.draw(); delta != 0 {
		a.tryShift(a.mover.spans, delta, &a.price, allowed)
	}
	a.note()
}

// note keeps the timetable if it is feasible, and the best so far or due as a refuge.
func (a *annealer) note() {
	switch {
	case !a.feasible():
	case a.best == nil || a.pool.total < a.best.travel:
		a.best = a.solution()
		a.refuge, a.refugeAt = a.best, a.done
	case a.done > a.refugeAt:
		a.refuge, a.refugeAt = a.solution(), a.done
	}
}
