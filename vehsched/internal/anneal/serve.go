package anneal

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/passenger"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Options steer ServePassengers and Steady.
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
	Progress func(vehicles int, cost float64)
}

// ServePassengers returns the schedule with the least total travel time that it
// finds among those that keep the model's constraints, the rule and the fleet
// limit. The start must be one of them, and the result is never worse.
// Unless the clock ends it, the result depends only on the arguments.
func ServePassengers(ctx context.Context, m *model.Model, start *model.Schedule, options Options) *model.Schedule {
	demand := passenger.NewDemand(m)
	if demand.Empty() || ctx.Err() != nil {
		return start
	}
	bound, done := demand.Bound(ctx)
	if !done {
		return start
	}
	v := newService(m, start, options, func(s *Search) aim { return &travel{Search: s, pool: passenger.NewPool(s.net, demand)} })
	v.bound = bound
	if v.prepare(ctx, start) {
		v.run(ctx)
	}
	return v.schedule
}

// aim is a goal that a service can pursue.
type aim interface {
	goal
	// run is the cooler's, with what the aim does before and after.
	run(ctx context.Context, c *cooler, r round) *solution
	// scheduleFor gives a valid timetable its turns.
	scheduleFor(c *cooler, found *solution, rule plan.Rule) *model.Schedule
}

func newService(m *model.Model, start *model.Schedule, options Options, newAim func(*Search) aim) *service {
	v := &service{net: network.NewDetailed(m), options: options, began: time.Now(), schedule: start}
	seeds := rand.New(rand.NewPCG(options.Seed, 0))
	vehicles := max(options.MaxVehicles, m.Vehicles(start))
	for range max(options.Threads, 1) {
		s := New(v.net, options.Rule, seeds.Uint64())
		own := newAim(s)
		v.aims = append(v.aims, own)
		v.threads = append(v.threads, &cooler{Search: s, goal: own, vehicles: vehicles})
	}
	return v
}

// service runs rounds of cooling on all threads at once, and between them
// shares the best timetable.
type service struct {
	net      *network.Network
	options  Options
	threads  []*cooler
	aims     []aim // by thread
	began    time.Time
	bound    float64 // no timetable costs less
	best     *solution
	schedule *model.Schedule // of best
	others   []*solution     // further starts that are not valid
	current  *solution       // the best of the descent under way
	explored int             // steps with full rounds
	// open says that there is no limit, and spent that it has been reached.
	open, spent bool
	rounds      int // chooses the next style
}

// prepare prices the starts. It reports false if cancelled.
func (v *service) prepare(ctx context.Context, start *model.Schedule) bool {
	first := v.threads[0]
	for i, s := range append([]*model.Schedule{start}, v.options.Others...) {
		if s == nil {
			continue
		}
		if i > 0 {
			s = v.withTurns(s, start)
		}
		if !first.goTo(ctx, &solution{nodes: v.net.NodeTimes(s.Times), next: s.Next}) {
			return false
		}
		if len(first.broken) == 0 {
			v.offer(first.polished(ctx))
		} else {
			v.others = append(v.others, first.solution(first.goal.cost()))
		}
	}
	return v.best != nil
}

// withTurns completes a further start with turns that keep the rule.
func (v *service) withTurns(other, start *model.Schedule) *model.Schedule {
	m := v.net.Model
	rule := v.options.Rule
	result := &model.Schedule{Times: turns.Complete(m, other.Times), Next: start.Next}
	if next, ok := turns.MatchRule(m, result.Times, rule); ok {
		result.Next = next
	}
	breaksRule := func(cycle []int) bool { return !m.Obeys(rule, cycle) }
	if len(other.Next) == len(start.Next) && !slices.ContainsFunc(model.Cycles(other.Next), breaksRule) &&
		m.Vehicles(&model.Schedule{Times: result.Times, Next: other.Next}) <= m.Vehicles(result) {
		result.Next = other.Next
	}
	return result
}

// offer takes a valid timetable if it is better than the best, or as good with fewer vehicles.
func (v *service) offer(found *solution) {
	if found == nil || v.best != nil && v.best.beats(found) {
		return
	}
	m := v.net.Model
	schedule := v.aims[0].scheduleFor(v.threads[0], found, v.options.Rule)
	if v.best != nil && !found.beats(v.best) && m.Vehicles(schedule) >= m.Vehicles(v.schedule) {
		return
	}
	v.best = found
	v.schedule = schedule
	if v.options.Progress != nil {
		v.options.Progress(m.Vehicles(schedule), found.cost)
	}
}
