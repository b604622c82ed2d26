package vehsched_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func solve(t *testing.T, l *lineplan.LinePlan, options vehsched.Options) *plan.Plan {
	t.Helper()
	p, err := vehsched.Solve(t.Context(), l, options)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func parse(t *testing.T, text string) *lineplan.LinePlan {
	t.Helper()
	l, err := lineplan.Read(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestPaperExamples(t *testing.T) {
	for _, c := range []struct {
		name                   string
		rule                   plan.Rule
		cover, sequential, all int
	}{
		{"paper-theorem-6", plan.Rule{Linked: true, MaxLines: 4}, 3, 3, 3},
		{"paper-theorem-6", plan.Rule{MaxTrips: 8}, 2, 2, 2},
		{"paper-example-8", plan.Rule{MaxTrips: 2}, 3, 3, 3},
		{"paper-example-8", plan.Rule{MaxTrips: 3}, 2, 4, 3},
		{"paper-example-10", plan.Rule{}, 1, 16, 16},
	} {
		l := testplan.Case(t, c.name)
		if p := solve(t, l, vehsched.Options{Rule: c.rule, Method: vehsched.Sequential}); p.LowerBound != c.cover || p.Vehicles != c.sequential {
			t.Errorf("%s %+v, sequential: %d..%d, want %d..%d", c.name, c.rule, p.LowerBound, p.Vehicles, c.cover, c.sequential)
		}
		if p := solve(t, l, vehsched.Options{Rule: c.rule}); p.Status != plan.Optimal || p.Vehicles != c.all {
			t.Errorf("%s %+v: %d vehicles, %s; want %d, optimal", c.name, c.rule, p.Vehicles, p.Status, c.all)
		}
	}
}

func TestIntegratedMethodImprovesOnItsSequentialStart(t *testing.T) {
	p := solve(t, testplan.Case(t, "paper-example-8"), vehsched.Options{Rule: plan.Rule{MaxTrips: 3}, Method: vehsched.Integrated})
	if p.Status != plan.Optimal || p.Vehicles != 3 {
		t.Errorf("%d vehicles, %s; want 3, optimal", p.Vehicles, p.Status)
	}
}

func TestSmallOptimaAreProven(t *testing.T) {
	data, err := os.ReadFile(testplan.Testdata(t, "small-optima.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(data) {
		var known struct {
			Vehicles *int
			LinePlan json.RawMessage
		}
		if err := json.Unmarshal(line, &known); err != nil {
			t.Fatal(err)
		}
		l, want := parse(t, string(known.LinePlan)), noPlan
		if known.Vehicles != nil {
			want = *known.Vehicles
		}
		if p := solve(t, l, vehsched.Options{Effort: 100}); fleetOf(t, p, nil) != want || p.Status == plan.Feasible {
			t.Errorf("%s: %s with %d..%d, want %d", l.Name, p.Status, p.LowerBound, p.Vehicles, want)
		}
	}
}

func TestReferenceCasesAreProven(t *testing.T) {
	for _, c := range []struct {
		name     string
		rule     plan.Rule
		vehicles int
	}{
		{"toy", plan.Rule{Linked: true, MaxLines: 4}, 7},
		{"nl-intercity", plan.Rule{}, 67},
		{"nl-sprinter", plan.Rule{Linked: true, MaxLines: 4}, 113},
		{"regional", plan.Rule{}, 12}, // one above the Euler bound, as is erding
		{"erding", plan.Rule{}, 59},
		{"grid-detailed", plan.Rule{}, 51},
	} {
		if p := solve(t, testplan.Case(t, c.name), vehsched.Options{Rule: c.rule, Threads: 2, Effort: 200}); p.Status != plan.Optimal || p.Vehicles != c.vehicles {
			t.Errorf("%s: %d..%d, want %d", c.name, p.LowerBound, p.Vehicles, c.vehicles)
		}
	}
}

// busyPlan is too hard to prove with little effort.
func busyPlan() *lineplan.LinePlan {
	l := testplan.Random(rand.New(rand.NewPCG(7, 7)), testplan.Shape{
		Lines: 24, Stops: 14, Period: 120, MaxFrequency: 5, TwoWay: true, OneFleet: true, NoHeadways: true,
	})
	l.Defaults.Headway = 1
	return l
}

func TestEqualEffortGivesEqualPlans(t *testing.T) {
	for _, options := range []vehsched.Options{
		{Threads: 1},
		{Threads: 4, Seed: 9},
		{Threads: 3, Rule: plan.Rule{MaxLines: 3}},
		{Method: vehsched.Sequential, Rule: plan.Rule{MaxLines: 2}},
	} {
		options.Effort = 1
		first := solve(t, busyPlan(), options)
		if second := solve(t, busyPlan(), options); !first.Found() || !reflect.DeepEqual(first, second) {
			t.Errorf("%+v: the runs differ or found nothing (%s)", options, first.Status)
		}
	}
}

func TestCancellingReturnsTheBestPlanSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	first := 0
	p, err := vehsched.Solve(ctx, busyPlan(), vehsched.Options{Progress: func(p vehsched.Progress) {
		if first == 0 && p.Vehicles > 0 {
			first = p.Vehicles
			cancel()
		}
	}})
	if err != nil || !p.Found() || p.Vehicles > first {
		t.Fatalf("got %+v, %v; want a plan of at most %d vehicles", p, err, first)
	}
}

func TestSolveIsNeverWorseThanToday(t *testing.T) {
	l := busyPlan()
	today := solve(t, l, vehsched.Options{Effort: 1})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, method := range []vehsched.Method{vehsched.Auto, vehsched.Sequential, vehsched.Integrated} {
		p, err := vehsched.Solve(ctx, l, vehsched.Options{Today: today.Trips, Method: method})
		if err != nil || !p.Found() || p.TodayVehicles != today.Vehicles || p.Vehicles > today.Vehicles {
			t.Errorf("%s: got %+v, %v; today needs %d", method, p, err, today.Vehicles)
		}
	}
}

// Each line fits one vehicle with 20 minutes to spare; joined they would need two as well.
func TestPolishKeepsCirculationsShortAndTripsFast(t *testing.T) {
	l := parse(t, `{"period": 60, "defaults": {"dwell": [1, 9], "headway": 3}, "lines": [
		{"id": "1", "forward": [{"stop": "A"}, {"stop": "B", "run": [10, 20]}, {"stop": "C", "run": [9, 20]}]},
		{"id": "2", "forward": [{"stop": "A"}, {"stop": "B", "run": [10, 20]}, {"stop": "D", "run": [9, 20]}]}]}`)
	slow := solve(t, l, vehsched.Options{Method: vehsched.Sequential})
	p := solve(t, l, vehsched.Options{Start: slow})
	if len(slow.Circulations) != 1 || len(p.Circulations) != 2 || p.Vehicles != 2 {
		t.Errorf("%d circulations became %d, on %d vehicles; want 1, 2 and 2", len(slow.Circulations), len(p.Circulations), p.Vehicles)
	}
	for _, trip := range p.Trips {
		if took := *trip.Calls[2].Arrival - *trip.Calls[0].Departure; took != 20 {
			t.Errorf("trip %s takes %d minutes, want 20", trip.ID, took)
		}
	}
}

func TestInfeasibleLinePlansSayWhy(t *testing.T) {
	for name, c := range map[string]struct{ lines, want string }{
		"overloaded track": {
			`{"id": "1", "frequency": 21, "forward": [{"stop": "Asd"}, {"stop": "Ass", "run": 4}]}`,
			"track Asd–Ass: 21 trips at headway 3 need 63 of 60 minutes (line 1)",
		},
		"spacings that do not mesh": {
			`{"id": "1", "frequency": 4, "one_way": true, "forward": [{"stop": "A"}, {"stop": "B", "run": 4}, {"stop": "A", "run": 4}]},
			 {"id": "2", "frequency": 3, "forward": [{"stop": "C"}, {"stop": "A", "run": 4}, {"stop": "B", "run": 4}]}`,
			"lines 1, 2 cannot keep all of these within the bounds on runs and dwells:\ntrack A–B: headway 3",
		},
	} {
		bystander := `{"id": "9", "forward": [{"stop": "A"}, {"stop": "Z", "run": 4}]}`
		l := parse(t, `{"period": 60, "defaults": {"headway": 3}, "lines": [`+c.lines+`,`+bystander+`]}`)
		for _, method := range []vehsched.Method{vehsched.Auto, vehsched.Sequential, vehsched.Integrated} {
			p := solve(t, l, vehsched.Options{Method: method})
			if text := strings.Join(p.Conflict, "\n"); p.Status != plan.Infeasible || !strings.HasPrefix(text, c.want) || strings.Contains(text, "line 9") {
				t.Errorf("%s, %s: %s because\n%s", name, method, p.Status, text)
			}
		}
	}
}

func TestTimetableNamesWhatIsWrongWithTheCirculations(t *testing.T) {
	l := parse(t, `{"period": 60, "lines": [
		{"id": "1", "forward": [{"stop": "A"}, {"stop": "B", "run": 5}]},
		{"id": "2", "forward": [{"stop": "B"}, {"stop": "C", "run": 5}]}]}`)
	for trips, want := range map[string]string{
		"1/forward/1 1/backward/1":                          "trip 2/forward/1 is in no circulation",
		"1/forward/1 1/backwrd/1":                           `did you mean "1/backward/1"`,
		"1/forward/1 1/forward/1":                           "already in circulation 1",
		"1/forward/1 2/backward/1":                          "ends at B, and the next one, 2/backward/1, starts at C",
		"1/forward/1 2/forward/1 2/backward/1 1/backward/1": "does not keep the rule",
		"": "has no trips",
	} {
		_, err := vehsched.Timetable(t.Context(), l, []plan.Circulation{{Trips: strings.Fields(trips)}}, vehsched.Options{Rule: plan.Rule{MaxLines: 1}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", trips, err, want)
		}
	}
}

func TestBadOptionsAreErrors(t *testing.T) {
	for _, options := range []vehsched.Options{
		{Method: "best"}, {LP: "gurobi"}, {Timetabler: "sat"}, {Rule: plan.Rule{MaxLines: -1}}, {Effort: -1}, {Threads: -1},
		{TimeLimit: -1}, {SpareVehicles: -1}, {Today: []plan.Trip{{Line: "none"}}}, {Start: &plan.Plan{Status: plan.Feasible}},
	} {
		if _, err := vehsched.Solve(t.Context(), lineplan.Example(), options); err == nil {
			t.Errorf("%+v gave no error", options)
		}
	}
	if _, err := vehsched.Solve(t.Context(), nil, vehsched.Options{}); err == nil {
		t.Error("no line plan gave no error")
	}
}

func TestWholePeriodsOfWaitingAreNeitherSearchedNorKept(t *testing.T) {
	const text = `{"period": 10, "defaults": {"dwell": %s}, "lines": [
		{"id": "1", "forward": [{"stop": "A"}, {"stop": "B", "run": 2}, {"stop": "C", "run": 2}]}]}`
	today := solve(t, parse(t, fmt.Sprintf(text, "31")), vehsched.Options{})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p, err := vehsched.Solve(ctx, parse(t, fmt.Sprintf(text, "[1, 1000000]")), vehsched.Options{Today: today.Trips})
	if err != nil || p.TodayVehicles != 7 || p.Vehicles != 1 {
		t.Errorf("got %+v, %v; want 7 vehicles today and 1 now", p, err)
	}
}

func TestIntegratedMethodWarnsWhenItKeepsItsStart(t *testing.T) {
	warnings := 0
	p := solve(t, busyPlan(), vehsched.Options{
		Method: vehsched.Integrated, Rule: plan.Rule{MaxLines: 6}, Effort: 1, Warn: func(string) { warnings++ },
	})
	if !p.Found() || warnings != 1 {
		t.Errorf("status %s with %d warnings; want a plan and one warning", p.Status, warnings)
	}
}
