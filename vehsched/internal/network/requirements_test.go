package network_test

import (
	"math/rand/v2"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// The schedules are a known one with a route or two moved, so that both answers are common.
func TestRequirementsHoldExactlyWhenTheVerifierAgrees(t *testing.T) {
	rng, answers := rand.New(rand.NewPCG(3, 3)), map[bool]int{}
	for round := range 1500 {
		shape := testplan.Shape{Lines: 2, Period: 4 + rng.IntN(9), MaxLegs: 3, MaxFrequency: 4, NoHeadways: true}
		m, known := testplan.Planted(rng, shape, 1+rng.IntN(3), testplan.Kinds)
		near := []plan.Near{{}, {}, {MaxShift: new(rng.IntN(3))}, {MaxChanged: new(1)}}[round%4]
		if near.Limited() {
			m = m.Near(known.Times, near)
		}
		n := network.New(m)
		for range 6 {
			s, other := known.Clone(), testplan.Schedule(rng, m)
			for range rng.IntN(3) {
				route := m.Routes[rng.IntN(len(m.Routes))]
				copy(s.Times[route.FirstTrip:route.FirstTrip+route.Frequency], other.Times[route.FirstTrip:])
			}
			if rng.IntN(4) == 0 {
				s.Next = other.Next
			}
			p := m.Plan(s, plan.Rule{}, 0)
			faults := append(plan.Verify(m.Source, p), plan.VerifyNear(m.Source, m.PlanTrips(known.Times), p, near)...)
			holds := n.Holds(&model.Schedule{Times: m.Trim(s.Times), Next: s.Next})
			if answers[holds]++; holds != (len(faults) == 0) {
				t.Fatalf("round %d: the network says %v, and the verifier %v", round, holds, faults)
			}
		}
	}
	if min(answers[true], answers[false]) < 1000 {
		t.Errorf("the answers were %v, so little was tested", answers)
	}
}
