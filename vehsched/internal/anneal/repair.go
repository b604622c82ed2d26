package anneal

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/network"
)

// Costs are in ticks of excess at weight 1.
const (
	repairTemperature = 0.15
	// The weights rise every reweighEvery moves, and their surplus fades a little every fadeEvery.
	reweighEvery = 200
	fadeEvery    = 8 * reweighEvery
	retention    = 0.985
)

// repair is the state of the search for a timetable that breaks nothing.
type repair struct {
	ready bool    // the search is set up for it
	rise  float64 // of a broken constraint's weight
	steps int64
}

// prepareRepair draws the settings whose best values differ between line plans.
func (s *Search) prepareRepair() {
	draw := func(values ...float64) float64 { return values[s.rng.IntN(len(values))] }
	s.repair.ready, s.repair.rise = true, draw(0.15, 0.3, 0.6)
	s.temperature, s.objectives, s.links = repairTemperature*float64(s.tick), []objective{&s.fleet}, nil
	s.fleet.price = s.repair.rise * draw(4, 8, 8)
	s.mix = mix{mend: 0.2, focus: 0.6, reshape: 0.2, reorder: 0.3, rotate: 0.03, reach: 3, boldness: float64(s.tick)}
	// On crowded tracks it is mostly a new order of a vehicle's trips that leads on, but few fit mixed frequencies.
	if slices.ContainsFunc(s.net.Chains, func(c network.Chain) bool { return c.Trips != s.net.Chains[0].Trips }) {
		s.mix.mend, s.mix.reshape, s.mix.reorder, s.mix.rotate, s.mix.reach = 0.3, 0.3, 0.12, 0.02, 2+s.rng.IntN(2)
	}
	if s.fleet.judge != nil {
		s.mix.reorder, s.mix.reach = 0.25, 3
	}
	if len(s.net.Model.Requirements) > 0 {
		s.repair.rise, s.fleet.price = 2*s.repair.rise, draw(0.2, 1, 4)
		s.mix.reshape, s.mix.reorder, s.mix.carry, s.mix.reach = 0.3, 0.1, 0.5, 4
	}
	if s.today != nil {
		s.mix.reorder, s.mix.rotate = 0.03, 0.01
	}
	s.setPrices(1)
}

// Repair searches for some work, and reports whether nothing is broken any more.
func (s *Search) Repair(ctx context.Context, work int64) bool {
	const pollEvery = 100_000
	if !s.repair.ready {
		s.prepareRepair()
	}
	for end, poll := s.work+work, s.work; len(s.broken) > 0 && s.work < end; s.repair.steps++ {
		if s.work >= poll {
			if poll = s.work + pollEvery; ctx.Err() != nil {
				break
			}
		}
		if s.repair.steps%reweighEvery == 0 {
			s.reweigh()
		}
		s.step()
	}
	return len(s.broken) == 0
}

// reweigh makes the constraints that stay broken count for more, which drives
// the search out of a local minimum, and lets old weights fade.
func (s *Search) reweigh() {
	for _, id := range s.broken {
		s.all[id].weight += s.repair.rise
	}
	if s.repair.steps%fadeEvery == 0 {
		for i := range s.all {
			s.all[i].weight = 1 + (s.all[i].weight-1)*retention
		}
		s.work += int64(len(s.all) / 8)
	}
}
