package anneal

import "context"

// Costs are in ticks of excess at weight 1.
const (
	temperature = 0.15
	// The weights rise every reweighEvery moves, and their surplus fades a little every fadeEvery.
	reweighEvery = 200
	fadeEvery    = 8 * reweighEvery
	retention    = 0.985
	// carried is the part of a weight's surplus that outlasts a Load.
	carried = 0.9
)

// The chances of the kinds of move; the rest are shifts.
const (
	clearChance   = 0.2 // if the fault drawn is a headway
	reshapeChance = 0.3
	reorderChance = 0.15
	focusChance   = 0.8 // of starting at a broken constraint
)

// style holds the settings whose best values differ between line plans, so
// each attempt draws its own: crowded tracks want a fast rise, and long tours
// with no slack a slow one.
type style struct {
	rise        float64 // of a broken constraint's weight
	stretchCost float64 // of running or dwelling longer than needed
}

func (s *Search) drawStyle() style {
	return style{rise: []float64{0.25, 0.6, 1.5}[s.rng.IntN(3)], stretchCost: []float64{1, 4, 10, 10}[s.rng.IntN(4)]}
}

// Run searches for some work, and reports whether nothing is broken any more.
func (s *Search) Run(ctx context.Context, work int64) bool {
	const pollEvery = 100_000
	for end, poll := s.work+work, s.work; len(s.broken) > 0 && s.work < end; s.steps++ {
		if s.work >= poll {
			if poll = s.work + pollEvery; ctx.Err() != nil {
				break
			}
		}
		if s.steps%reweighEvery == 0 {
			s.reweigh()
		}
		s.step()
	}
	return len(s.broken) == 0
}

func (s *Search) step() {
	s.beginMove()
	if id := s.broken[s.rng.IntN(len(s.broken))]; int(id) < len(s.windows) && s.rng.Float64() < clearChance {
		s.clear(id)
		return
	}
	switch trip, draw := s.pickTrip(), s.rng.Float64(); {
	case draw < reshapeChance:
		s.reshape(trip)
	case draw >= reshapeChance+reorderChance:
		s.shiftChain(trip)
	case s.judge == nil:
		s.reorder(trip)
	default:
		s.swapTurns(trip)
	}
}

// reweigh makes the constraints that stay broken count for more, which drives
// the search out of a local minimum, and lets old weights fade.
func (s *Search) reweigh() {
	for _, id := range s.broken {
		s.faults[id].weight += s.style.rise
	}
	if s.steps%fadeEvery == 0 {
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
	if s.rng.Float64() >= focusChance {
		return s.rng.IntN(len(s.trips))
	}
	return s.tripAt(s.broken[s.rng.IntN(len(s.broken))])
}

// tripAt returns one of the trips that a constraint is about.
func (s *Search) tripAt(fault int32) int {
	id, side := int(fault), s.coin()
	if id < len(s.windows) {
		b := &s.net.Chains[s.windows[id].a]
		if side {
			b = &s.net.Chains[s.windows[id].b]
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
