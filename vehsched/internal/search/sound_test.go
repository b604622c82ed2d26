package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// unaided runs one task and forgets every plan that it finds, so that no good plan ends it before it goes wrong.
func unaided(t *testing.T, p *problem, own task, poor *model.Schedule, turns int) Result {
	t.Helper()
	b := newBoard(p)
	for range turns {
		const many = 1000
		b.Schedule, b.Vehicles, b.used = poor, many, slices.Repeat([]int{many}, len(p.components))
		if own.Share(b) == 0 || b.Infeasible {
			break
		}
		own.Run(t.Context(), b, firstRound/4)
	}
	return b.Result
}

// Which repetitions a circulation takes matters here, so a trial that has not tried them all proves nothing by failing.
func TestOnlyExhaustiveTrialsRaiseTheBound(t *testing.T) {
	check := func(l *lineplan.LinePlan, rule plan.Rule, known int) {
		p := newProblem(model.New(l), rule)
		for seed := range uint64(4) {
			loop := newCoverLoop(p, Options{Seed: seed}, Options{}.hint(p.net, nil))
			if r := unaided(t, p, loop, nil, 10); r.Bound > known || r.Infeasible {
				t.Errorf("seed %d: the bound is %d, and %d vehicles do", seed, r.Bound, known)
			}
		}
	}
	// Three trips do not divide the period.
	check(testplan.Case(t, "guard-exhaustive-cut"), plan.Rule{MaxTrips: 4}, 3)
	// Each forward trip makes a round of one period with the backward trip that leaves as it arrives.
	for _, back := range []string{"1/backward/1", "1/backward/2"} {
		check(&lineplan.LinePlan{
			Period:      10,
			Lines:       []lineplan.Line{{ID: "1", Frequency: 2, Forward: []lineplan.Call{{Stop: "A"}, {Stop: "B", Run: &lineplan.Duration{Min: 4, Max: 4}}}}},
			Connections: []lineplan.Connection{{Stop: "B", From: "1/forward/1", To: back}},
		}, plan.Rule{MaxTrips: 2}, 2)
	}
	// The same with free spacing, where a trial keeps each named trip in its place.
	for _, back := range [][2]int{{4, 9}, {9, 4}} {
		leaves := func(trip, stop string, time int) lineplan.FixedTime {
			return lineplan.FixedTime{Trips: trip, Stop: stop, Departure: &lineplan.Duration{Min: time, Max: time}}
		}
		check(&lineplan.LinePlan{
			Period: 10,
			Lines: []lineplan.Line{{
				ID: "1", Frequency: 2, Spacing: lineplan.Free,
				Forward: []lineplan.Call{{Stop: "A"}, {Stop: "B", Run: &lineplan.Duration{Min: 4, Max: 4}}},
			}},
			FixedTimes: []lineplan.FixedTime{
				leaves("1/forward/1", "A", 0), leaves("1/forward/2", "A", 5), leaves("1/backward/1", "B", back[0]), leaves("1/backward/2", "B", back[1]),
			},
		}, plan.Rule{MaxTrips: 2}, 2)
	}
}

// With a condition on turns no trial is exhaustive, so even a failure that is certain may only steer.
func TestACutOfATrialThatIsNotExhaustiveOnlySteers(t *testing.T) {
	l := &lineplan.LinePlan{
		Period: 10, Stops: []lineplan.Stop{{ID: "A", MaxTurn: new(5)}},
		Lines: []lineplan.Line{{ID: "1", Forward: []lineplan.Call{{Stop: "A"}, {Stop: "B", Run: &lineplan.Duration{Min: 4, Max: 4}}}}},
	}
	p := newProblem(model.New(l), plan.Rule{MaxTrips: 2})
	loop, b := newCoverLoop(p, Options{}, Options{}.hint(p.net, nil)), newBoard(p)
	first, err := loop.master.Solve(t.Context(), 0)
	if err != nil {
		t.Fatal(err)
	}
	loop.adopt(t.Context(), b, first)
	loop.cut([]int{0}, true)
	if second, err := loop.master.Solve(t.Context(), 0); err != nil || second.Bound != 1 {
		t.Errorf("the bound is %d, and one vehicle does: %v", second.Bound, err)
	}
}

// A component's share of a cover is a bound only if the cover is the cheapest, and no cut has tied the components.
func TestOnlyAFirstOptimalCoverBoundsTheComponents(t *testing.T) {
	l := &lineplan.LinePlan{
		Period: 10, Lines: []lineplan.Line{{ID: "1", Forward: []lineplan.Call{{Stop: "A"}, {Stop: "B", Run: &lineplan.Duration{Min: 4, Max: 4}}}}},
	}
	p := newProblem(model.New(l), plan.Rule{MaxTrips: 2})
	for _, c := range []struct{ passes, bound, want int }{{0, 2, 2}, {0, 1, 1}, {1, 2, 1}} {
		loop, b := newCoverLoop(p, Options{}, Options{}.hint(p.net, nil)), newBoard(p)
		loop.passes = c.passes
		loop.adopt(t.Context(), b, cover.Result{Circulations: []cover.Circulation{{Routes: []int{0, 1}, Vehicles: 2}}, Vehicles: 2, Bound: c.bound})
		if b.bounds[0] != c.want {
			t.Errorf("%+v: the component's bound is %d", c, b.bounds[0])
		}
	}
}

// The fixed times leave a run, and then a dwell, no choice but a period less one above its least.
func TestADurationMayGrowToJustBelowAPeriod(t *testing.T) {
	wide := &lineplan.Duration{Min: 1, Max: 100}
	at := func(time int) *lineplan.Duration { return &lineplan.Duration{Min: time, Max: time} }
	l := &lineplan.LinePlan{
		Period: 10,
		Lines:  []lineplan.Line{{ID: "1", OneWay: true, Forward: []lineplan.Call{{Stop: "A"}, {Stop: "B", Run: wide, Dwell: wide}, {Stop: "A", Run: at(10)}}}},
		FixedTimes: []lineplan.FixedTime{
			{Trips: "1/forward", Stop: "A", Departure: at(0)}, {Trips: "1/forward", Stop: "B", Arrival: at(0)}, {Trips: "1/forward", Stop: "B", Departure: at(0)},
		},
	}
	if r, err := Run(t.Context(), model.New(l), Options{Threads: 1, WorkLimit: 100_000_000}); err != nil || r.Vehicles != 3 || r.Bound != 3 {
		t.Errorf("%d..%d, infeasible %v, %v; want 3", r.Bound, r.Vehicles, r.Infeasible, err)
	}
}

// Without overtaking, the run of 1 to 40 must take 17 or more to stay within a period of the run of 25.
func TestARunMayGrowByMoreThanAPeriod(t *testing.T) {
	r, err := Run(t.Context(), model.New(testplan.Case(t, "guard-longest-run")), Options{Threads: 1, WorkLimit: 100_000_000})
	if err != nil || r.Vehicles != 10 || r.Bound != 10 {
		t.Errorf("%d..%d, infeasible %v, %v; want 10", r.Bound, r.Vehicles, r.Infeasible, err)
	}
}

func TestNoTaskRulesOutAKnownSchedule(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for round := range 2 * *samples {
		shape := testplan.Shape{Lines: 2 + rng.IntN(2), Stops: 3, Period: 6 + 2*rng.IntN(4), MaxFrequency: 3, NoHeadways: round%3 > 0}
		m, known := testplan.Planted(rng, shape, rng.IntN(10), testplan.Kinds)
		rule := plan.Rule{}
		for _, cycle := range model.Cycles(known.Next) {
			rule.MaxTrips = max(rule.MaxTrips, len(cycle))
		}
		p := newProblem(m, rule)
		best, err := Run(t.Context(), m, Options{Rule: rule, Threads: 1, WorkLimit: 4 * firstRound, Starts: []*model.Schedule{known}})
		if err != nil {
			t.Fatal(err)
		}
		loop := newCoverLoop(p, Options{}, Options{}.hint(p.net, nil))
		stocks := newStockProver(p, 0, 0, Options{}.hint(p.net, nil))
		for i, r := range []Result{best, unaided(t, p, stocks, known, 6), unaided(t, p, loop, known, 6), unaided(t, p, newProver(p), known, 6)} {
			if r.Infeasible || r.Bound > best.Vehicles {
				t.Fatalf("round %d: task %d has the bound %d, infeasible %v, and %d vehicles do", round, i, r.Bound, r.Infeasible, best.Vehicles)
			}
		}
	}
}
