package timetable

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// bestOfMany returns the schedule with the fewest vehicles among some at random offsets.
func bestOfMany(random *rand.Rand, net *network.Network) (best *model.Schedule) {
	for range 60 {
		times := net.Times(net.Fastest(func(int) int { return random.IntN(net.Model.Period) }))
		s := &model.Schedule{Times: times, Next: turns.Match(net.Model, times)}
		if best == nil || net.Model.Vehicles(s) < net.Model.Vehicles(best) {
			best = s
		}
	}
	return best
}

// A trial that calls itself exhaustive is given only the routes of some circulations
// that are known to work, and must find an order and repetitions for them.
func TestAnExhaustiveTrialFindsCirculationsThatAreKnownToWork(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 7))
	for round := range 400 {
		m := model.New(testplan.Random(random, testplan.Shape{Stops: 2 + round%2, Period: 7 + random.IntN(6), MaxFrequency: 4, NoHeadways: true}))
		net := network.New(m)
		known := bestOfMany(random, net)
		var circulations []cover.Circulation
		var vehicles []int
		for _, cycle := range model.Cycles(known.Next) {
			var routes []int
			for _, trip := range slices.Sorted(slices.Values(cycle)) {
				routes = append(routes, m.Trips[trip].Route)
			}
			circulations, vehicles = append(circulations, cover.Circulation{Routes: routes}), append(vehicles, m.CycleVehicles(known.Times, cycle))
		}
		trial := New(net).Cycles(t.Context(), cover.Tours(m, circulations), true, make([]int, net.Nodes))
		for cycle := range circulations {
			if !trial.Exhaustive(cycle) {
				t.Fatalf("round %d: the trial of cycle %d is not exhaustive", round, cycle)
			}
		}
		switch _, status := trial.Try(t.Context(), 200_000, vehicles); status {
		case exact.Infeasible:
			t.Fatalf("round %d: %v are refuted on %v vehicles", round, circulations, vehicles)
		case exact.Feasible:
			s := trial.Schedule()
			if faults := plan.Verify(m.Source, m.Plan(s, plan.Rule{}, 0)); len(faults) > 0 || m.Vehicles(s) > m.Vehicles(known) {
				t.Fatalf("round %d: %d vehicles for %d, faults %v", round, m.Vehicles(s), m.Vehicles(known), faults)
			}
		}
	}
}
