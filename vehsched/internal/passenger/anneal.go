package passenger

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// batchWork is the work between two looks at the context, the prices and the heat.
const batchWork = 20_000

// style says how far a round may stray from its start.
type style struct {
	heat      float64 // the first temperature, as a share of a typical move's cost
	stiffness float64 // the first price of stretching by a sixtieth of the period, in temperatures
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
	best        *solution
}

// run returns the best feasible timetable that a round meets, or nil.
func (a *annealer) run(ctx context.Context, r round) *solution {
	began, first := time.Now(), a.work()
	a.best = nil
	if !a.load(ctx, r.from) {
		return nil
	}
	a.keepIfBest()
	if a.typical == 0 {
		a.typical = a.typicalMove(ctx)
	}
	unit := a.typical * r.heat * 60 / float64(a.m.Period)
	a.price = prices{breach: unit, shortfall: unit, hopeless: tune.Hopeless * a.typical}
	nextRouting, lastLog := a.work(), 0.0
	for done := 0.0; done < 1 && ctx.Err() == nil; {
		a.temperature = a.typical * r.heat * math.Pow(min(tune.Cold/r.heat, 0.1), done)
		a.price.stretch = r.stiffness * a.temperature * (1 - done) * 60 / float64(a.m.Period)
		a.mover.whole = tune.Whole + (tune.Whole1-tune.Whole)*done
		a.batch(done, r.work)
		if before := a.work(); before >= nextRouting && a.pool.reroute(ctx) {
			a.keepIfBest()
			nextRouting = a.work() + int64(tune.Route)*(a.work()-before)
		}
		if tune.Log > 1 && done > lastLog+0.05 {
			lastLog = done
			fmt.Printf("   %.2f T %.0f travel %.0f veh %d short %d breach %d price %.0f moves %d\n", done, a.temperature, a.pool.total, a.fleet.vehicles(), a.shortfall, a.headways.total, a.price.shortfall, a.mover.move)
		}
		if done = float64(a.work()-first) / float64(r.work); !r.deadline.IsZero() {
			done = max(done, float64(time.Since(began))/float64(max(r.deadline.Sub(began), 1)))
		}
	}
	a.finish(ctx)
	return a.best
}

// finish gives the best timetable its true travel time, and hurries its trips.
func (a *annealer) finish(ctx context.Context) {
	if a.best == nil || !a.load(ctx, a.schedule(a.best)) {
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

// batch makes some moves, then adjusts the prices.
func (a *annealer) batch(done float64, roundWork int64) {
	moves, breached, short := 0, 0, 0
	size := min(batchWork, roundWork/1000+1)
	for end := a.work() + size; a.work() < end; moves++ {
		a.step()
		breached += min(a.headways.total, 1)
		if float64(a.shortfall) > tune.Mag*float64(a.m.Period)*max(0, 1-done/tune.Until) {
			short++
		}
	}
	tolerated := float64(moves) * (tune.Tol0 + (tune.Tol1-tune.Tol0)*done)
	step := 1 + tune.Step
	a.price.breach = a.adjust(a.price.breach, float64(breached), tolerated, float64(moves), step)
	a.price.shortfall = a.adjust(a.price.shortfall, float64(short), tolerated, float64(moves), step)
}

// adjust raises a price when its constraint was broken too often, else lowers it.
func (a *annealer) adjust(price, broken, tolerated, moves, step float64) float64 {
	price *= math.Pow(step, (broken-tolerated)/moves)
	return min(max(price, a.temperature/float64(a.m.Period)), 1e4*a.typical)
}

func (a *annealer) step() {
	a.moveWork += 25
	allowed := a.temperature * a.rng.ExpFloat64()
	if a.fleet.next != nil && a.rng.IntN(4) == 0 {
		a.trySwap(&a.price, allowed)
	} else if delta := a.mover.draw(); delta != 0 {
		a.tryShift(a.mover.spans, delta, &a.price, allowed)
	}
	a.keepIfBest()
}

func (a *annealer) keepIfBest() {
	if a.feasible() && (a.best == nil || a.pool.total < a.best.travel) {
		a.best = a.solution()
	}
}
