package passenger

import (
	"math/rand/v2"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func randomRule(rng *rand.Rand) plan.Rule {
	if rng.IntN(2) == 0 {
		return plan.Rule{}
	}
	return plan.Rule{MaxLines: rng.IntN(4), MaxTrips: 2 * rng.IntN(4), Linked: rng.IntN(2) == 0}
}

func TestRunningTotalsMatchAFreshCountAfterAnyMoves(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for i := range 100 {
		m, rule := randomModel(rng, false), randomRule(rng)
		times := testplan.Timetable(rng, m)
		next, ok := turns.MatchRule(m, times, rule)
		if !ok {
			continue
		}
		start := &model.Schedule{Times: times, Next: next}
		a := &annealer{state: newState(&problem{newLayout(m), newDemand(m), rule, m.Vehicles(start) - 1}, rng)}
		a.load(t.Context(), start)
		a.temperature, a.price = 50, prices{breach: 20, shortfall: 5, hopeless: 100}
		for range 10 {
			for range 50 {
				a.step()
			}
			checkTotals(t, a.state)
			a.pool.reroute(t.Context())
			if want := TravelTime(m, a.expand(a.table.time)).Total; a.pool.total != want {
				t.Fatalf("plan %d: the pool has %v after routing, want %v", i, a.pool.total, want)
			}
		}
	}
}

func checkTotals(t *testing.T, s *state) {
	t.Helper()
	schedule := s.schedule(s.solution())
	if schedule.Next == nil {
		schedule.Next = turns.Match(s.m, schedule.Times)
	}
	if got, want := s.fleet.vehicles(), s.m.Vehicles(schedule); got != want || (s.shortfall == 0) != (want <= s.limit) {
		t.Fatalf("%d vehicles and shortfall %d under limit %d, want %d vehicles", got, s.shortfall, s.limit, want)
	}
	faults := plan.Verify(s.m.Source, s.m.Plan(schedule, s.rule, 0))
	if (len(faults) > 0) != (s.headways.total > 0) {
		t.Fatalf("breach %d, faults %v", s.headways.total, faults)
	}
	for _, fault := range faults {
		if fault.Kind != plan.HeadwayFault {
			t.Fatal(fault)
		}
	}
	if exact := TravelTime(s.m, schedule.Times).Total; s.pool.total < exact {
		t.Fatalf("the pool has %v, below the true %v", s.pool.total, exact)
	}
}
