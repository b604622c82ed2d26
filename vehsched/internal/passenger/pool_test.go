package passenger

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// busyModel has enough flows for several tiers.
func busyModel(rng *rand.Rand) *model.Model {
	l := testplan.Random(rng, testplan.Shape{Lines: 24, Stops: 36, MaxLegs: 6, MaxFrequency: 3, Period: 20, NoHeadways: true, TwoWay: true})
	l.Demand = &lineplan.Demand{MinTransfer: 2, ChangePenalty: 1}
	stops := model.New(l).Stops
	for _, from := range stops {
		for _, to := range stops {
			l.Demand.Flows = append(l.Demand.Flows, lineplan.Flow{Origin: from.ID, Destination: to.ID, Passengers: float64(1 + rng.IntN(50))})
		}
	}
	return model.New(l)
}

func TestThePoolIsNeverBelowTheTravelTimeAndExactOnPathsThatItKnows(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	m := busyModel(rng)
	net := network.NewDetailed(m)
	p, nodes := NewPool(net, NewDemand(m)), net.NodeTimes(testplan.Timetable(rng, m))
	if len(p.tiers) < 2 {
		t.Fatalf("only %d flows", len(p.places))
	}
	moveTo := func(to []int, allowed float64) float64 {
		p.Begin()
		for index, c := range net.Chains {
			p.Move(index, 0, to[c.First:c.Last+1], true)
		}
		return p.Rise(allowed)
	}
	for round := range 20 {
		p.Reroute(t.Context(), nodes)
		before, other := p.Total(), net.NodeTimes(testplan.Timetable(rng, m))
		if rise := moveTo(other, math.Inf(-1)); !math.IsInf(rise, 1) {
			t.Fatalf("round %d: a hopeless move was priced to the end", round)
		}
		p.TakeBack()
		if moveTo(other, math.Inf(1)); p.Total() < TravelTime(m, net.Times(other)).Total {
			t.Fatalf("round %d: the pool is below the travel time", round)
		}
		p.Reroute(t.Context(), other)
		if moveTo(nodes, math.Inf(1)); p.Total() != before {
			t.Fatalf("round %d: %v back at the first timetable, which has %v", round, p.Total(), before)
		}
		nodes = slices.Clone(other)
	}
}
