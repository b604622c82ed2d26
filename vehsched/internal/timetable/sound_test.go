package timetable

import (
	"context"
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

var rounds = flag.Int("rounds", 1500, "random line plans around a known schedule")

// Every bound and every "infeasible" rests on a problem of this package having no
// solution. So each test here plants a schedule that only just meets its requirements,
// and fails if a problem that should admit it is refuted.

const enoughWork = 200_000

type planted struct {
	*Timetabler
	ctx   context.Context
	rng   *rand.Rand
	m     *model.Model
	known *model.Schedule
}

func eachPlanted(t *testing.T, seed uint64, check func(p planted) exact.Status) {
	t.Helper()
	t.Parallel()
	rng, solved := rand.New(rand.NewPCG(seed, seed)), 0
	for round := range *rounds {
		shape := testplan.Shape{Lines: 1 + rng.IntN(3), Stops: 2 + rng.IntN(3), Period: 6 + 2*rng.IntN(4), MaxFrequency: 3, NoHeadways: round%4 > 0}
		kinds := testplan.Kinds
		if round%2 == 0 {
			kinds = []model.Kind{model.FixedTime, model.Connection, model.Activity, kinds[rng.IntN(len(kinds))]}
		}
		m, known := testplan.Planted(rng, shape, rng.IntN(14), kinds)
		switch check(planted{New(network.New(m)), t.Context(), rng, m, known}) {
		case exact.Feasible:
			solved++
		case exact.Stopped:
		default:
			t.Fatalf("round %d: the known schedule is ruled out", round)
		}
	}
	if solved < *rounds/2 {
		t.Errorf("only %d problems were solved, so little was tested", solved)
	}
}

// hint returns times that have nothing to do with the known ones.
func (p planted) hint() []int {
	return p.Net.NodeTimes(testplan.Timetable(p.rng, p.Net.Model))
}

// rule returns the tightest rule of some kind that the known schedule keeps.
func (p planted) rule() (rule plan.Rule) {
	cycles := model.Cycles(p.known.Next)
	broken := func(cycle []int) bool { return !p.m.Obeys(rule, cycle) }
	if limit := []*int{&rule.MaxLines, &rule.MaxTrips, nil, nil, nil}[p.rng.IntN(5)]; limit != nil {
		for *limit = 1; slices.ContainsFunc(cycles, broken); {
			*limit++
		}
	}
	rule.Linked = p.rng.IntN(3) == 0
	rule.Linked = rule.Linked && !slices.ContainsFunc(cycles, broken)
	return rule
}

// valid turns a solution that the verifier refuses, or that needs too many vehicles, into a failure.
func (p planted) valid(s *model.Schedule, rule plan.Rule) exact.Status {
	if s.Next == nil || len(plan.Verify(p.m.Source, p.m.Plan(s, rule, 0))) > 0 || p.m.Vehicles(s) > p.m.Vehicles(p.known) {
		return exact.Invalid
	}
	return exact.Feasible
}

func TestFreeTurnsAdmitAKnownSchedule(t *testing.T) {
	eachPlanted(t, 1, func(p planted) exact.Status {
		rule := p.rule()
		free := p.Free(rule, p.hint())
		free.LimitVehicles(p.m.Vehicles(p.known))
		s, status := free.Search(t.Context(), enoughWork)
		if status != exact.Feasible {
			return status
		}
		return p.valid(s, rule)
	})
}

func TestAnyPartOfALinePlanAdmitsAKnownSchedule(t *testing.T) {
	eachPlanted(t, 2, func(p planted) exact.Status {
		routes := p.rng.Perm(len(p.m.Routes))
		p.Timetabler = New(network.New(p.m.Restrict(routes[:len(routes)-p.rng.IntN(len(routes))])))
		_, status := p.Any(p.hint()).Search(t.Context(), enoughWork)
		return status
	})
}

// A cycle that is called exhaustive must stand for its routes with any repetitions, in any order.
func TestCyclesAdmitAKnownSchedule(t *testing.T) {
	eachPlanted(t, 3, func(p planted) exact.Status {
		var cycles, others [][]int
		var vehicles []int
		other := make([]int, len(p.m.Trips))
		for _, route := range p.m.Routes {
			for i, repetition := range p.rng.Perm(route.Frequency) {
				other[route.FirstTrip+i] = route.FirstTrip + repetition
			}
		}
		for _, cycle := range model.Cycles(p.known.Next) {
			renamed := make([]int, len(cycle))
			for i, trip := range cycle {
				renamed[i] = other[trip]
			}
			cycles, others, vehicles = append(cycles, cycle), append(others, renamed), append(vehicles, p.m.CycleVehicles(p.known.Times, cycle))
		}
		trial := p.Cycles(t.Context(), others, true, p.hint())
		limits := slices.Clone(vehicles)
		for i := range limits {
			if !trial.Exhaustive(i) {
				limits[i] = Unlimited
			}
		}
		if core, status := trial.Try(t.Context(), enoughWork, limits); status == exact.Infeasible && (len(core) > 0 || !p.Net.Conditional()) {
			return status
		}
		trial = p.Cycles(t.Context(), cycles, p.rng.IntN(2) == 0, p.hint())
		if _, status := trial.Try(t.Context(), enoughWork, vehicles); status != exact.Feasible {
			return status
		}
		return p.valid(trial.Schedule(), plan.Rule{})
	})
}

// An exhaustive cycle must be possible however the other trips are joined, or its failure could not be a cut.
func TestAKnownCycleIsAdmittedAmongAnyOthers(t *testing.T) {
	eachPlanted(t, 6, func(p planted) exact.Status {
		own, next := model.Cycles(p.known.Next)[0], slices.Clone(p.known.Next)
		for range 4 * len(next) {
			a, b := p.rng.IntN(len(next)), p.rng.IntN(len(next))
			if p.m.RouteOf(a).To == p.m.RouteOf(b).To && !slices.Contains(own, a) && !slices.Contains(own, b) {
				next[a], next[b] = next[b], next[a]
			}
		}
		cycles := model.Cycles(next)
		trial, limits := p.Cycles(t.Context(), cycles, true, p.hint()), slices.Repeat([]int{Unlimited}, len(cycles))
		if !trial.Exhaustive(0) {
			return exact.Feasible
		}
		limits[0] = p.m.CycleVehicles(p.known.Times, own)
		_, status := trial.Try(t.Context(), enoughWork, limits)
		return status
	})
}

func TestStocksAdmitAKnownScheduleNearToday(t *testing.T) {
	eachPlanted(t, 4, func(p planted) exact.Status {
		today, shift := p.known.Times.Clone(), 1+p.rng.IntN(3)
		for _, events := range today {
			by := p.rng.IntN(2) * (p.rng.IntN(2*shift+1) - shift)
			for event := range events {
				events[event] += by
			}
		}
		d, _ := p.m.Near(today, plan.Near{}).Distance(p.known.Times)
		rule := p.rule()
		near := New(network.New(p.m.Near(today, plan.Near{MaxShift: &d.Largest, MaxChanged: &d.Changed}))).Near(rule)
		return p.admits(near, rule)
	})
}

func TestStocksAdmitAKnownScheduleAnywhere(t *testing.T) {
	eachPlanted(t, 7, func(p planted) exact.Status {
		stocks := p.Anywhere(p.hint())
		if stocks == nil {
			return exact.Infeasible
		}
		return p.admits(stocks, plan.Rule{})
	})
}

// admits asks the stocks for a schedule with no more vehicles than the known one.
func (p planted) admits(stocks *Stocks, rule plan.Rule) exact.Status {
	var more []exact.Lit
	spare := p.m.Vehicles(p.known)
	for _, stock := range stocks.All {
		more = append(more, stock.More...)
		spare -= stock.Least
	}
	if spare < 0 {
		return exact.Infeasible
	}
	stocks.atMost(spare, more)
	if status := stocks.Solve(p.ctx, enoughWork); status != exact.Feasible {
		return status
	}
	return p.valid(stocks.Schedule(), rule)
}

func TestFreeRepetitionsAreOrderedOnlyAsFarAsTheyAreAlike(t *testing.T) {
	ring := []lineplan.Line{{
		ID: "1", Frequency: 3, Spacing: lineplan.Free, OneWay: true,
		Forward: []lineplan.Call{{Stop: "A"}, {Stop: "B", Run: &lineplan.Duration{Min: 1, Max: 1}}, {Stop: "A", Run: &lineplan.Duration{Min: 1, Max: 1}}},
	}}
	leaves := func(trip string, time int) lineplan.FixedTime {
		return lineplan.FixedTime{Trips: trip, Stop: "A", Departure: &lineplan.Duration{Min: time, Max: time}}
	}
	for name, l := range map[string]*lineplan.LinePlan{
		"named out of order": {Period: 9, Lines: ring, FixedTimes: []lineplan.FixedTime{leaves("1/forward/1", 0), leaves("1/forward/2", 6), leaves("1/forward/3", 3)}},
		"two leave together": {Period: 2, Lines: ring},
	} {
		net := network.New(model.New(l))
		if status := New(net).Anywhere(net.Fastest(func(int) int { return 0 })).Solve(t.Context(), 0); status != exact.Feasible {
			t.Errorf("%s: the status is %d", name, status)
		}
	}
}

// Each requirement is met by another schedule, so they can contradict each other, and a symmetry itself.
func TestStocksAgreeOnWhetherThereIsATimetable(t *testing.T) {
	t.Parallel()
	rng, infeasible := rand.New(rand.NewPCG(8, 8)), 0
	for round := range *rounds / 3 {
		m := model.New(testplan.Random(rng, testplan.Shape{Lines: 2, Stops: 3, Period: 6 + 2*rng.IntN(3), MaxFrequency: 2, MaxLegs: 2}))
		for range 6 {
			testplan.Require(rng, m, testplan.Schedule(rng, m), testplan.Kinds[rng.IntN(len(testplan.Kinds))])
		}
		m.Source.Defaults.Headway += rng.IntN(3)
		p := planted{Timetabler: New(network.New(model.New(m.Source))), rng: rng}
		_, want := p.Any(p.hint()).Search(t.Context(), 0)
		got := exact.Infeasible
		if stocks := p.Anywhere(p.hint()); stocks != nil {
			got = stocks.Solve(t.Context(), 0)
		}
		if got != want {
			t.Fatalf("round %d: the status is %d, want %d", round, got, want)
		}
		if want == exact.Infeasible {
			infeasible++
		}
	}
	if infeasible < *rounds/20 {
		t.Errorf("only %d line plans had no timetable", infeasible)
	}
}
