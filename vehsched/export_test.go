package vehsched_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/taktfleet/taktfleet/bnb"
	"github.com/taktfleet/taktfleet/lp/mps"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover"
	"github.com/taktfleet/taktfleet/vehsched/internal/milp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func TestExportedModelsHaveTheOptimaOfExample8(t *testing.T) {
	l, options := testplan.Case(t, "paper-example-8"), vehsched.Options{Rule: plan.Rule{MaxTrips: 3}}
	for which, want := range map[vehsched.Model]float64{vehsched.CirculationsModel: 2, vehsched.TimetableModel: 4, vehsched.IntegratedModel: 3} {
		var file bytes.Buffer
		if err := vehsched.WriteModel(t.Context(), &file, l, which, options); err != nil {
			t.Fatal(err)
		}
		problem, err := mps.Read(&file)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := bnb.Solve(t.Context(), problem, bnb.Options{}); err != nil || got.Status != bnb.Optimal || got.Objective != want {
			t.Errorf("%s: got %v %v (error %v), want %v", which, got.Status, got.Objective, err, want)
		}
	}
	var file bytes.Buffer
	if err := vehsched.WriteModel(t.Context(), &file, l, "other", options); err == nil || file.Len() > 0 {
		t.Errorf("an unknown model gave %d bytes and the error %v", file.Len(), err)
	}
}

// provenFleet returns the vehicles of a verified, proven result, or noPlan.
func provenFleet(t *testing.T, m *model.Model, rule plan.Rule, result milp.Result, err error) int {
	t.Helper()
	var noCover *cover.NoCoverError
	if result.Infeasible || errors.As(err, &noCover) {
		return noPlan
	}
	if err != nil || result.Schedule == nil || m.Vehicles(result.Schedule) != result.Bound {
		t.Fatalf("got %+v, error %v\n%s", result, err, asJSON(m.Source))
	}
	if faults := plan.Verify(m.Source, m.Plan(result.Schedule, rule, result.Bound)); len(faults) > 0 {
		t.Fatalf("%v\n%s", faults, asJSON(m.Source))
	}
	return result.Bound
}

func TestPaperModelsMatchBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for round := range *rounds / 2 {
		m, rule := tinyModel(rng), randomRule(rng)
		result, err := milp.SolveIntegrated(t.Context(), m, rule, nil, milp.Options{})
		if got, want := provenFleet(t, m, rule, result, err), fewestVehicles(m, allTurns(m, rule)); got != want {
			t.Fatalf("round %d, rule %+v: %d vehicles, want %d\n%s", round, rule, got, want, asJSON(m.Source))
		}
		choices := allTurns(m, plan.Rule{})
		next := choices[rng.IntN(len(choices))]
		result, err = milp.SolveTimetable(t.Context(), m, model.Cycles(next), nil, milp.Options{})
		if got, want := provenFleet(t, m, plan.Rule{}, result, err), fewestVehicles(m, [][]int{next}); got != want {
			t.Fatalf("round %d, turns %v: %d vehicles, want %d\n%s", round, next, got, want, asJSON(m.Source))
		}
	}
}
