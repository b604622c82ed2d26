package anneal

import (
	"math/rand/v2"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func TestFewerAndCloserKeepEveryLimit(t *testing.T) {
	rng, saved := rand.New(rand.NewPCG(8, 8)), 0
	for round := range 100 {
		e := randomExample(rng).withRequirements(rng).nearToday(rng)
		s := New(network.New(e.m), e.rule, uint64(round))
		fewer := s.Fewer(t.Context(), e.start, nil, 100_000)
		if fewer == nil {
			continue
		}
		saved++
		e.check(t, round, fewer, e.m.Vehicles(e.start)-1)
		closer := s.Closer(t.Context(), fewer, 100_000)
		e.check(t, round, closer, e.m.Vehicles(fewer))
		if before, after := distance(e.m, fewer.Times), distance(e.m, closer.Times); before.less(after) {
			t.Fatalf("round %d: the distance grew from %v to %v", round, before, after)
		}
	}
	if saved < 30 {
		t.Errorf("only %d searches saved a vehicle", saved)
	}
}

func distance(m *model.Model, times model.Times) apart {
	d, _ := m.Distance(times)
	return apart{d.Changed, d.Total}
}

func TestCloserFindsTheNearestTimetableOfSmallPlans(t *testing.T) {
	rng, compared := rand.New(rand.NewPCG(9, 9)), 0
	for round := range 12 {
		m, today := rigidModel(rng)
		m = m.Near(today, plan.Near{})
		s := New(network.New(m), plan.Rule{}, uint64(round))
		fewer := s.Fewer(t.Context(), matched(m, today), nil, 100_000)
		if fewer == nil {
			continue
		}
		compared++
		got := s.Closer(t.Context(), fewer, 1_000_000)
		want, vehicles := distance(m, fewer.Times), m.Vehicles(fewer)
		eachTimetable(m, today.Clone(), 0, func(times model.Times) {
			if d := distance(m, times); d.less(want) && m.Vehicles(matched(m, times)) <= vehicles {
				want = d
			}
		})
		if d := distance(m, got.Times); d != want {
			t.Errorf("round %d: distance %v, want %v", round, d, want)
		}
	}
	if compared < 6 {
		t.Errorf("only %d plans could save a vehicle", compared)
	}
}

func matched(m *model.Model, times model.Times) *model.Schedule {
	return &model.Schedule{Times: times, Next: turns.Match(m, times)}
}
