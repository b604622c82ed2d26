package advice_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/advice"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

var rounds = flag.Int("rounds", 60, "random line plans to try")

// trial checks advice with the public calls alone.
type trial struct {
	*testing.T
	*advice.Advice
	m       *model.Model
	options vehsched.Options
}

func TestAdviceHoldsOnRandomLinePlans(t *testing.T) {
	rng, seen := rand.New(rand.NewPCG(3, 4)), map[string]int{}
	for round := range *rounds {
		shape := testplan.Shape{Lines: 3 + rng.IntN(4), Stops: 3 + rng.IntN(4), Period: 12 + 6*rng.IntN(3), MaxFrequency: 2, MaxLegs: 2, NoHeadways: true}
		m, today := testplan.Planted(rng, shape, rng.IntN(8), append([]model.Kind{model.Connection, model.Connection, model.Connection}, testplan.Kinds...))
		options := vehsched.Options{Threads: 1, Effort: 50, Seed: uint64(round), Today: m.PlanTrips(today.Times), Near: plan.Near{MaxShift: new(1)}}
		if round%5 == 0 {
			options.Rule.MaxLines = 3
		}
		found, err := advice.Find(t.Context(), m.Source, vehsched.Today{Trips: options.Today}, options, nil)
		if err != nil {
			t.Fatalf("round %d: %v", round, err)
		}
		c := trial{t, found, m, options}
		c.checkSteps()
		c.checkIndependent()
		c.checkWays()
		seen["reserve"] += c.checkReserve()
		if t.Failed() {
			t.Fatalf("in round %d", round)
		}
		seen["combination"] += len(found.Independent) / 2
		seen["ruled out"] += len(found.RuledOut)
		for _, way := range found.Ways {
			seen[string(way.Obstacle)]++
		}
	}
	for _, what := range []string{"combination", "ruled out", "connections", "turnarounds", "max_shift", "reserve"} {
		if seen[what] == 0 {
			t.Errorf("no round had %q: %v", what, seen)
		}
	}
}

// applied returns today's trips after some changes.
func (c trial) applied(changes []advice.Change) (trips []plan.Trip, saves int) {
	times, _ := c.m.TimesOf(c.Today.Trips)
	index := c.m.TripIndex()
	for _, change := range changes {
		saves += change.Saves
		for _, move := range change.Moves {
			for _, id := range move.Trips {
				for event, shift := range move.Shifts {
					times[index[id]][event] += shift
				}
			}
		}
	}
	return c.m.PlanTrips(times), saves
}

func (c trial) checkSteps() {
	for _, step := range c.Steps {
		trips, saves := c.applied(step.Changes)
		if saves != c.TodayVehicles-step.Vehicles || step.Plan.Vehicles != step.Vehicles {
			c.Errorf("the changes for %d vehicles save %d of %d", step.Vehicles, saves, c.TodayVehicles)
		}
		if faults := append(plan.Verify(c.m.Source, step.Plan), plan.VerifyNear(c.m.Source, trips, step.Plan, plan.Near{MaxShift: new(0)})...); faults != nil {
			c.Errorf("the moves do not give a valid step: %v", faults)
		}
	}
}

func (c trial) checkIndependent() {
	for subset := 1; subset < 1<<len(c.Independent); subset++ {
		var changes []advice.Change
		for i, option := range c.Independent {
			if subset>>i&1 == 1 {
				changes = append(changes, option.Change)
			}
		}
		trips, saves := c.applied(changes)
		fixed := c.options
		fixed.Today, fixed.Near = trips, plan.Near{MaxShift: new(0)}
		if p, err := vehsched.Solve(c.Context(), c.m.Source, fixed); err != nil || !p.Found() || p.Vehicles > c.TodayVehicles-saves {
			c.Errorf("the combination %b does not save %d: %v", subset, saves, err)
		}
	}
}

// conceding returns the line plan and options with all of an obstacle given up, or only what a way names.
func (c trial) conceding(obstacle advice.Obstacle, way *advice.Way) (*lineplan.LinePlan, vehsched.Options) {
	l, options := *c.m.Source, c.options
	switch obstacle {
	case advice.MaxShift:
		if options.Near.MaxShift = &l.Period; way != nil {
			options.Near.MaxShift = &way.LargestShift
		}
	case advice.Connections:
		l.Connections = slices.DeleteFunc(slices.Clone(l.Connections), func(required lineplan.Connection) bool {
			return way == nil || slices.ContainsFunc(way.Connections, func(lost advice.Connection) bool {
				return lost.Stop == required.Stop && lost.From == required.From && lost.To == required.To
			})
		})
	default:
		less := func(turnaround *int) *int {
			if turnaround == nil {
				return nil
			}
			return new(max(0, *turnaround-1))
		}
		l.Defaults.Turnaround, l.Stops, l.Lines = *less(&l.Defaults.Turnaround), slices.Clone(l.Stops), slices.Clone(l.Lines)
		for i := range l.Stops {
			l.Stops[i].Turnaround = less(l.Stops[i].Turnaround)
		}
		for i := range l.Lines {
			l.Lines[i].Turnaround = less(l.Lines[i].Turnaround)
		}
	}
	return &l, options
}

func (c trial) checkWays() {
	for _, way := range c.Ways {
		l, options := c.conceding(way.Obstacle, &way)
		faults := plan.VerifyNear(l, options.Today, way.Plan, options.Near)
		if way.Obstacle != advice.Turnarounds {
			faults = append(faults, plan.Verify(l, way.Plan)...)
		} else if fleet := c.fleetWithQuickerTurns(way); fleet != way.Vehicles {
			c.Errorf("%q needs %d vehicles, not %d", way.Text, fleet, way.Vehicles)
		}
		if faults != nil || way.Vehicles >= c.Vehicles {
			c.Errorf("%q does not hold: %v", way.Text, faults)
		}
	}
	for _, obstacle := range c.RuledOut {
		l, options := c.conceding(obstacle, nil)
		if stairs, err := vehsched.Savings(c.Context(), l, options, nil); err != nil || len(stairs.Steps) > 0 && stairs.Vehicles < c.Vehicles {
			c.Errorf("%s is ruled out, but helps (%v)", obstacle, err)
		}
	}
}

// checkReserve returns how many options there are.
func (c trial) checkReserve() int {
	if c.Reserve == nil {
		return 0
	}
	reserved := func(reserve int) *lineplan.LinePlan {
		l, err := vehsched.Reserve(c.m.Source, vehsched.Today{Trips: c.options.Today, Rule: c.options.Rule}, reserve)
		if err != nil {
			c.Fatal(err)
		}
		return l
	}
	most := 0
	for _, option := range c.Reserve.Options {
		most = option.Reserve
		faults := append(plan.Verify(reserved(most), option.Plan), plan.VerifyNear(c.m.Source, c.options.Today, option.Plan, c.options.Near)...)
		if faults != nil || option.Plan.Vehicles > c.Vehicles {
			c.Errorf("a reserve of %d does not hold: %v", most, faults)
		}
	}
	if c.Reserve.Full {
		most = c.m.Period
	}
	more, err := vehsched.Solve(c.Context(), reserved(most+1), c.options)
	if err != nil {
		c.Fatal(err)
	}
	fits := more.Found() && more.Vehicles <= c.Vehicles
	if c.Reserve.Proven && fits || c.Reserve.Full && !fits {
		c.Errorf("%q, but a reserve of %d needs %d", c.Reserve.Text, most+1, more.Vehicles)
	}
	return len(c.Reserve.Options)
}

func (c trial) fleetWithQuickerTurns(way advice.Way) int {
	times, _ := c.m.TimesOf(way.Plan.Trips)
	index, total := c.m.TripIndex(), 0
	for _, circulation := range way.Plan.Circulations {
		for i, id := range circulation.Trips {
			route, events, next := c.m.RouteOf(index[id]), times[index[id]], index[circulation.Trips[(i+1)%len(circulation.Trips)]]
			ready := events[len(events)-1] + route.Turnaround
			if route.Turnaround > 0 && slices.Contains(way.Stops, c.m.Stops[c.m.Terminals[route.To].Stop].ID) {
				ready--
			}
			total += ready - events[0] + model.Mod(times[next][0]-ready, c.m.Period)
		}
	}
	return total / c.m.Period
}
