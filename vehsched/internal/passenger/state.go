package passenger

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// problem is what all threads share. It is read-only.
type problem struct {
	*layout
	demand *demand
	rule   plan.Rule
	limit  int // of the fleet
}

// solution is a copy of a state.
type solution struct {
	time     []int // by event
	next     []int // nil without a rule
	travel   float64
	vehicles int
}

func (s *solution) beats(other *solution) bool {
	return s.travel < other.travel || s.travel == other.travel && s.vehicles < other.vehicles
}

// state is a timetable that may break headways and the fleet limit, with what
// it costs. Bounds, spacing and the rule always hold.
type state struct {
	*problem
	table    *timetable
	pool     *pool
	fleet    *fleet
	headways headways
	mover    mover
	judge    *turns.Judge
	rng      *rand.Rand

	shortfall int // of turns, under the fleet limit
	moveWork  int64
}

func newState(p *problem, rng *rand.Rand) *state {
	t := newTimetable(p.layout)
	s := &state{
		problem: p, table: t, pool: newPool(t, p.demand), fleet: newFleet(t, p.rule != plan.Rule{}),
		judge: turns.NewJudge(p.m, p.rule), rng: rng, headways: headways{timetable: t},
	}
	s.mover = mover{timetable: t, fleet: s.fleet, pool: s.pool, rng: rng, taken: make([]int64, len(t.chains))}
	return s
}

// load goes to a schedule whose turns keep the rule. It reports false if cancelled.
func (s *state) load(ctx context.Context, schedule *model.Schedule) bool {
	s.table.load(schedule.Times)
	s.fleet.reset(schedule.Next)
	s.headways.reset()
	s.shortfall = s.fleet.shortfall(s.limit)
	return s.pool.reroute(ctx)
}

func (s *state) work() int64 {
	return s.moveWork + s.pool.work + s.fleet.work + s.headways.work
}

func (s *state) feasible() bool {
	return s.headways.total == 0 && s.shortfall == 0
}

func (s *state) solution() *solution {
	s.moveWork += int64(len(s.table.time) / 8)
	return &solution{slices.Clone(s.table.time), slices.Clone(s.fleet.next), s.pool.total, s.fleet.vehicles()}
}

func (p *problem) schedule(s *solution) *model.Schedule {
	return &model.Schedule{Times: p.expand(s.time), Next: slices.Clone(s.next)}
}

// prices turn broken constraints into travel time, for each unit of time.
type prices struct {
	breach, shortfall float64
	// stretch is charged on runs and dwells. It keeps them from soaking up the
	// heat, and with it the time that the turns have to spare.
	stretch float64
	// hopeless is more travel time than a move can be expected to save.
	hopeless float64
}

// tryShift moves the spans by delta if that adds no more than allowed to the
// travel time and the prices of what is broken, and reports whether it did.
func (s *state) tryShift(spans []span, delta int, price *prices, allowed float64) bool {
	s.table.shift(spans, delta)
	s.fleet.update(spans)
	s.headways.update(spans)
	shortfall := s.fleet.shortfall(s.limit)
	allowed -= float64(price.breach*float64(s.headways.total-s.headways.oldTotal)) + float64(price.shortfall*float64(shortfall-s.shortfall))
	allowed -= float64(price.stretch * float64(s.table.stretchedBy(spans, delta)))
	if allowed > -price.hopeless {
		before := s.pool.total
		if s.pool.update(spans); s.pool.total-before <= allowed {
			s.shortfall = shortfall
			return true
		}
		s.pool.undo()
	}
	s.headways.undo()
	s.fleet.undo()
	s.table.shift(spans, -delta)
	return false
}

// trySwap exchanges two turns, and two more if the rule needs that.
func (s *state) trySwap(price *prices, allowed float64) {
	f := s.fleet
	a, b := s.drawTurns(s.rng.IntN(len(f.next)))
	if a == b {
		return
	}
	f.swap(a, b)
	c, d := a, a
	if s.judge.Excess(f.next, a, b) > 0 {
		c, d = s.drawTurns(s.laterIn(a))
		f.swap(c, d)
	}
	f.begin()
	if s.judge.Excess(f.next, a, b) == 0 && s.judge.Excess(f.next, c, d) == 0 {
		for _, trip := range [4]int{a, b, c, d} {
			f.updateStand(trip)
		}
		if shortfall := f.shortfall(s.limit); price.shortfall*float64(shortfall-s.shortfall) <= allowed {
			s.shortfall = shortfall
			return
		}
	}
	f.undo()
	f.swap(c, d)
	f.swap(a, b)
}

func (s *state) drawTurns(trip int) (a, b int) {
	arrivals := s.arriving[s.m.RouteOf(trip).To]
	return trip, arrivals[s.rng.IntN(len(arrivals))]
}

// laterIn returns a trip a few turns on in a trip's circulation.
func (s *state) laterIn(trip int) int {
	for range s.rng.IntN(8) {
		trip = s.fleet.next[trip]
	}
	return trip
}

// hurry takes from runs and dwells all time that serves nobody, and leaves it at
// the terminals. The state must be feasible, and stays so.
func (s *state) hurry(ctx context.Context) {
	strict := &prices{breach: 1e100, shortfall: 1e100, hopeless: 1}
	for c, chain := range s.chains {
		for _, event := range s.flexible[c] {
			least, _ := s.table.stretch(event)
			if least < 0 && ctx.Err() == nil && !s.tryShift([]span{{event, chain.end}}, least, strict, 0) {
				s.tryShift([]span{{chain.first, event}}, -least, strict, 0)
			}
		}
	}
}
