package anneal

import "context"

// Run searches for some work, and reports whether nothing is broken any more.
func (s *Search) Run(ctx context.Context, work int64) bool {
	for end := s.work + work; len(s.broken) > 0 && s.work < end; s.steps++ {
		if s.steps%interval == 0 {
			if ctx.Err() != nil {
				break
			}
			s.reweigh()
		}
		s.beginMove()
		if id := s.broken[s.rng.IntN(len(s.broken))]; int(id) < len(s.windows) && s.rng.Float64() < pClear {
			s.clear(id)
			continue
		}
		trip := s.pickTrip()
		switch draw := s.rng.Float64(); {
		case draw < pShape:
			s.reshape(trip)
		case draw < pShape+pReorder && s.judge == nil:
			s.reorder(trip)
		case draw < pShape+pReorder:
			s.swapTurns(trip)
		default:
			s.shiftChain(trip)
		}
	}
	return len(s.broken) == 0
}

// reweigh makes the constraints that stay broken count for more, which drives
// the search out of a local minimum, and lets old weights fade.
func (s *Search) reweigh() {
	for _, id := range s.broken {
		s.faults[id].weight += raise
	}
	const fadeEvery = 8
	if s.steps%(interval*fadeEvery) == 0 {
		for i := range s.faults {
			s.faults[i].weight = 1 + (s.faults[i].weight-1)*retention
		}
		s.work += int64(len(s.faults) / 8)
	}
	s.penalty = 0
	for _, id := range s.broken {
		s.penalty += s.faults[id].weight * float64(s.faults[id].excess)
	}
}

// pickTrip returns a trip at or near a broken constraint, or any trip.
func (s *Search) pickTrip() int {
	if s.rng.Float64() >= focus {
		return s.rng.IntN(len(s.trips))
	}
	id, side := int(s.broken[s.rng.IntN(len(s.broken))]), s.coin()
	if id < len(s.windows) {
		b := &s.net.Blocks[s.windows[id].a]
		if side {
			b = &s.net.Blocks[s.windows[id].b]
		}
		return b.FirstTrip + s.rng.IntN(b.Trips)
	}
	at := &s.terminals[id-len(s.windows)]
	if side {
		return s.oneOf(at.Arrivals)
	}
	return s.oneOf(at.Departures)
}

func (s *Search) coin() bool {
	return s.rng.Uint64()&1 == 0
}

func (s *Search) oneOf(trips []int) int {
	return trips[s.rng.IntN(len(trips))]
}

// Penalty is for the lab.
func (s *Search) Penalty() (int, int) {
	t := 0
	for _, id := range s.broken {
		t += s.faults[id].excess
	}
	return len(s.broken), t
}
