package vehsched_test

import (
	"errors"
	"flag"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

var rounds = flag.Int("rounds", 300, "random line plans for each comparison with brute force")

// tinyModel returns a random line plan that is small enough for brute force.
func tinyModel(rng *rand.Rand) *model.Model {
	for {
		m := model.New(testplan.Random(rng, testplan.Shape{
			Lines: 1 + rng.IntN(3), Stops: 2 + rng.IntN(3), Period: 4 + rng.IntN(5), MaxFrequency: 1 + rng.IntN(3),
			MaxLegs: 1 + rng.IntN(2), OneFleet: rng.IntN(4) > 0,
		}))
		if len(m.Trips) >= 4 && len(m.Trips) <= 8 && timetableCount(m) <= 30_000 && len(allTurns(m, plan.Rule{})) <= 48 {
			return m
		}
	}
}

func randomRule(rng *rand.Rand) plan.Rule {
	if rng.IntN(3) == 0 {
		return plan.Rule{}
	}
	return plan.Rule{MaxLines: rng.IntN(3), MaxTrips: rng.IntN(2) * (2 + rng.IntN(4)), Linked: rng.IntN(2) == 0}
}

func asJSON(l *lineplan.LinePlan) string {
	var text strings.Builder
	if err := lineplan.Write(&text, l); err != nil {
		return err.Error()
	}
	return text.String()
}

// fleetOf returns a plan's vehicles, or noPlan if it is infeasible.
func fleetOf(t *testing.T, p *plan.Plan, err error) int {
	t.Helper()
	switch {
	case err != nil:
		t.Fatal(err)
	case p.Status == plan.Unknown:
		t.Fatal("the search ended without an answer")
	case p.Status == plan.Infeasible && len(p.Conflict) == 0:
		t.Fatal("an infeasible plan does not say why")
	case p.Status == plan.Infeasible:
		return noPlan
	}
	return p.Vehicles
}

func TestSolveMatchesBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for round := range *rounds {
		m, rule := tinyModel(rng), randomRule(rng)
		choices := allTurns(m, rule)
		p, err := vehsched.Solve(t.Context(), m.Source, vehsched.Options{Rule: rule, Threads: 1 + round%3, Seed: uint64(round), Effort: 100})
		var noCover *cover.NoCoverError
		if len(choices) == 0 && errors.As(err, &noCover) {
			continue
		}
		want := fewestVehicles(m, choices)
		method := []vehsched.Method{vehsched.Auto, vehsched.Sequential, vehsched.Auto, vehsched.Integrated}[round%4]
		checkStarvedSolve(t, round, m.Source, vehsched.Options{Rule: rule, Method: method, Threads: 1 + round%3}, want)
		if got := fleetOf(t, p, err); got != want || p.Status == plan.Feasible {
			t.Fatalf("round %d, rule %+v: %s with %d..%d, want %d\n%s", round, rule, p.Status, p.LowerBound, got, want, asJSON(m.Source))
		}
	}
}

func TestTimetableMatchesBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for round := range *rounds {
		m := tinyModel(rng)
		choices := allTurns(m, plan.Rule{})
		next := choices[rng.IntN(len(choices))]
		var circulations []plan.Circulation
		for _, cycle := range model.Cycles(next) {
			circulations = append(circulations, m.Circulation(cycle, 0))
		}
		want := fewestVehicles(m, [][]int{next})
		for _, timetabler := range []vehsched.Timetabler{vehsched.Learning, vehsched.MILP, vehsched.ModuloSimplex} {
			heuristic, effort := timetabler == vehsched.ModuloSimplex, 100
			if heuristic && round%10 > 0 {
				continue
			} else if heuristic {
				effort = 1
			}
			checkStarvedTimetable(t, round, m, circulations, vehsched.Options{Timetabler: timetabler, Threads: 1}, want)
			p, err := vehsched.Timetable(t.Context(), m.Source, circulations, vehsched.Options{Timetabler: timetabler, Effort: effort, Threads: 1})
			if got := fleetOf(t, p, err); got < want || got > want && !heuristic {
				t.Fatalf("round %d, %s, turns %v: %d vehicles, want %d\n%s", round, timetabler, next, got, want, asJSON(m.Source))
			}
		}
	}
}

// Lemma 11: LinToVeh is a lower bound on the integrated problem. Lemma 12: the
// sequential method is an upper bound. Corollary 13: where they meet, it is optimal.
func TestLemmas11And12BracketTheIntegratedOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for round := range *rounds / 2 {
		l := testplan.Random(rng, testplan.Shape{Lines: 2 + rng.IntN(3), Period: 20, TwoWay: true, MaxRun: 6})
		options := vehsched.Options{Rule: randomRule(rng), Effort: 100, Threads: 2}
		lower, err := vehsched.Circulations(t.Context(), l, options)
		if err != nil {
			t.Fatal(err)
		}
		best, err := vehsched.Solve(t.Context(), l, options)
		optimum := fleetOf(t, best, err)
		options.Method = vehsched.Sequential
		sequential, err := vehsched.Solve(t.Context(), l, options)
		upper := fleetOf(t, sequential, err)
		if lower.Vehicles > optimum || optimum > upper || best.Status == plan.Feasible || (sequential.Status == plan.Optimal) != (lower.Vehicles == upper) {
			t.Fatalf("round %d, rule %+v: LinToVeh %d, integrated %d (%s), sequential %d (%s)\n%s",
				round, options.Rule, lower.Vehicles, optimum, best.Status, upper, sequential.Status, asJSON(l))
		}
	}
}
