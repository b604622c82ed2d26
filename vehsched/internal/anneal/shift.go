package anneal

import (
	"math/bits"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// shiftChain moves a trip, and with it some of the trips that its vehicle runs
// before or after it.
func (s *Search) shiftChain(trip int) {
	by := s.pickShift(trip)
	if by == 0 {
		return
	}
	s.include(s.trips[trip].chain, by)
	size := s.pickSize()
	switch s.rng.IntN(4) {
	case 0:
		s.drag(0, size, true, false)
	case 1:
		s.drag(0, size, false, false)
	default:
		s.drag(0, size, by > 0, true)
	}
	s.decide(0)
}

// pickSize returns a number of chains, with each order of magnitude as likely as the next.
func (s *Search) pickSize() int {
	return 1 + s.rng.IntN(1<<s.rng.IntN(bits.Len(uint(len(s.chains)))+1))
}

// pickSmall returns a step of a few ticks or less, in either direction.
func (s *Search) pickSmall() int {
	step := 1 + s.rng.IntN(1+s.rng.IntN(4*s.tick))
	if s.coin() {
		return -step
	}
	return step
}

// pickShift returns a small step, a jump, or a shift that makes a turn exact.
func (s *Search) pickShift(trip int) int {
	b := &s.chains[s.trips[trip].chain]
	var by int
	period := s.period
	switch s.rng.IntN(6) {
	case 0:
		by = s.rng.IntN(period)
	case 1:
		at := &s.terminals[b.from]
		by, period = s.ready(s.oneOf(at.Arrivals))-s.start(trip), at.period
	case 2:
		at := &s.terminals[b.to]
		by, period = s.start(s.oneOf(at.Departures))-s.ready(trip), at.period
	default:
		return s.pickSmall()
	}
	if by = model.Mod(by, period); s.rng.IntN(period) < by {
		by -= period
	}
	return by
}

// drag adds to the move the trips that follow or precede those in it from head on, up to a
// size. In a push each wait on the way takes up some of the shift.
func (s *Search) drag(head, size int, forward, push bool) {
	for ; head < len(s.move.shifted) && len(s.move.shifted) < size; head++ {
		index := s.move.shifted[head]
		s.dragFrom(index, s.move.shifts[index].by, forward, push)
	}
}

func (s *Search) dragFrom(index int32, by int, forward, push bool) {
	b, at := &s.net.Chains[index], s.chains[index].from
	if forward {
		at = s.chains[index].to
	}
	for i := range b.Trips / s.terminals[at].Copies {
		other, wait := s.neighbour(b.FirstTrip+i, forward)
		rest := by
		if push && by > 0 {
			rest = max(0, by-max(0, wait))
		} else if push {
			rest = min(0, by+max(0, wait))
		}
		if rest != 0 {
			s.include(s.trips[other].chain, rest)
		}
	}
}
