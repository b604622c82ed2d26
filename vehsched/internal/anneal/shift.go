package anneal

import "github.com/taktfleet/taktfleet/vehsched/internal/model"

// drag is a chain that has moved with a vehicle, and may take that vehicle's further trips along.
type drag struct {
	chain int32
	by    int
}

// shiftTrip moves a trip, and with it some of the trips that its vehicle runs
// before or after it.
func (s *Search) shiftTrip(trip int) {
	s.shiftChain(s.trips[trip].chain, s.pickShift(trip))
}

func (s *Search) shiftChain(index int32, by int) {
	if !s.include(index, by) {
		return
	}
	size := s.pickSize()
	switch s.rng.IntN(4) {
	case 0:
		s.dragOn(0, size, true, false)
	case 1:
		s.dragOn(0, size, false, false)
	default:
		s.dragOn(0, size, by > 0, true)
	}
	s.finish()
}

// pickShift returns a small step, a jump, or a shift that makes a turn exact.
func (s *Search) pickShift(trip int) int {
	c := &s.chains[s.trips[trip].chain]
	from, to := &s.fleet.terminals[c.from], &s.fleet.terminals[c.to]
	var by int
	period := s.period
	switch draw := s.rng.IntN(6); {
	case draw > 2:
		return s.pickSmall()
	case draw == 1 && !s.fleet.ignores(from):
		by, period = s.ready(s.oneOf(from.Arrivals))-s.leaves(trip), from.period
	case draw == 2 && !s.fleet.ignores(to):
		by, period = s.leaves(s.oneOf(to.Departures))-s.ready(trip), to.period
	default:
		by = s.rng.IntN(period)
	}
	if by = model.Mod(by, period); s.rng.IntN(period) < by {
		by -= period
	}
	return by
}

// include shifts a chain as far as its anchors allow, unless it is in the move
// already. It reports whether the chain has moved.
func (s *Search) include(index int32, by int) bool {
	if s.inMove(index) || s.region.excludes(index) {
		return false
	}
	if by = s.withinAnchors(index, by); by == 0 {
		return false
	}
	s.shift(index, by)
	s.keepRigid(index)
	s.move.dragged = append(s.move.dragged, drag{index, by})
	return true
}

// withinAnchors cuts a shift short where it would break an anchor that holds.
func (s *Search) withinAnchors(index int32, by int) int {
	for _, id := range s.chains[index].anchors {
		w := &s.windows[id]
		s.work++
		if x := s.phase(w); x <= w.width && model.Mod(x+by, w.period) > w.width {
			by = min(max(by, -x), w.width-x)
		}
	}
	return by
}

// dragOn adds to the move the trips that follow or precede those dragged from head
// on, up to a number of chains. In a push each wait on the way takes up some of the shift.
func (s *Search) dragOn(head, size int, forward, push bool) {
	for ; head < len(s.move.dragged) && len(s.move.dragged) < size; head++ {
		s.dragFrom(s.move.dragged[head], forward, push)
	}
}

func (s *Search) dragFrom(d drag, forward, push bool) {
	c, at := &s.net.Chains[d.chain], &s.fleet.terminals[s.chains[d.chain].from]
	if forward {
		at = &s.fleet.terminals[s.chains[d.chain].to]
	}
	if s.fleet.ignores(at) {
		return
	}
	for i := 0; i*at.Copies < c.Trips; i++ {
		other, wait := s.neighbour(c.FirstTrip+i, forward)
		rest := d.by
		if push && d.by > 0 {
			rest = max(0, d.by-max(0, wait))
		} else if push {
			rest = min(0, d.by+max(0, wait))
		}
		if rest != 0 {
			s.include(s.trips[other].chain, rest)
		}
	}
}
