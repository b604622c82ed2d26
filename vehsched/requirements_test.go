package vehsched_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// requiringModel returns a tiny line plan. In the first rounds of every few it has one
// kind of requirement, and then a mix. Each is met by another schedule, so they can conflict.
func requiringModel(rng *rand.Rand, round int) *model.Model {
	for {
		m := model.New(testplan.Random(rng, testplan.Shape{
			Lines: 1 + rng.IntN(3), Stops: 2 + rng.IntN(2), Period: 3 + rng.IntN(6), MaxFrequency: 1 + rng.IntN(3),
			MaxLegs: 1 + rng.IntN(2), OneFleet: rng.IntN(4) > 0, NoHeadways: rng.IntN(3) > 0,
		}))
		if len(m.Trips) < 3 || len(m.Trips) > 6 || timetableCount(m)*float64(m.Period*len(allTurns(m, plan.Rule{}))) > 12_000 {
			continue
		}
		for range 2 + rng.IntN(3) {
			kind := testplan.Kinds[rng.IntN(len(testplan.Kinds))]
			if alone := round % (len(testplan.Kinds) + 5); alone < len(testplan.Kinds) {
				kind = testplan.Kinds[alone]
			}
			testplan.Require(rng, m, testplan.Schedule(rng, m), kind)
		}
		if m = model.New(m.Source); len(m.Requirements) > 0 {
			return m
		}
	}
}

// eachRotation is eachTimetable at every shift of the clock.
func eachRotation(m *model.Model, visit func(model.Times)) {
	eachTimetable(m, func(times model.Times) {
		rotated := times.Clone()
		for range m.Period {
			visit(rotated)
			for _, events := range rotated {
				for event := range events {
					events[event]++
				}
			}
		}
	})
}

// fewestValid returns the smallest fleet below a limit that the verifier accepts for some times, or the limit.
func fewestValid(m *model.Model, times model.Times, choices [][]int, limit int) int {
	for _, next := range choices {
		if s := (&model.Schedule{Times: times, Next: next}); m.Vehicles(s) < limit && len(plan.Verify(m.Source, m.Plan(s, plan.Rule{}, 0))) == 0 {
			limit = m.Vehicles(s)
		}
	}
	return limit
}

func fewestWithRequirements(m *model.Model, choices [][]int) int {
	fewest := noPlan
	eachRotation(m, func(times model.Times) { fewest = fewestValid(m, times, choices, fewest) })
	return fewest
}

func TestRequirementsMatchBruteForce(t *testing.T) {
	t.Parallel()
	rng, binding := rand.New(rand.NewPCG(6, 6)), 0
	for round := range *rounds {
		m, rule := requiringModel(rng, round), randomRule(rng)
		choices := allTurns(m, rule)
		if len(choices) == 0 {
			continue
		}
		want := fewestWithRequirements(m, choices)
		if want > fewestVehicles(m, choices) {
			binding++
		}
		for _, method := range []vehsched.Method{vehsched.Auto, vehsched.Sequential, vehsched.Integrated} {
			checkStarvedSolve(t, round, m.Source, vehsched.Options{Rule: rule, Method: method, Threads: 1 + round%2}, want)
			p, err := vehsched.Solve(t.Context(), m.Source, vehsched.Options{Rule: rule, Method: method, Threads: 1 + round%2, Seed: uint64(round), Effort: 100})
			got := fleetOf(t, p, err)
			exact := got == want && p.Status != plan.Feasible
			if !exact && (method != vehsched.Sequential || got < want || got == noPlan || p.LowerBound > want) {
				t.Fatalf("round %d, %s, rule %+v: %s with %d..%d, want %d\n%s", round, method, rule, p.Status, p.LowerBound, got, want, asJSON(m.Source))
			}
		}
	}
	if binding < *rounds/10 {
		t.Errorf("the requirements cost a vehicle in only %d rounds, so little was tested", binding)
	}
}

func TestTimetableKeepsRequirements(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(7, 7))
	for round := range *rounds {
		m := requiringModel(rng, round)
		next := testplan.Schedule(rng, m).Next
		var circulations []plan.Circulation
		for _, cycle := range model.Cycles(next) {
			circulations = append(circulations, m.Circulation(cycle, 0))
		}
		want := fewestWithRequirements(m, [][]int{next})
		timetabler, effort := []vehsched.Timetabler{vehsched.Learning, vehsched.MILP}[round/2%2], 100
		if round%11 == 0 {
			timetabler, effort = vehsched.ModuloSimplex, 1
		}
		checkStarvedTimetable(t, round, m, circulations, vehsched.Options{Timetabler: timetabler, Threads: 1}, want)
		p, err := vehsched.Timetable(t.Context(), m.Source, circulations, vehsched.Options{Timetabler: timetabler, Effort: effort, Threads: 1})
		if timetabler == vehsched.ModuloSimplex && m.Requires(model.Symmetry, model.Platforms) && err != nil && strings.Contains(err.Error(), "cannot express") {
			continue
		}
		if err != nil && want == noPlan && strings.Contains(err.Error(), "turn") || err != nil && want == noPlan && strings.Contains(err.Error(), "platforms") {
			continue
		}
		got := fleetOf(t, p, err)
		if got == noPlan && fewestWithRequirements(m, allTurns(m, plan.Rule{})) != noPlan {
			t.Fatalf("round %d: called infeasible, though other circulations have a timetable\n%s", round, asJSON(m.Source))
		}
		if got < want || got > want && timetabler != vehsched.ModuloSimplex {
			t.Fatalf("round %d, %s, turns %v: %d vehicles, want %d\n%s", round, timetabler, next, got, want, asJSON(m.Source))
		}
	}
}

func TestCirculationsKeepTurns(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	for round := range *rounds / 3 {
		m, rule := requiringModel(rng, slices.Index(testplan.Kinds, model.OnlyTurn)+round%2), randomRule(rng)
		want := noPlan
		for _, next := range allTurns(m, rule) {
			vehicles := 0
			for _, cycle := range model.Cycles(next) {
				vehicles += m.LeastVehicles(cycle)
			}
			if keepsTurns(m.Source, m, next) {
				want = min(want, vehicles)
			}
		}
		checkStarvedCirculations(t, round, m.Source, vehsched.Options{Rule: rule, Threads: 1}, want)
		c, err := vehsched.Circulations(t.Context(), m.Source, vehsched.Options{Rule: rule, Threads: 1, Effort: 100})
		if want == noPlan && err != nil && (errors.As(err, new(*cover.NoCoverError)) || strings.Contains(err.Error(), "turns")) {
			continue
		}
		if err != nil || c.Vehicles != want || c.Status != plan.Optimal {
			t.Fatalf("round %d, rule %+v: %+v, %v, want %d\n%s", round, rule, c, err, want, asJSON(m.Source))
		}
	}
}

func TestCirculationsSayThatTheyKnowNoTimes(t *testing.T) {
	l, warning := lineplan.Example(), ""
	l.Lines[0].Symmetry = new(0.0)
	if _, err := vehsched.Circulations(t.Context(), l, vehsched.Options{Warn: func(message string) { warning = message }}); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(warning, "know no times") || !strings.Contains(warning, "1 other requirement") {
		t.Errorf("the warning is %q", warning)
	}
}

func keepsTurns(l *lineplan.LinePlan, m *model.Model, next []int) bool {
	names := func(names []string, trip int) bool {
		return slices.Contains(names, m.TripID(trip)) || slices.Contains(names, m.RouteName(m.Trips[trip].Route))
	}
	for _, turn := range l.Turns {
		for trip, follower := range next {
			if names([]string{turn.From}, trip) && (names(turn.Never, follower) || turn.Only != nil && !names(turn.Only, follower)) {
				return false
			}
		}
	}
	return true
}

func TestLinePlansAroundAKnownPlanAreSolved(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(9, 9))
	for round := range *rounds / 10 {
		shape := testplan.Shape{Lines: 3 + rng.IntN(3), Stops: 6, Period: 20 + rng.IntN(41), MaxLegs: 3, MaxFrequency: 3, NoHeadways: true}
		m, known := testplan.Planted(rng, shape, 12, testplan.Kinds)
		p, err := vehsched.Solve(t.Context(), m.Source, vehsched.Options{Threads: 2, Effort: 3})
		if got := fleetOf(t, p, err); got > m.Vehicles(known) {
			t.Fatalf("round %d: %s with %d..%d, and %d are known\n%s", round, p.Status, p.LowerBound, got, m.Vehicles(known), asJSON(m.Source))
		}
	}
}
