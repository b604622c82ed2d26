package anneal

import (
	"context"
	"math"
)

// Costs are in ticks of excess at weight 1.
const (
	repairTemperature = 0.25
	// shortagePrice is that of a tick by which a vehicle is late. At the price of a
	// headway, the search would spend the turns' spare time and never win it back.
	shortagePrice = 3
	// The weights rise every reweighEvery moves, and their surplus fades a little every fadeEvery.
	reweighEvery = 200
	fadeEvery    = 8 * reweighEvery
	retention    = 0.985
)

// repair is the state of the search for a timetable that breaks nothing.
type repair struct {
	ready   bool    // the search is set up for it
	rise    float64 // of a broken constraint's weight
	steps   int64
	closest int // the least total excess so far
}

// prepareRepair draws the settings whose best values differ between line plans.
func (s *Search) prepareRepair() {
	draw := func(values ...float64) float64 { return values[s.rng.IntN(len(values))] }
	s.repair.ready, s.repair.rise, s.repair.closest = true, draw(0.2, 0.3, 0.4), math.MaxInt
	s.temperature, s.objectives, s.links = repairTemperature*float64(s.tick), []objective{&s.stretch}, nil
	s.stretch.price = 2 * s.repair.rise
	s.mix = mix{mend: 0.2, focus: 0.75, reshape: 0.35, reorder: 0.12, rotate: 0.01, reach: 3, boldness: float64(s.tick) / 2}
	if s.fleet.judge != nil {
		s.mix.reorder = 0.25
	}
	if len(s.net.Model.Requirements) > 0 {
		s.repair.rise, s.stretch.price = draw(0.3, 0.6, 1.2), draw(0.2, 1, 4)
		s.mix.reshape, s.mix.reorder, s.mix.carry, s.mix.reach = 0.3, 0.1, 0.5, 4
	}
	if s.today != nil {
		s.mix.reorder = 0.03
	}
	s.setPrices(1)
	s.prices[standFault] = shortagePrice
	s.stretch.followWeights()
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

// Lacking returns the time, in ticks, that the broken constraints lack in all.
func (s *Search) Lacking() float64 {
	return float64(s.totalExcess()) / float64(s.tick)
}

// Closest returns the least time, in ticks, that the broken constraints have lacked in all since the last Load.
func (s *Search) Closest() float64 {
	return float64(min(s.repair.closest, s.totalExcess())) / float64(s.tick)
}

// reweigh makes the constraints that stay broken count for more, which drives
// the search out of a local minimum, and lets old weights fade.
func (s *Search) reweigh() {
	for _, id := range s.broken {
		s.all[id].weight += s.repair.rise
	}
	s.repair.closest = min(s.repair.closest, s.totalExcess())
	if s.repair.steps%fadeEvery == 0 {
		for i := range s.all {
			s.all[i].weight = 1 + (s.all[i].weight-1)*retention
		}
		s.stretch.followWeights()
		s.work += int64(len(s.all) / 8)
	}
}
