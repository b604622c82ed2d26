package advice

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/delay"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/passenger"
	"github.com/taktfleet/taktfleet/vehsched/internal/today"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

const (
	// adviceParts leaves at least one in so many parts of the time limit to what follows the staircase.
	adviceParts = 8
	// vehiclesPerStep is a guess at how many steps there will be to describe.
	vehiclesPerStep = 10
)

// Find runs [vehsched.Savings] from a timetable of today, which takes the place of
// Options.Today, and passes found on to it. The staircase may take up to seven
// eighths of the time limit, and all of the effort. The search for ways to one more
// vehicle gets the rest of the time, and half as much effort again.
//
// Stopped early, it still describes the steps so far, but may lack independent changes and ways.
func Find(ctx context.Context, linePlan *lineplan.LinePlan, now vehsched.Today, options vehsched.Options, found func(*vehsched.Staircase)) (*Advice, error) {
	if len(now.Trips) == 0 {
		return nil, errors.New("savings start from today's timetable, and there is none")
	}
	options.Today = now.Trips
	now.Rule = options.Rule
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	began := time.Now()
	// Keeping nothing checks the line plan, the trips and the marks.
	if _, err := vehsched.Keep(context.WithoutCancel(ctx), linePlan, now); err != nil {
		return nil, err
	}
	counted, err := vehsched.Count(context.WithoutCancel(ctx), linePlan, now.Trips)
	if err != nil {
		return nil, err
	}
	// Describing a step takes about as long as all that took, and cannot be cut short.
	parts := time.Duration(adviceParts)
	if deadline, limited := ctx.Deadline(); limited {
		describing := time.Since(began) * time.Duration(counted.Vehicles/vehiclesPerStep)
		parts = min(max(time.Until(deadline)/(describing+1), 3), adviceParts)
	}
	searching, cancel := allButPartOf(ctx, parts)
	defer cancel()
	stairs, err := vehsched.Savings(searching, linePlan, options, found)
	if err != nil {
		return nil, err
	}
	a := &Advice{
		TodayVehicles: stairs.TodayVehicles, Vehicles: stairs.Vehicles, LowerBound: stairs.LowerBound, Conflict: stairs.Conflict,
		TodayTravelTime: counted.TravelTime, Today: counted, Steps: []Step{}, Independent: []Option{}, Ways: []Way{}, RuledOut: []Obstacle{},
	}
	if stairs.Conflict != nil || stairs.Undecided {
		a.Undecided = stairs.Undecided
		return a, nil
	}
	adviser := newAdviser(a, linePlan, now, options)
	for _, step := range stairs.Steps {
		adviser.addStep(ctx, step)
	}
	if stairs.Mended != nil {
		mended, _, _ := adviser.describeStep(ctx, *stairs.Mended)
		a.Mended = &mended
		adviser.measurePlans()
		a.numberChanges()
		return a, nil
	}
	adviser.findIndependent(ctx)
	adviser.findReserve(ctx)
	fleet := a.Vehicles
	adviser.findWays(ctx)
	if a.Vehicles < fleet {
		adviser.findReserve(ctx)
	}
	adviser.measurePlans()
	a.numberChanges()
	return a, nil
}

// allButPartOf returns a context that leaves one in so many parts of the time left.
func allButPartOf(ctx context.Context, parts time.Duration) (context.Context, context.CancelFunc) {
	return effort.Reserve(ctx, int(parts), math.MaxInt64)
}

// adviser fills in an Advice.
type adviser struct {
	*Advice
	m       *model.Model // with today's times and the limits on change
	net     *network.Network
	options vehsched.Options
	given   vehsched.Today
	now     *today.Timetable
	today   *model.Schedule
	last    *model.Schedule // of the last step, or today's
	parts   []part          // of all steps
}

// newAdviser takes input that has been checked.
func newAdviser(advice *Advice, l *lineplan.LinePlan, now vehsched.Today, options vehsched.Options) *adviser {
	m := model.New(l)
	given, _ := m.TimesOf(now.Trips)
	a := &adviser{Advice: advice, options: options, given: now, today: scheduleOf(m, advice.Today)}
	a.now = today.New(m, today.Given{
		Times: given, Marks: now.Marks, Rule: now.Rule,
		Changes: today.Changes{Least: now.LeastChange, Short: now.ShortChange, Long: now.LongChange},
	})
	a.m = m.Near(a.today.Times, options.Near)
	a.last = a.today
	if ruled := a.matched(a.m, a.today.Times); ruled != nil && m.Vehicles(ruled) == a.TodayVehicles {
		a.today.Next = ruled.Next
	}
	a.Today = m.Plan(a.today, plan.Rule{}, a.LowerBound)
	a.Today.TodayVehicles = a.TodayVehicles
	a.Today.TravelTime = a.TodayTravelTime
	a.todayBreaks = len(plan.Verify(l, a.Today)) > 0
	if a.todayBreaks { // the bound is that of valid timetables
		a.Today.Status = plan.Feasible
		a.Today.LowerBound = min(a.LowerBound, a.TodayVehicles-1)
	}
	if !slices.ContainsFunc(model.Cycles(a.today.Next), func(cycle []int) bool { return !m.Obeys(options.Rule, cycle) }) {
		a.Today.Rule = options.Rule
	}
	a.net = network.New(a.m)
	return a
}

// scheduleOf reads a plan whose trips and circulations are those of the model.
func scheduleOf(m *model.Model, p *plan.Plan) *model.Schedule {
	times, _ := m.TimesOf(p.Trips)
	s := &model.Schedule{Times: times, Next: make([]int, len(times))}
	index := m.TripIndex()
	for _, c := range p.Circulations {
		for i, id := range c.Trips {
			s.Next[index[id]] = index[c.Trips[(i+1)%len(c.Trips)]]
		}
	}
	return s
}

// matched gives times their best turns under the rule, or returns nil if none are found.
func (a *adviser) matched(m *model.Model, times model.Times) *model.Schedule {
	next, found := turns.MatchRule(m, times, a.options.Rule)
	if !found {
		return nil
	}
	return &model.Schedule{Times: times, Next: next}
}

// verified returns a schedule as a plan, or nil unless the verifier finds that it keeps a line plan and limits.
func (a *adviser) verified(m *model.Model, s *model.Schedule, near plan.Near) *plan.Plan {
	p := m.Plan(s, a.options.Rule, 0)
	if len(plan.Verify(m.Source, p)) > 0 || len(plan.VerifyNear(m.Source, a.options.Today, p, near)) > 0 {
		return nil
	}
	p.TodayVehicles = a.TodayVehicles
	return p
}

// withBound gives a plan within the limits the bound that holds for those.
func (a *adviser) withBound(p *plan.Plan) *plan.Plan {
	p.LowerBound = a.LowerBound
	if p.Vehicles == p.LowerBound {
		p.Status = plan.Optimal
	}
	return p
}

func (a *adviser) travelTime(times model.Times) float64 {
	return passenger.TravelTime(a.m, times).Total
}

// measurePlans gives a knock-on delay to each plan that has none yet.
func (a *adviser) measurePlans() {
	measure := func(p *plan.Plan) {
		if p.KnockOn == nil {
			delay.Describe(a.m, scheduleOf(a.m, p), cmp.Or(a.options.Delay, vehsched.DefaultDelay), p)
		}
		p.TodayKnockOn = a.Today.KnockOn
	}
	measure(a.Today)
	a.TodayKnockOn = a.Today.KnockOn
	for i := range a.Steps {
		measure(a.Steps[i].Plan)
		a.Steps[i].KnockOn = a.Steps[i].Plan.KnockOn
	}
	if a.Mended != nil {
		measure(a.Mended.Plan)
		a.Mended.KnockOn = a.Mended.Plan.KnockOn
	}
	for _, option := range a.Independent {
		measure(option.Plan)
	}
}

// minute is the least number of units that last a minute.
func (a *adviser) minute() int {
	return model.CeilDiv(60, int(a.m.Source.Unit().Seconds()))
}
