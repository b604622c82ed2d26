package pesp

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
)

var methods = []Method{Auto, ModuloSimplex, MILP}

func mustSolve(t *testing.T, n *Network, options Options) Result {
	t.Helper()
	result, err := Solve(t.Context(), n, options)
	if err != nil {
		t.Fatal(err)
	}
	if result.Status == Optimal || result.Status == Feasible {
		if err := Check(n, result.Times); err != nil {
			t.Fatal(err)
		}
		if slack := WeightedSlack(n, result.Times); slack != result.WeightedSlack || result.LowerBound > slack {
			t.Fatalf("the timetable has slack %g, but the result is %+v", slack, result)
		}
	}
	return result
}

// leastSlack tries every timetable. It is +Inf if none holds.
func leastSlack(n *Network) float64 {
	least, times := math.Inf(1), make([]int, n.Events)
	var try func(event int)
	try = func(event int) {
		if slices.ContainsFunc(n.Activities, func(a Activity) bool {
			return max(a.From, a.To) == event-1 && a.slackAt(times, n.Period) > a.Upper-a.Lower
		}) {
			return
		}
		if event == n.Events {
			least = min(least, WeightedSlack(n, times))
			return
		}
		for times[event] = range n.Period {
			try(event + 1)
		}
	}
	try(1)
	return least
}

// denseNetwork is small enough for brute force and too dense to reduce away.
func denseNetwork(rng *rand.Rand) *Network {
	n := &Network{Period: 2 + rng.IntN(6), Events: 3 + rng.IntN(4)}
	for range n.Events + rng.IntN(12) {
		from := rng.IntN(n.Events)
		a := Activity{From: from, To: (from + 1 + rng.IntN(n.Events-1)) % n.Events, Lower: rng.IntN(30) - 10, Weight: float64(rng.IntN(30)) / 10}
		a.Upper = a.Lower + max(rng.IntN(n.Period), rng.IntN(n.Period+1))
		n.Activities = append(n.Activities, a)
	}
	return n
}

// plantedNetwork has lines, headways and transfers around a hidden timetable.
// With noise zero, that timetable has no weighted slack.
func plantedNetwork(rng *rand.Rand, period, lines, noise int) *Network {
	const stops = 8
	n := &Network{Period: period, Events: lines * stops}
	hidden := make([]int, n.Events)
	for event := range hidden {
		hidden[event] = rng.IntN(period)
	}
	add := func(from, to, slack, span int, weight float64) {
		lower := hidden[to] - hidden[from] - slack
		n.Activities = append(n.Activities, Activity{from, to, lower, lower + span, weight})
	}
	for event := range n.Events {
		if event%stops > 0 {
			add(event-1, event, 0, 1+rng.IntN(period/10), 50)
		}
		add(event, rng.IntN(n.Events), rng.IntN(noise+1), period-1, float64(1+rng.IntN(9)))
		add(event, rng.IntN(n.Events), rng.IntN(period*9/10), period*9/10, 0)
	}
	return n
}

func only(n *Network, activities []int) *Network {
	part := &Network{Period: n.Period, Events: n.Events}
	for _, i := range activities {
		part.Activities = append(part.Activities, n.Activities[i])
	}
	return part
}

func checkConflictIsMinimal(t *testing.T, n *Network, conflict []int) {
	t.Helper()
	if !math.IsInf(leastSlack(only(n, conflict)), 1) {
		t.Fatalf("the conflict %v has a timetable in %+v", conflict, n)
	}
	for i := range conflict {
		if math.IsInf(leastSlack(only(n, slices.Delete(slices.Clone(conflict), i, i+1))), 1) {
			t.Fatalf("the conflict %v does not need %d in %+v", conflict, conflict[i], n)
		}
	}
}

func TestEveryMethodAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 600 {
		n := denseNetwork(rng)
		if round%4 == 0 {
			n, _ = cycleCase(round)
		}
		method, want := methods[round%len(methods)], leastSlack(n)
		got := mustSolve(t, n, Options{Method: method, Threads: 1 + round%2, Seed: uint64(round)})
		switch {
		case math.IsInf(want, 1) != (got.Status == Infeasible), got.Status == Unknown:
			t.Fatalf("round %d: %s, but the optimum is %g", round, got.Status, want)
		case got.Status == Infeasible:
			checkConflictIsMinimal(t, n, got.Conflict)
		case got.LowerBound > want+1e-6, got.Status != Optimal && method != ModuloSimplex:
			t.Fatalf("round %d: %s gave %+v, but the optimum is %g", round, method, got, want)
		}
	}
}

// The heuristic is nearly always optimal on what brute force can check, so this
// makes the exact solver find the optimum alone.
func TestUndercutReachesTheOptimumFromAnyTimetable(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for round := range 400 {
		n := denseNetwork(rng)
		s := newSearch(t.Context(), n, Options{})
		cost, got := s.reduced.Penalty, math.Inf(1)
		times, proved := newExactModel(n.Period, n.Events, s.scaled, nil).undercut(t.Context(), &cost, unlimited)
		if times != nil {
			got = WeightedSlack(n, times)
		}
		if want := leastSlack(n); !proved || math.Abs(got-want) > 1e-6 {
			t.Fatalf("round %d: got %g (proved: %t), want %g", round, got, proved, want)
		}
	}
}

func TestHiddenOptimumIsFoundAtAnyPeriod(t *testing.T) {
	for _, period := range []int{10, 60, 127, 600, 3600, 3607, 86400} {
		n := plantedNetwork(rand.New(rand.NewPCG(3, 3)), period, 5, 0)
		if got := mustSolve(t, n, Options{Effort: 50, Threads: 1}); got.Status != Optimal || got.WeightedSlack != 0 {
			t.Errorf("period %d: %s with slack %g, want none", period, got.Status, got.WeightedSlack)
		}
	}
}

func TestEqualEffortGivesEqualResults(t *testing.T) {
	for _, lines := range []int{6, 30} { // with and without the exact solver
		n := plantedNetwork(rand.New(rand.NewPCG(4, 4)), 60, lines, 30)
		for _, method := range methods {
			options := Options{Method: method, Effort: 1, Threads: 3, Seed: 7}
			if a, b := mustSolve(t, n, options), mustSolve(t, n, options); !reflect.DeepEqual(a, b) {
				t.Errorf("%s on %d lines gave %g, then %g", method, lines, a.WeightedSlack, b.WeightedSlack)
			}
		}
	}
}

func TestProgressImprovesAndAStartIsNeverLost(t *testing.T) {
	n := plantedNetwork(rand.New(rand.NewPCG(5, 5)), 60, 30, 30)
	last := math.Inf(1)
	first := mustSolve(t, n, Options{Effort: 2, Threads: 2, Progress: func(p Progress) {
		if p.WeightedSlack >= last {
			t.Errorf("progress went from %g to %g", last, p.WeightedSlack)
		}
		last = p.WeightedSlack
	}})
	if last != first.WeightedSlack {
		t.Errorf("the last progress was %g and the result %g", last, first.WeightedSlack)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, method := range methods {
		got, err := Solve(ctx, n, Options{Method: method, Start: first.Times})
		if err != nil || got.Status != Feasible || got.WeightedSlack > first.WeightedSlack {
			t.Errorf("%s, cancelled: %s with slack %g, error %v", method, got.Status, got.WeightedSlack, err)
		}
	}
	if got, _ := Solve(ctx, n, Options{}); got.Status != Unknown || got.Times != nil {
		t.Errorf("cancelled with no start: %s", got.Status)
	}
	if got := mustSolve(t, n, Options{Effort: 1, Threads: 1, Start: make([]int, n.Events)}); got.Status != Feasible {
		t.Errorf("a broken start gave %s", got.Status)
	}
}

func TestConflictIsFoundInsideALargeNetwork(t *testing.T) {
	n := plantedNetwork(rand.New(rand.NewPCG(6, 6)), 60, 40, 30)
	var want []int
	for a := range 4 { // four trains, 16 minutes apart, in one hour
		for b := range a {
			want = append(want, len(n.Activities))
			n.Activities = append(n.Activities, Activity{From: 80 * a, To: 80 * b, Lower: 16, Upper: 44})
		}
	}
	if got := mustSolve(t, n, Options{Threads: 1}); got.Status != Infeasible || !slices.Equal(got.Conflict, want) {
		t.Errorf("%s with the conflict %v, want %v", got.Status, got.Conflict, want)
	}
}

func TestBadOptionsAreErrors(t *testing.T) {
	for want, options := range map[string]Options{
		"unknown method":       {Method: "magic"},
		"must not be negative": {Threads: -1},
		"1 times for 2 events": {Start: []int{0}},
	} {
		if _, err := Solve(t.Context(), &Network{Period: 60, Events: 2}, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestAnEmptyNetworkIsSolved(t *testing.T) {
	if got := mustSolve(t, &Network{Period: 60}, Options{}); got.Status != Optimal {
		t.Errorf("got %s", got.Status)
	}
}
