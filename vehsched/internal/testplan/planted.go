package testplan

import (
	"math/rand/v2"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Planted returns a random line plan with about so many requirements of the given
// kinds, and a valid schedule that only just meets them.
func Planted(rng *rand.Rand, shape Shape, requirements int, kinds []model.Kind) (*model.Model, *model.Schedule) {
	for {
		m := model.New(Random(rng, shape))
		known := Schedule(rng, m)
		drawn := make([]model.Kind, requirements)
		for i := range drawn {
			if drawn[i] = kinds[rng.IntN(len(kinds))]; drawn[i] == model.Symmetry {
				Require(rng, m, known, model.Symmetry)
			}
		}
		if rng.IntN(2) == 0 {
			hasten(m, known)
		}
		for _, kind := range drawn {
			if kind != model.Symmetry {
				Require(rng, m, known, kind)
			}
		}
		if len(plan.Verify(m.Source, m.Plan(known, plan.Rule{}, 0))) == 0 {
			return model.New(m.Source), known
		}
	}
}

// hasten swaps turns while that saves a vehicle.
func hasten(m *model.Model, s *model.Schedule) {
	for again := true; again; {
		again = false
		for a := range s.Next {
			for b := range a {
				before := m.Wait(s.Times, a, s.Next[a]) + m.Wait(s.Times, b, s.Next[b])
				if m.RouteOf(a).To == m.RouteOf(b).To && m.Wait(s.Times, a, s.Next[b])+m.Wait(s.Times, b, s.Next[a]) < before {
					s.Next[a], s.Next[b], again = s.Next[b], s.Next[a], true
				}
			}
		}
	}
}
