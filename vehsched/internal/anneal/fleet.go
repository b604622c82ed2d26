package anneal

import (
	"cmp"
	"math"
	"slices"
)

// TakeVehicle removes a vehicle from one of these terminals, where it is missed least.
func (s *Search) TakeVehicle(terminals []int) {
	var best *int
	var bestTerminal int32
	least := math.MaxInt
	consider := func(terminal int, count *int, missed int) {
		// The noise varies the attempts.
		if missed += s.rng.IntN(s.period/4 + 1); missed < least {
			best, bestTerminal, least = count, int32(terminal), missed
		}
	}
	for _, terminal := range terminals {
		at := &s.terminals[terminal]
		if s.judge == nil {
			at.stock--
			consider(terminal, &at.stock, s.shortage(at))
			at.stock++
			continue
		}
		for _, arrival := range at.Arrivals {
			consider(terminal, &s.trips[arrival].laps, s.period-s.wait(arrival))
		}
	}
	*best--
	id := s.terminalFault(bestTerminal)
	s.setExcess(id, s.excess(id))
}

// GiveVehicles adds a vehicle at each of the constraints that are broken worst,
// at most so many, and returns how many it added.
func (s *Search) GiveVehicles(most int) int {
	worst := slices.Clone(s.broken)
	penalty := func(id int32) float64 { return s.faults[id].weight * float64(s.faults[id].excess) }
	slices.SortStableFunc(worst, func(a, b int32) int { return cmp.Compare(penalty(b), penalty(a)) })
	worst = worst[:min(most, len(worst))]
	for _, id := range worst {
		if int(id) < len(s.windows) {
			// A headway is easier to keep if one of its trips has time to spare.
			id = s.terminalFault(s.chains[s.trips[s.tripAt(id)].chain].to)
		}
		if at := &s.terminals[int(id)-len(s.windows)]; s.judge == nil {
			at.stock++
		} else {
			s.trips[slices.MinFunc(at.Arrivals, func(a, b int) int { return s.wait(a) - s.wait(b) })].laps++
		}
		s.setExcess(id, s.excess(id))
	}
	return len(worst)
}

// IgnoreFleet leaves only the headways to be kept, until the next Load.
func (s *Search) IgnoreFleet() {
	for i := range s.terminals {
		s.terminals[i].stock = 1 << 30
	}
}
