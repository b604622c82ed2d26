package milp

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/taktfleet/taktfleet/bnb"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// verified returns the vehicles of a result, after checking its schedule.
func verified(t *testing.T, m *model.Model, rule plan.Rule, result Result, err error) int {
	t.Helper()
	if err != nil || result.Schedule == nil {
		t.Fatalf("got %+v, error %v", result, err)
	}
	if faults := plan.Verify(m.Source, m.Plan(result.Schedule, rule, result.Bound)); len(faults) > 0 {
		t.Fatal(faults)
	}
	return m.Vehicles(result.Schedule)
}

func TestIntegratedModelBracketsTheSmallOptima(t *testing.T) {
	data, err := os.ReadFile(testplan.Testdata(t, "small-optima.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	proven := 0
	for line := range bytes.Lines(data) {
		var known struct {
			Vehicles int // zero if infeasible
			LinePlan json.RawMessage
		}
		if err := json.Unmarshal(line, &known); err != nil {
			t.Fatal(err)
		}
		l, err := lineplan.Read(bytes.NewReader(known.LinePlan))
		if err != nil {
			t.Fatal(err)
		}
		m := model.New(l)
		got, err := SolveIntegrated(t.Context(), m, plan.Rule{}, nil, Options{WorkLimit: 2e7})
		vehicles := 0
		if got.Schedule != nil || err != nil {
			vehicles = verified(t, m, plan.Rule{}, got, err)
		}
		if known.Vehicles > 0 && (got.Infeasible || got.Bound > known.Vehicles) {
			t.Errorf("%s: got %+v, but %d vehicles can do", l.Name, got, known.Vehicles)
		}
		if got.Infeasible || vehicles == known.Vehicles && got.Bound == vehicles {
			proven++
		}
		t.Logf("%s: %d..%d, infeasible %v; the optimum is %d", l.Name, got.Bound, vehicles, got.Infeasible, known.Vehicles)
	}
	if proven < 22 {
		t.Errorf("only %d optima were proven", proven)
	}
}

// LinToVeh chooses two triangles, which the headway costs a vehicle each. Three
// circulations of one line each lose nothing.
func TestExample8NeedsFourVehiclesInSequenceAndThreeIntegrated(t *testing.T) {
	m, rule := model.New(testplan.Case(t, "paper-example-8")), plan.Rule{MaxTrips: 3}
	chosen, err := cover.NewMaster(m, cover.Options{Rule: rule}).Solve(t.Context(), 0)
	if err != nil {
		t.Fatal(err)
	}
	sequential, err := SolveTimetable(t.Context(), m, cover.Tours(m, chosen.Circulations), nil, Options{})
	if got := verified(t, m, rule, sequential, err); got != 4 || sequential.Bound != 4 {
		t.Errorf("in sequence: %d..%d, want 4", sequential.Bound, got)
	}
	integrated, err := SolveIntegrated(t.Context(), m, rule, sequential.Schedule, Options{KnownBound: chosen.Bound})
	if got := verified(t, m, rule, integrated, err); got != 3 || integrated.Bound != 3 {
		t.Errorf("integrated: %d..%d, want 3", integrated.Bound, got)
	}
}

// A start is of use only if it is a solution of the model, at its own cost.
func TestEveryScheduleIsASolutionOfBothModels(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	rng := rand.New(rand.NewPCG(1, 0))
	for tried := 0; tried < 400; {
		m := model.New(testplan.Random(rng, testplan.Shape{Lines: 1 + rng.IntN(3), Period: 12 + rng.IntN(50), MaxFrequency: 3, MaxLegs: 3, MaxRun: 1 + rng.IntN(70)}))
		times := testplan.Timetable(rng, m)
		schedule := &model.Schedule{Times: times, Next: turns.Match(m, times)}
		rule := plan.Rule{MaxTrips: 4 * rng.IntN(2), MaxLines: rng.IntN(3), Linked: rng.IntN(2) == 0}
		if len(m.Trips) > 12 || len(plan.Verify(m.Source, m.Plan(schedule, rule, 0))) > 0 {
			continue
		}
		tried++
		integrated, err1 := integratedFormulation(t.Context(), m, rule)
		timetable, err2 := timetableFormulation(t.Context(), m, model.Cycles(schedule.Next))
		if err := errors.Join(err1, err2); err != nil {
			t.Fatal(err)
		}
		for _, f := range []*formulation{integrated, timetable} {
			kept, err := bnb.Solve(cancelled, &f.problem, bnb.Options{Start: f.values(schedule)})
			if err != nil || kept.Objective != float64(m.Vehicles(schedule)) {
				t.Fatalf("try %d, %s: the start counts as %v (error %v), not %d", tried, f.problem.Name, kept.Objective, err, m.Vehicles(schedule))
			}
			back, err := f.schedule(kept.X)
			if got := verified(t, m, rule, Result{Schedule: back}, err); got != m.Vehicles(schedule) {
				t.Fatalf("try %d, %s: %d vehicles came back as %d", tried, f.problem.Name, m.Vehicles(schedule), got)
			}
		}
	}
}

func TestHugeModelsGiveBackTheStart(t *testing.T) {
	m, rule := model.New(testplan.Case(t, "paper-example-10")), plan.Rule{MaxLines: 30}
	times := make(model.Times, len(m.Trips))
	for trip := range times {
		times[trip] = m.RouteOf(trip).Fastest(30 * (trip % 2))
	}
	start := &model.Schedule{Times: times, Next: turns.Match(m, times)}
	got, err := SolveIntegrated(t.Context(), m, rule, start, Options{KnownBound: 1})
	if want := (Result{Schedule: start, Bound: 1, TooLarge: true}); err != nil || got != want {
		t.Errorf("got %+v (error %v), want %+v", got, err, want)
	}
}
