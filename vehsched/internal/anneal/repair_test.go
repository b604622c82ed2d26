package anneal

import (
	"math/rand/v2"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// startFor gives each line a circulation of its own, which keeps any rule on lines.
func startFor(rng *rand.Rand, net *network.Network) *model.Schedule {
	m := net.Model
	var perLine []cover.Circulation
	for index, route := range m.Routes {
		for i := 0; i < route.Frequency && route.Opposite > index; i++ {
			perLine = append(perLine, cover.Circulation{Routes: []int{index, route.Opposite}})
		}
	}
	times := net.Times(net.Fastest(func(int) int { return rng.IntN(m.Period) }))
	return &model.Schedule{Times: times, Next: model.NextOf(cover.Tours(m, perLine), len(m.Trips))}
}

func TestASearchThatEndsHasAValidPlanOnItsFleet(t *testing.T) {
	rng, ended := rand.New(rand.NewPCG(1, 1)), 0
	for round := range 300 {
		m := model.New(testplan.Random(rng, testplan.Shape{Lines: 5, Stops: 7, Period: 60, MaxLegs: 3, MaxRun: 6, MaxFrequency: 3, TwoWay: true}))
		net, rule := network.New(m), plan.Rule{MaxLines: 2 * (round % 2), Linked: round%4 == 1}
		s := New(net, rule, uint64(round))
		s.Load(startFor(rng, net))
		fleet := m.Vehicles(s.Schedule()) - 1
		s.TakeVehicle([]int{m.Routes[0].From})
		if !s.Repair(t.Context(), 50_000) {
			fleet += s.GiveVehicles(2)
		}
		done := s.Repair(t.Context(), 200_000)
		checkTotals(t, round, s)
		if !done {
			continue
		}
		ended++
		p := m.Plan(s.Schedule(), rule, 0)
		if faults := plan.Verify(m.Source, p); len(faults) > 0 || p.Vehicles > fleet {
			t.Fatalf("round %d: %d vehicles for a fleet of %d, with faults %v", round, p.Vehicles, fleet, faults)
		}
	}
	if ended < 100 {
		t.Errorf("only %d searches ended", ended)
	}
}

func TestRepairFindsATimetableThatMeetsTheRequirements(t *testing.T) {
	rng, found := rand.New(rand.NewPCG(11, 11)), 0
	const rounds = 100
	for round := range rounds {
		e := randomExample(rng).withRequirements(rng)
		e.rule = plan.Rule{}
		s := New(network.New(e.m), e.rule, uint64(round))
		s.Load(&model.Schedule{Times: testplan.Timetable(rng, e.m)})
		if s.IgnoreFleet(); s.Repair(t.Context(), 500_000) {
			found++
			e.check(t, round, s.Schedule(), s.mostVehicles())
		}
	}
	if found < rounds*9/10 {
		t.Errorf("only %d of %d searches ended", found, rounds)
	}
}

// BenchmarkMove is the cost of a move of the search for a timetable.
func BenchmarkMove(b *testing.B) {
	net := network.New(model.New(lineplan.Example()))
	s := New(net, plan.Rule{}, 1)
	s.Load(startFor(rand.New(rand.NewPCG(1, 1)), net))
	s.Repair(b.Context(), 1_000_000)
	for b.Loop() {
		s.step()
	}
}
