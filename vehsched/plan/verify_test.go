package plan_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func TestVerifyNamesEachKindOfFault(t *testing.T) {
	type (
		L = *lineplan.LinePlan
		P = *plan.Plan
	)
	for _, c := range []struct {
		kind   plan.FaultKind
		want   string
		damage func(L, P)
	}{
		{plan.StructureFault, "line plan is not valid", func(l L, _ P) { l.Period = 0 }},
		{plan.StructureFault, "no trips", func(_ L, p P) { *p = plan.Plan{Status: plan.Unknown} }},
		{plan.StructureFault, "2/backward/1 is missing", func(_ L, p P) { p.Trips = p.Trips[:1] }},
		{plan.StructureFault, "two trips have the id", func(_ L, p P) { p.Trips[1].ID = p.Trips[0].ID }},
		{plan.StructureFault, `no line "9"`, func(_ L, p P) { p.Trips[0].Line = "9" }},
		{plan.StructureFault, "is repetition -1", func(_ L, p P) { p.Trips[0].Repetition = -1 }},
		{plan.StructureFault, "has 0 calls", func(_ L, p P) { p.Trips[0].Calls = nil }},
		{plan.StructureFault, `has stop "X"`, func(_ L, p P) { p.Trips[0].Calls[1].Stop = "X" }},
		{plan.StructureFault, "no arrival at D", func(_ L, p P) { p.Trips[0].Calls[1].Arrival = nil }},
		{plan.BoundsFault, "outside the period", func(_ L, p P) { *p.Trips[0].Calls[0].Departure = math.MinInt }},
		{plan.HeadwayFault, "meet on single track", func(l L, _ P) {
			l.Tracks = []lineplan.Track{{From: "D", To: "A", Single: true, Headway: new(8)}} // 7 are left at D
		}},
		{plan.CirculationFault, "in no circulation", func(_ L, p P) { p.Circulations = nil }},
		{plan.CirculationFault, "has no trips", func(_ L, p P) { p.Circulations[0].Trips = nil }},
		{plan.CirculationFault, "names trip X", func(_ L, p P) { p.Circulations[0].Trips[0] = "X" }},
		{plan.CirculationFault, "served already", func(_ L, p P) { p.Circulations = slices.Repeat(p.Circulations, 2) }},
		{plan.CirculationFault, "ends at D, but the next", func(_ L, p P) { p.Circulations[0].Trips = []string{"2/forward/1"} }},
		{plan.CirculationFault, "needs 2 vehicles", func(l L, _ P) { l.Lines[0].Turnaround = new(8) }},
		{plan.RuleFault, "has 2 trips", func(_ L, p P) { p.Rule.MaxTrips = 1 }},
		{plan.SummaryFault, "add up to 1", func(_ L, p P) { p.Vehicles = 2 }},
		{plan.SummaryFault, "does not fit", func(_ L, p P) { p.Status = plan.Feasible }},
	} {
		l, p := shuttle(t)
		c.damage(l, p)
		faults := plan.Verify(l, p)
		if !slices.ContainsFunc(faults, func(f plan.Fault) bool { return f.Kind == c.kind && strings.Contains(f.Message, c.want) }) {
			t.Errorf("got %q, want a %s fault with %q", faults, c.kind, c.want)
		}
	}
}

// randomPlan keeps the bounds of runs and dwells, and leaves all else to chance.
func randomPlan(rng *rand.Rand, l *lineplan.LinePlan) *plan.Plan {
	m := model.New(l)
	draw := func(d lineplan.Duration) int { return d.Min + rng.IntN(d.Max-d.Min+1) }
	schedule := &model.Schedule{Times: make(model.Times, len(m.Trips)), Next: make([]int, len(m.Trips))}
	free := rng.Perm(len(m.Trips))
	for trip := range m.Trips {
		route, now := m.RouteOf(trip), rng.IntN(m.Period)
		for _, leg := range route.Legs {
			arrival := now + draw(leg.Run)
			schedule.Times[trip], now = append(schedule.Times[trip], now, arrival), arrival+draw(leg.Dwell)
		}
		if route.Even && rng.IntN(10) > 0 {
			for event, first := range schedule.Times[route.FirstTrip] {
				schedule.Times[trip][event] = first + m.Offset(trip)
			}
		}
		next := slices.IndexFunc(free, func(other int) bool { return m.RouteOf(other).From == route.To || rng.IntN(200) == 0 })
		next = max(next, 0)
		schedule.Next[trip] = free[next]
		free = slices.Delete(free, next, next+1)
	}
	return m.Plan(schedule, plan.Rule{MaxLines: rng.IntN(5), MaxTrips: 4 * rng.IntN(4), Linked: rng.IntN(4) == 0}, 0)
}

// countFaults prints, for each pair on standard input, how many faults the outside checker
// finds in the timetable and in all.
const countFaults = `
import json, sys
sys.path.insert(0, sys.argv[1])
from check_plan import LinePlan, faults
counts = []
for line_plan, plan in json.load(sys.stdin):
    found = faults(LinePlan(line_plan), plan)
    counts.append([sum("circulation of" not in f and "does not start" not in f for f in found), len(found)])
print(json.dumps(counts))`

func TestVerifyAgreesWithTheOutsideChecker(t *testing.T) {
	tools := testplan.Shared(t, "tools")
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("needs python3")
	}
	rng := rand.New(rand.NewPCG(2, 2))
	var pairs []string
	var ours [][]plan.Fault
	for i := range 3000 {
		l := testplan.Random(rng, testplan.Shape{Lines: 1 + i%4, Period: 5 + i%23, MaxFrequency: 3, MaxLegs: 3})
		p := randomPlan(rng, l)
		var text strings.Builder
		if err := lineplan.Write(&text, l); err != nil {
			t.Fatal(err)
		}
		pairs, ours = append(pairs, "["+text.String()+","+written(t, p)+"]"), append(ours, plan.Verify(l, p))
	}
	checker := exec.CommandContext(t.Context(), "python3", "-B", "-c", countFaults, tools)
	checker.Stdin = strings.NewReader("[" + strings.Join(pairs, ",") + "]")
	out, err := checker.CombinedOutput()
	var theirs [][2]int
	if err != nil || json.Unmarshal(out, &theirs) != nil {
		t.Fatalf("%v: %s", err, out)
	}
	valid := 0
	for i, faults := range ours {
		inTimes := slices.DeleteFunc(slices.Clone(faults), func(f plan.Fault) bool { return !f.Kind.Timetable() })
		if len(inTimes) != theirs[i][0] || (len(faults) == 0) != (theirs[i][1] == 0) {
			t.Fatalf("the checker counts %v, and Verify says %q for\n%s", theirs[i], faults, pairs[i])
		}
		if len(faults) == 0 {
			valid++
		}
	}
	if valid < 100 {
		t.Errorf("only %d of the plans are valid", valid)
	}
}

func TestVerifyFindsTripsThatAreTooClose(t *testing.T) {
	for _, c := range []struct {
		track            lineplan.Track
		stopHeadway      int
		gap, run, faults int // of a second trip; the first departs at 50 and takes 20
	}{
		{lineplan.Track{Headway: new(3)}, 0, 3, 10, 0},
		{lineplan.Track{Headway: new(3)}, 0, 58, 10, 1},
		{lineplan.Track{}, 12, 11, 20, 1}, // across the end of the period
		{lineplan.Track{}, 12, 12, 20, 0},
		{lineplan.Track{Overtaking: new(false)}, 0, 0, 10, 0}, // the faster one counts as first
		{lineplan.Track{Overtaking: new(false)}, 0, 9, 10, 1},
		{lineplan.Track{Overtaking: new(false), Headway: new(2)}, 0, 11, 10, 1},
		{lineplan.Track{Overtaking: new(false), Headway: new(2)}, 0, 12, 10, 0},
		{lineplan.Track{Single: true, Headway: new(1)}, 0, 21, 38, 0},
		{lineplan.Track{Single: true, Headway: new(1)}, 0, 21, 39, 1},
		{lineplan.Track{Single: true}, 0, 5, 61, 2}, // it also meets itself
	} {
		c.track.From, c.track.To = "A", "B"
		l := &lineplan.LinePlan{
			Period: 60, Tracks: []lineplan.Track{c.track}, Stops: []lineplan.Stop{{ID: "A", Headway: c.stopHeadway}},
			Lines: []lineplan.Line{{
				ID: "1", Frequency: 2, Spacing: lineplan.Free, OneWay: true,
				Forward: []lineplan.Call{{Stop: "A"}, {Stop: "B", Run: &lineplan.Duration{Max: 99}}},
			}},
		}
		trips := model.New(l).PlanTrips(model.Times{{50, 70}, {50 + c.gap, 50 + c.gap + c.run}})
		faults := slices.DeleteFunc(plan.Verify(l, &plan.Plan{Trips: trips}), func(f plan.Fault) bool { return !f.Kind.Timetable() })
		if len(faults) != c.faults {
			t.Errorf("%+v: got %q", c, faults)
		}
	}
}

func BenchmarkVerifyNationalNetwork(b *testing.B) {
	l := testplan.Case(b, "nl-national")
	p := randomPlan(rand.New(rand.NewPCG(1, 1)), l)
	for b.Loop() {
		plan.Verify(l, p)
	}
}
