package anneal

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func TestTimeGetsDearOnlyWhereVehiclesAreShort(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	var m *model.Model
	for m == nil || len(tripgraph.Components(m)) < 2 {
		m = model.New(testplan.Random(rng, testplan.Shape{Lines: 4, Stops: 12, Period: 60, MaxLegs: 2, MaxRun: 9, MaxFrequency: 1, TwoWay: true, NoHeadways: true}))
	}
	net := network.New(m)
	s := New(net, plan.Rule{}, 1)
	s.Load(startFor(rng, net))
	// The first component loses more vehicles than the whole plan has.
	for range s.fleet.vehicles() {
		s.TakeVehicle([]int{m.Routes[0].From})
	}
	if s.Repair(t.Context(), 500_000) || s.Closest() == 0 {
		t.Fatal("the search mended a component without vehicles")
	}
	short := s.stretch.componentOf[0]
	if dearest := slices.Max(s.stretch.surcharges); dearest == 0 || s.stretch.surcharges[short] != dearest {
		t.Errorf("the surcharges are %v, and component %d is short", s.stretch.surcharges, short)
	}
}
