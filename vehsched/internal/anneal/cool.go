package anneal

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/delay"
)

// The course of a round, in shares of its length.
const (
	leftAfter  = 0.2  // until then only gains on the start count
	roamUntil  = 0.6  // until then it may stay away from valid timetables
	lostAfter  = 0.05 // how long it may otherwise go without one
	quenchFrom = 0.8  // from then on it cools faster
)

// Temperatures and prices, in the cost of a typical move.
const (
	cold     = 0.008 // where steady cooling would end
	quenched = 0.005 // how much colder the quench makes that
	topPrice = 10
)

const (
	// batchWork is the most work between two looks at the context, the prices and the heat.
	batchWork = 20_000
	// movesPerRefresh is the work on moves for each unit of work on refreshing the goal.
	movesPerRefresh = 8
	// roaming is the shortage, in periods, that a roaming round begins with.
	roaming = 0.4
)

// goal is what cooling makes small.
type goal interface {
	// prepare plugs the objectives into the search, and sets its mix of moves.
	prepare(c *cooler)
	// refresh counts afresh, and reports false if it was cancelled.
	refresh(ctx context.Context) bool
	// cost is the present value. It is exact after refresh, and never too low.
	cost() float64
	// typicalMove scales the temperatures and prices.
	typicalMove(ctx context.Context) float64
	// cool suits the objectives' prices to the course of the round.
	cool(c *cooler, s style)
	// polish improves a valid timetable in ways that cost nothing.
	polish(ctx context.Context)
}

// style says how far a round may stray from its start.
type style struct {
	heat      float64 // the first temperature, as a share of a typical move's cost
	stiffness float64 // the first price of stretching runs and dwells, in temperatures
	roams     bool    // it leaves the fleet limit behind at first
	// sight, unless it is zero, is how far the knock-on delay is followed.
	sight delay.Sight
}

// round is one run of simulated annealing.
type round struct {
	from *solution
	style
	work int64
	// region, unless it is zero, is the share of the chains that may move until the quench.
	region float64
	// deadline, unless it is zero, makes the round cool by the clock as well.
	deadline time.Time
}

// solution is a copy of a search's timetable.
type solution struct {
	nodes, next []int
	cost        float64
	apart       apart // from today
}

func (s *Search) solution(cost float64) *solution {
	return &solution{s.nodes(), slices.Clone(s.fleet.next), cost, s.apart()}
}

func (s *Search) apart() apart {
	if s.today == nil {
		return apart{}
	}
	return s.today.apart
}

func (a *solution) beats(b *solution) bool {
	return a.cost < b.cost || a.cost == b.cost && a.apart.less(b.apart)
}

// cooler runs rounds on a search, within a number of vehicles.
type cooler struct {
	*Search
	goal       goal
	vehicles   int
	typical    float64
	leastPrice float64 // of a unit of excess, in temperatures
	moves      int64

	best      *solution
	refuge    *solution // a recent valid timetable
	refugeAt  float64   // how far the round had got then
	done      float64   // the share of the round that is over
	refreshAt int64
}

// run returns the best valid timetable that a round meets once it has left its start, or nil.
func (c *cooler) run(ctx context.Context, r round) *solution {
	began, first := time.Now(), c.work
	if !c.begin(ctx, r) {
		return nil
	}
	for c.done < 1 && ctx.Err() == nil {
		if c.done < leftAfter && c.best != nil && !c.best.beats(r.from) {
			c.best = nil
		}
		c.temperature = c.typical * r.heat * math.Pow(min(cold/r.heat, 0.2), c.done)
		c.goal.cool(c, r.style)
		c.temperature *= math.Pow(quenched, max(0, c.done-quenchFrom)/(1-quenchFrom))
		if c.done >= quenchFrom {
			c.region = region{}
		}
		c.batch(r)
		c.returnIfLost(ctx, r.style)
		if before := c.work; before >= c.refreshAt && c.goal.refresh(ctx) {
			c.note()
			c.refreshAt = c.work + movesPerRefresh*(c.work-before)
		}
		c.done = float64(c.work-first) / float64(r.work)
		if !r.deadline.IsZero() {
			c.done = max(c.done, float64(time.Since(began))/float64(max(r.deadline.Sub(began), 1)))
		}
	}
	c.region = region{}
	if c.best != nil && ctx.Err() == nil && c.goTo(ctx, c.best) {
		c.best = c.polished(ctx)
	}
	return c.best
}

func (c *cooler) goTo(ctx context.Context, to *solution) bool {
	c.load(to.nodes, to.next)
	c.limitFleet(c.vehicles)
	return c.goal.refresh(ctx)
}

// polished returns the present timetable, which must be valid, after the polish and with its exact cost.
func (c *cooler) polished(ctx context.Context) *solution {
	c.goal.polish(ctx)
	c.goal.refresh(ctx)
	return c.solution(c.goal.cost())
}

func (c *cooler) begin(ctx context.Context, r round) bool {
	c.best, c.refuge, c.refugeAt, c.done = nil, nil, 0, 0
	if !c.goTo(ctx, r.from) {
		return false
	}
	c.note()
	if c.typical == 0 {
		c.typical = c.goal.typicalMove(ctx)
	}
	c.goal.prepare(c)
	if r.region > 0 {
		c.region = c.drawRegion(r.region)
	}
	c.setPrices(c.typical * r.heat * c.perUnit())
	c.leastPrice = c.perUnit() / 60
	for i := range c.all {
		c.all[i].weight = 1
	}
	return true
}

// perUnit scales a price for a sixtieth of the period to one for a unit of time.
func (c *cooler) perUnit() float64 {
	return 60 / float64(c.period)
}

// returnIfLost goes back to a valid timetable after long without one, and makes
// it dearer to leave again. Dense headways can be hard to mend.
func (c *cooler) returnIfLost(ctx context.Context, s style) {
	if c.refuge == nil || c.done < c.refugeAt+lostAfter || s.roams && c.done < roamUntil+lostAfter {
		return
	}
	c.goTo(ctx, c.refuge)
	c.refugeAt, c.leastPrice = c.done, max(4*c.leastPrice, c.perUnit())
}

// batch makes some moves, then adjusts the prices so that the search stays on
// the edge of the valid timetables: each rises if its kind was broken too often, and else falls.
func (c *cooler) batch(r round) {
	var free, broken [kinds]int // the excess that counts as none, and how often there was more
	if r.roams {
		free[standFault] = int(roaming * float64(c.period) * max(0, 1-c.done/roamUntil))
	}
	moves := 0
	for end := c.work + min(batchWork, r.work/1000+1); c.work < end; moves++ {
		c.step()
		c.note()
		for k := range kinds {
			broken[k] += min(max(c.excessOf[k]-free[k], 0), 1)
		}
		c.work += 5
	}
	c.moves += int64(moves)
	tolerated := 0.5 - 0.2*c.done
	for k := range kinds {
		price := c.prices[k] * math.Exp(0.03*(float64(broken[k])/float64(moves)-tolerated))
		c.prices[k] = max(min(price, topPrice*c.typical), c.leastPrice*c.temperature)
	}
}

// note keeps the timetable if it is valid, and the best so far or due as a refuge.
func (c *cooler) note() {
	if len(c.broken) > 0 {
		return
	}
	switch now := (solution{cost: c.goal.cost(), apart: c.apart()}); {
	case c.best == nil || now.beats(c.best):
		c.best = c.solution(now.cost)
		c.refuge, c.refugeAt = c.best, c.done
	case c.done > c.refugeAt:
		c.refuge, c.refugeAt = c.solution(now.cost), c.done
	}
}

// beStrict makes the search refuse every move that breaks something or raises the objectives.
func (s *Search) beStrict(objectives ...objective) {
	s.temperature, s.objectives, s.repair.ready = 0, objectives, false
	s.setPrices(1e100)
}

// dropUseless takes back each change from today that an objective does not gain by.
// Without a limit on change, it takes such time from runs and dwells and leaves it at the terminals.
func (s *Search) dropUseless(ctx context.Context, o objective) {
	if s.today != nil {
		s.goHomeGreedily(ctx, o)
		return
	}
	s.beStrict(o)
	for index, c := range s.net.Chains {
		for node := c.First + 1; node <= c.Last && ctx.Err() == nil; node++ {
			play := s.offsets[node] - s.offsets[node-1] - c.Steps[node-c.First-1].Min
			if play > 0 && !s.tryPlace(int32(index), node, c.Last, -play) {
				s.tryPlace(int32(index), c.First, node-1, play)
			}
		}
	}
}

func (s *Search) tryPlace(index int32, first, last, by int) bool {
	s.beginMove()
	s.place(index, first, last, by)
	s.remeasure(index)
	s.keepRigid(index)
	return s.decide()
}
