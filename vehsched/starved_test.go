package vehsched_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Each comparison with brute force is repeated with so little work that the searches
// stop at all sorts of places. They may then know less, but nothing false.

// starved returns the options with some amounts of work between 1 and about 100,000.
func starved(options vehsched.Options, round int) (all []vehsched.Options) {
	rng := rand.New(rand.NewPCG(uint64(round), 0))
	for _, most := range []int64{100, 3_000, 100_000} {
		all = append(all, vehsched.Starved(options, 1+rng.Int64N(most)))
	}
	return all
}

// claimsAreTrue reports whether a plan's status and bound agree with the optimum.
func claimsAreTrue(p *plan.Plan, optimum int) bool {
	switch p.Status {
	case plan.Infeasible:
		return optimum == noPlan
	case plan.Unknown:
		return p.LowerBound <= optimum
	}
	return p.LowerBound <= optimum && optimum <= p.Vehicles && (p.Status == plan.Optimal) == (p.LowerBound == p.Vehicles)
}

func checkStarvedSolve(t *testing.T, round int, l *lineplan.LinePlan, options vehsched.Options, optimum int) {
	t.Helper()
	for _, own := range starved(options, round) {
		p, err := vehsched.Solve(t.Context(), l, own)
		if optimum == noPlan && errors.As(err, new(*cover.NoCoverError)) {
			continue
		}
		if err != nil {
			t.Fatalf("round %d, starved %s: %v", round, options.Method, err)
		}
		if !claimsAreTrue(p, optimum) {
			t.Fatalf("round %d, starved %s: %s with %d..%d, and the optimum is %d\n%s", round, options.Method, p.Status, p.LowerBound, p.Vehicles, optimum, asJSON(l))
		}
	}
}

// checkStarvedTimetable is given the optimum of the circulations.
func checkStarvedTimetable(t *testing.T, round int, m *model.Model, circulations []plan.Circulation, options vehsched.Options, optimum int) {
	t.Helper()
	for _, own := range starved(options, round) {
		p, err := vehsched.Timetable(t.Context(), m.Source, circulations, own)
		if err != nil && (optimum == noPlan || strings.Contains(err.Error(), "cannot express")) {
			continue
		}
		if err != nil {
			t.Fatalf("round %d, starved %s: %v", round, options.Timetabler, err)
		}
		if !claimsAreTrue(p, optimum) {
			t.Fatalf("round %d, starved %s: %s with %d..%d, and the optimum is %d\n%s", round, options.Timetabler, p.Status, p.LowerBound, p.Vehicles, optimum, asJSON(m.Source))
		}
	}
}

func checkStarvedCirculations(t *testing.T, round int, l *lineplan.LinePlan, options vehsched.Options, optimum int) {
	t.Helper()
	for _, own := range starved(options, round) {
		c, err := vehsched.Circulations(t.Context(), l, own)
		if err != nil && optimum == noPlan {
			continue
		}
		if err != nil || !claimsAreTrue(&plan.Plan{Status: c.Status, Vehicles: c.Vehicles, LowerBound: c.LowerBound}, optimum) {
			t.Fatalf("round %d, starved: %+v, %v, and the optimum is %d\n%s", round, c, err, optimum, asJSON(l))
		}
	}
}

// checkStarvedSavings is given, by fleet, the least distance of a plan.
func checkStarvedSavings(t *testing.T, round int, c nearCase, nearest map[int]model.Distance) {
	t.Helper()
	for _, own := range starved(c.options, round) {
		got, err := vehsched.Savings(t.Context(), c.Source, own, nil)
		if err != nil {
			t.Fatalf("round %d, starved: %v", round, err)
		}
		for vehicles, d := range nearest {
			if vehicles < got.LowerBound || got.Conflict != nil {
				t.Fatalf("round %d, starved: the bound is %d, the conflict %v, and %d vehicles do", round, got.LowerBound, got.Conflict, vehicles)
			}
			for _, step := range got.Steps {
				if step.Proven && vehicles <= step.Vehicles && d.Changed < step.ChangedLines {
					t.Fatalf("round %d, starved: %+v is called proven, and %d lines reach %d", round, step, d.Changed, vehicles)
				}
			}
		}
	}
}
