package anneal

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/passenger"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func TestRunningTotalsMatchAFreshCountAfterAnyMoves(t *testing.T) {
	rng, valid := rand.New(rand.NewPCG(2, 2)), 0
	for round := range 150 {
		e := mixedExample(rng)
		net := network.NewDetailed(e.m)
		s := New(net, e.rule, uint64(round))
		goal := &travel{Search: s, pool: passenger.NewPool(net, passenger.NewDemand(e.m))}
		c := &cooler{Search: s, goal: goal, vehicles: e.m.Vehicles(e.start) + round%3 - 1}
		c.begin(t.Context(), roundFrom(net, e.start))
		s.temperature, s.mix.reshape = c.typical/10, 0.4
		for range 8 {
			for range 40 {
				s.step()
			}
			checkTotals(t, round, s)
			if len(s.broken) == 0 {
				valid++
				e.check(t, round, s.Schedule(), c.vehicles)
			}
			exact := passenger.TravelTime(e.m, s.Schedule().Times).Total
			if goal.cost() < exact || !goal.refresh(t.Context()) || goal.cost() != exact {
				t.Fatalf("round %d: the pool has %v, and the travel time is %v", round, goal.cost(), exact)
			}
		}
	}
	if valid < 200 {
		t.Errorf("only %d timetables were valid", valid)
	}
}

func roundFrom(net *network.Network, s *model.Schedule) round {
	return round{from: &solution{nodes: net.NodeTimes(s.Times), next: s.Next}, style: style{heat: 0.1}}
}

func checkTotals(t *testing.T, round int, s *Search) {
	t.Helper()
	nodes := s.nodes()
	if !slices.Equal(nodes, s.net.NodeTimes(s.net.Times(nodes))) {
		t.Fatalf("round %d: a run or dwell is out of bounds", round)
	}
	for i := range s.windows {
		s.measure(&s.windows[i])
	}
	if s.today != nil {
		kept := s.today.apart
		if s.today.recount(); kept != s.today.apart {
			t.Fatalf("round %d: the distance is kept as %v, and is %v", round, kept, s.today.apart)
		}
	}
	for id, f := range s.all {
		if f.kind == standFault && s.fleet.ignores(s.fleet.stands[f.index].terminal) {
			continue
		}
		if want := s.excess(int32(id)); f.excess != want {
			t.Fatalf("round %d: constraint %d of kind %d is kept as broken by %d, and is by %d", round, id, f.kind, f.excess, want)
		}
	}
	if holds := s.excessOf[windowFault]+s.excessOf[choiceFault]+s.excessOf[changedFault] == 0; holds != s.net.TimesHold(nodes) {
		t.Fatalf("round %d: the search and the network disagree; the search says %v", round, holds)
	}
}

func TestASymmetricLineMovesAsAPairAndNoMoveLeavesTheLimitOnShifts(t *testing.T) {
	rng, moved := rand.New(rand.NewPCG(7, 7)), 0
	for round := range 60 {
		e := randomExample(rng)
		l := e.m.Source
		for i := range l.Lines {
			if l.Lines[i].Symmetry = new(0.5); l.Validate() != nil || len(e.faults(e.start)) > 0 || l.Lines[i].Frequency > 1 {
				l.Lines[i].Symmetry = nil
			}
		}
		e.near = plan.Near{MaxShift: new(2)}
		e.m = model.New(l).Near(e.start.Times, e.near)
		s := New(network.New(e.m), e.rule, uint64(round))
		s.Load(e.start)
		s.prepareRepair()
		s.temperature = 1e9 // the faults hold nothing back
		for range 100 {
			s.step()
			for _, id := range s.broken {
				if w := &s.windows[min(int(id), len(s.windows)-1)]; s.all[id].kind == windowFault && w.sign < 0 || e.tooFar(s.Schedule()) {
					t.Fatalf("round %d: a move broke a symmetry or the limit", round)
				}
			}
		}
		if e.m.Requires(model.Symmetry) && s.today.apart.changed > 0 {
			moved++
		}
	}
	if moved < 5 {
		t.Errorf("only %d timetables with symmetry moved", moved)
	}
}
