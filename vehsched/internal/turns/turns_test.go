package turns

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func randomTimetable(rng *rand.Rand, shape testplan.Shape) (*model.Model, model.Times) {
	shape.NoHeadways = true
	m := model.New(testplan.Random(rng, shape))
	return m, testplan.Timetable(rng, m)
}

// fewest tries all turns, and returns math.MaxInt if none keep the rule.
func fewest(m *model.Model, times model.Times, rule plan.Rule) int {
	least, next, used := math.MaxInt, make([]int, len(times)), make([]bool, len(times))
	var extend func(trip int)
	extend = func(trip int) {
		if trip == len(next) {
			if vehicles := m.Vehicles(&model.Schedule{Times: times, Next: next}); vehicles < least && keeps(m, next, rule) {
				least = vehicles
			}
			return
		}
		for after := range next {
			if !used[after] && m.RouteOf(after).From == m.RouteOf(trip).To {
				used[after], next[trip] = true, after
				extend(trip + 1)
				used[after] = false
			}
		}
	}
	extend(0)
	return least
}

func keeps(m *model.Model, next []int, rule plan.Rule) bool {
	return !slices.ContainsFunc(model.Cycles(next), func(cycle []int) bool { return !m.Obeys(rule, cycle) })
}

func verified(t *testing.T, m *model.Model, times model.Times, next []int, rule plan.Rule) int {
	t.Helper()
	p := m.Plan(&model.Schedule{Times: times, Next: next}, rule, 0)
	if faults := plan.Verify(m.Source, p); len(faults) > 0 {
		t.Fatal(faults)
	}
	return p.Vehicles
}

func TestMatchNeedsTheFewestVehiclesAndLeavesNoFreeCut(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 200 {
		m, times := randomTimetable(rng, testplan.Shape{Lines: 2 + i%2})
		next := Match(m, times)
		if got, want := verified(t, m, times, next, plan.Rule{}), fewest(m, times, plan.Rule{}); got != want {
			t.Fatalf("plan %d: %d vehicles, want %d", i, got, want)
		}
		c := newClock(m, times)
		for a := range next {
			for b := next[a]; b != a; b = next[b] {
				if m.RouteOf(a).To == m.RouteOf(b).To && c.swapCost(next, a, b) == 0 {
					t.Fatalf("plan %d: the circulation can be cut after trips %d and %d", i, a, b)
				}
			}
		}
	}
}

func TestMatchRuleKeepsTheRuleAndIsNearlyAlwaysBest(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	const plans = 200
	missed := 0
	for i := range plans {
		m, times := randomTimetable(rng, testplan.Shape{})
		rule := plan.Rule{MaxLines: rng.IntN(3), MaxTrips: 2 * rng.IntN(3), Linked: i%2 == 0}
		got := math.MaxInt
		if next, ok := MatchRule(m, times, rule); ok {
			got = verified(t, m, times, next, rule)
		}
		if got != fewest(m, times, rule) {
			missed++
		}
	}
	if missed > plans/50 {
		t.Errorf("missed the fewest vehicles on %d of %d plans", missed, plans)
	}
}

func TestUnbalancedTimetableHasNoTurns(t *testing.T) {
	m := model.New(&lineplan.LinePlan{Period: 10, Lines: []lineplan.Line{oneWay("A", "B", 3, 1)}})
	if next, ok := MatchRule(m, model.Times{{0, 3}}, plan.Rule{}); ok || next != nil {
		t.Errorf("got turns %v", next)
	}
}

func oneWay(from, to string, run, frequency int) lineplan.Line {
	return lineplan.Line{
		ID: from + to, OneWay: true, Frequency: frequency, Spacing: lineplan.Free,
		Forward: []lineplan.Call{{Stop: from}, {Stop: to, Run: &lineplan.Duration{Min: run, Max: run}}},
	}
}

// fewestCompleted tries every start for the trips from the given one on.
func fewestCompleted(m *model.Model, times model.Times, trip int) int {
	if trip == len(times) {
		return m.Vehicles(&model.Schedule{Times: times, Next: Match(m, times)})
	}
	least := math.MaxInt
	for start := range m.Period {
		times[trip] = m.RouteOf(trip).Fastest(start)
		least = min(least, fewestCompleted(m, times, trip+1))
	}
	return least
}

func TestCompleteIsExactForATreeOfEmptyRuns(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for i := range 40 {
		run := func() int { return 1 + rng.IntN(7) }
		m := model.New(&lineplan.LinePlan{Period: 6, Defaults: lineplan.Defaults{Turnaround: i % 3}, Lines: []lineplan.Line{
			oneWay("C", "A", run(), 1), oneWay("D", "A", run(), 1), oneWay("B", "E", run(), 2), oneWay("E", "B", run(), 2),
			oneWay("A", "B", run(), 2), oneWay("B", "C", run(), 1), oneWay("B", "D", run(), 1),
		}})
		const firstEmpty = 6
		times := testplan.Timetable(rng, m)
		clear(times[firstEmpty:])
		completed := Complete(m, times)
		if times[firstEmpty] != nil || !slices.EqualFunc(times[:firstEmpty], completed[:firstEmpty], slices.Equal) {
			t.Fatal("given times were changed")
		}
		got := verified(t, m, completed, Match(m, completed), plan.Rule{})
		if want := fewestCompleted(m, times, firstEmpty); got != want {
			t.Fatalf("plan %d: %d vehicles, want %d", i, got, want)
		}
	}
}

func TestCompleteKeepsTheSpacingAndIsExactForOneEvenRoute(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for i := range 200 {
		m, times := randomTimetable(rng, testplan.Shape{MaxFrequency: 3})
		route := m.Routes[rng.IntN(len(m.Routes))]
		given := verified(t, m, times, Match(m, times), plan.Rule{})
		clear(times[route.FirstTrip : route.FirstTrip+route.Frequency])
		times = Complete(m, times)
		if got := verified(t, m, times, Match(m, times), plan.Rule{}); route.Even && got > given {
			t.Fatalf("plan %d: %d vehicles, where other times need %d", i, got, given)
		}
	}
}

// No assignment is solved for so many trips, and few of them can be moved.
func TestCompleteSendsThousandsOfVehiclesStraightBack(t *testing.T) {
	const trips = 3 * maxAssignment
	m := model.New(&lineplan.LinePlan{Period: 86_400, Lines: []lineplan.Line{oneWay("A", "B", 1000, trips), oneWay("B", "A", 700, trips)}})
	times := make(model.Times, 2*trips)
	for trip := range trips {
		times[trip] = m.Routes[0].Fastest(trip * m.Period / trips)
	}
	times = Complete(m, times)
	if got, want := m.Vehicles(&model.Schedule{Times: times, Next: Match(m, times)}), model.CeilDiv(1700*trips, m.Period); got != want {
		t.Errorf("%d vehicles, want %d", got, want)
	}
}
