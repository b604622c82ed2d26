package passenger

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Options steer Improve.
type Options struct {
	Rule        plan.Rule
	MaxVehicles int // at least the start's are allowed
	Threads     int // zero means one
	Seed        uint64
	// WorkLimit bounds each thread, in units of about 10 ns. With zero the search
	// fits itself to the context's deadline, and without one it ends when it stalls.
	WorkLimit int64
	// Others are further starts. They may break any constraint, and lack turns or
	// the times of some trips.
	Others []*model.Schedule
	// Progress, if set, is called on the caller's goroutine for the start and for
	// each better schedule.
	Progress func(vehicles int, travelTime float64)
}

// Improve returns the schedule with the least total travel time that it finds
// among those that keep the model's constraints, the rule and the fleet limit.
// The start must be one of them, and the result is never worse.
// Unless the clock ends it, the result depends only on the arguments.
func Improve(ctx context.Context, m *model.Model, start *model.Schedule, options Options) *model.Schedule {
	d := newDemand(m)
	if len(d.flows) == 0 || ctx.Err() != nil {
		return start
	}
	p := &problem{newLayout(m), d, options.Rule, max(options.MaxVehicles, m.Vehicles(start))}
	s := &search{problem: p, options: options, began: time.Now()}
	for thread := range max(options.Threads, 1) {
		s.threads = append(s.threads, &annealer{state: newState(p, rand.New(rand.NewPCG(options.Seed, uint64(thread))))})
	}
	if !s.prepare(ctx, start) {
		return start
	}
	s.run(ctx)
	result := p.schedule(s.best)
	if result.Next == nil {
		result.Next = turns.Match(m, result.Times)
	} else {
		turns.Shorten(m, result, options.Rule)
	}
	return result
}

// search runs rounds of annealing on all threads at once, and between them
// shares the best timetable.
type search struct {
	*problem
	options Options
	threads []*annealer
	began   time.Time
	bound   float64 // no timetable has less travel time
	best    *solution
	others  []*solution // further starts that are not feasible
	rounds  int         // chooses the next style
}

// prepare prices the starts and finds the bound. It reports false if cancelled.
func (s *search) prepare(ctx context.Context, start *model.Schedule) bool {
	first := s.threads[0]
	if !first.load(ctx, start) {
		return false
	}
	first.hurry(ctx)
	first.pool.reroute(ctx)
	s.offer(first.solution())
	first.pool.router.setIdeal()
	ideal, done := first.pool.router.route(ctx, nil)
	s.bound = ideal.Total
	for _, other := range s.options.Others {
		if other == nil || ctx.Err() != nil || !first.load(ctx, s.withTurns(other, start)) {
			continue
		}
		if first.feasible() {
			s.offer(first.solution())
		} else {
			s.others = append(s.others, first.solution())
		}
	}
	return done
}

// withTurns completes a further start with turns that keep the rule.
func (s *search) withTurns(other, start *model.Schedule) *model.Schedule {
	result := &model.Schedule{Times: turns.Complete(s.m, other.Times), Next: start.Next}
	if s.rule == (plan.Rule{}) {
		return result
	}
	if next, ok := turns.MatchRule(s.m, result.Times, s.rule); ok {
		result.Next = next
	}
	if len(other.Next) == len(start.Next) && s.keepsRule(other.Next) &&
		s.m.Vehicles(&model.Schedule{Times: result.Times, Next: other.Next}) <= s.m.Vehicles(result) {
		result.Next = other.Next
	}
	return result
}

func (s *search) keepsRule(next []int) bool {
	for _, cycle := range model.Cycles(next) {
		if !s.m.Obeys(s.rule, cycle) {
			return false
		}
	}
	return true
}

func (s *search) offer(found *solution) {
	if found == nil || s.best != nil && !found.beats(s.best) {
		return
	}
	s.best = found
	if s.options.Progress != nil {
		s.options.Progress(found.vehicles, found.travel)
	}
}
