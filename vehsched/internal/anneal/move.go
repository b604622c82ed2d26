package anneal

import "math"

// objective is something to make small, which prices each move.
type objective interface {
	// leastRise quickly returns what the move adds at the least, as far as is worth hoping for.
	leastRise() float64
	// rise returns what the move adds. It may stop early with any value above allowed.
	rise(allowed float64) float64
	// takeBack forgets a move that rise has seen.
	takeBack()
}

// move is a change being tried. It is made at once, and taken back if it is refused.
type move struct {
	stamp   int64
	heat    float64 // beyond the search's temperature
	chains  []int32
	stands  []int32
	dragged []drag
	walk    []visit
	costs   []float64 // of each rotation
	// changes holds the new excesses, and rise what they cost. Hope is the most
	// that the constraints not yet looked at could save.
	changes    []change
	rise, hope float64
}

type change struct {
	fault  int32
	excess int
}

func (s *Search) beginMove() {
	mv := &s.move
	mv.stamp++
	mv.heat = 0
	mv.chains, mv.stands, mv.dragged = mv.chains[:0], mv.stands[:0], mv.dragged[:0]
	s.work += 8
}

func (s *Search) inMove(index int32) bool {
	return s.chains[index].moved == s.move.stamp
}

// touch adds a chain to the move.
func (s *Search) touch(index int32) *chain {
	c := &s.chains[index]
	if c.moved != s.move.stamp {
		c.moved, c.reshaped, c.mended = s.move.stamp, false, 0
		s.move.chains = append(s.move.chains, index)
	}
	return c
}

// shift moves a whole chain.
func (s *Search) shift(index int32, by int) {
	c := s.touch(index)
	c.position = position{c.base + by, c.leaves + by, c.ready + by}
}

// place moves the nodes of a chain from first to last, and the others give way
// as little as their bounds allow. A remeasure must follow.
func (s *Search) place(index int32, first, last, by int) {
	s.touch(index).reshaped = true
	c := &s.net.Chains[index]
	offsets := s.offsets[c.First : c.Last+1]
	first, last = first-c.First, last-c.First
	for i := first; i <= last; i++ {
		offsets[i] += by
	}
	for moved := true; moved && last+1 < len(offsets); last++ {
		step, was := c.Steps[last], offsets[last+1]
		offsets[last+1] = min(max(was, offsets[last]+step.Min), offsets[last]+step.Max)
		moved = offsets[last+1] != was
	}
	for moved := true; moved && first > 0; first-- {
		step, was := c.Steps[first-1], offsets[first-1]
		offsets[first-1] = min(max(was, offsets[first]-step.Max), offsets[first]-step.Min)
		moved = offsets[first-1] != was
	}
	s.work += int64(1 + (last-first)/4)
}

// remeasure updates what depends on a chain's shape.
func (s *Search) remeasure(index int32) {
	s.locate(index)
	for _, id := range s.chains[index].windows {
		s.measure(&s.windows[id])
	}
}

// decide keeps the move if the Metropolis rule accepts it, and else takes it back.
func (s *Search) decide() bool {
	accepted := s.accepts((s.temperature + s.move.heat) * s.rng.ExpFloat64())
	s.conclude(accepted)
	return accepted
}

// accepts reports whether the move adds at most allowed to the faults and the objectives.
func (s *Search) accepts(allowed float64) bool {
	forFaults := allowed
	for _, o := range s.objectives {
		forFaults -= o.leastRise()
	}
	if !s.affordable(forFaults) {
		return false
	}
	allowed -= s.move.rise
	for _, o := range s.objectives {
		allowed -= o.rise(allowed)
	}
	if allowed < 0 {
		for _, o := range s.objectives {
			o.takeBack()
		}
	}
	return allowed >= 0
}

func (s *Search) conclude(keep bool) {
	if s.today != nil {
		s.today.conclude(keep)
	}
	for _, index := range s.move.chains {
		c := &s.chains[index]
		settle(keep, &c.position, &c.was)
		if !c.reshaped {
			continue
		}
		for node := s.net.Chains[index].First; node <= s.net.Chains[index].Last; node++ {
			settle(keep, &s.offsets[node], &s.wasOffsets[node])
		}
		for _, id := range c.windows {
			settle(keep, &s.windows[id].extent, &s.windows[id].was)
		}
	}
	for _, index := range s.move.stands {
		at := &s.fleet.stands[index]
		settle(keep, &at.stock, &at.wasStock)
		at.matched = at.matched && !keep
	}
	settle(keep, &s.fleet.spare, &s.fleet.wasSpare)
	if keep {
		for _, c := range s.move.changes {
			s.setExcess(c.fault, c.excess)
		}
	}
}

func settle[T int | position | extent](keep bool, now, was *T) {
	if keep {
		*was = *now
	} else {
		*now = *was
	}
}

// affordable reports whether the move raises the cost of the faults by at most
// allowed, and leaves no anchor that holds. The cheap constraints come first,
// and it gives up as soon as mending all others would not be enough.
func (s *Search) affordable(allowed float64) bool {
	mv := &s.move
	mv.changes, mv.rise = mv.changes[:0], 0
	for _, index := range mv.chains {
		s.touchEnds(index)
	}
	s.lookAtBroken()
	for _, index := range mv.chains {
		if !s.windowsAffordable(index, allowed) {
			return false
		}
	}
	s.balance()
	for _, index := range mv.stands {
		s.record(s.fleet.stands[index].fault, s.fleet.stands[index].excess)
	}
	if t := s.today; t != nil && t.limited() && mv.rise-mv.hope <= allowed {
		t.update()
		s.look(t.fault)
	}
	return (s.stations == nil || s.stationsAffordable(allowed)) && mv.rise <= allowed
}

// lookAtBroken finds out what the move may gain. With much broken that costs more than it saves.
func (s *Search) lookAtBroken() {
	mv := &s.move
	if mv.hope = 0; len(s.broken) > 32*(1+len(mv.chains)) {
		mv.hope = math.Inf(1)
		return
	}
	s.work += int64(len(s.broken) / 4)
	for _, id := range s.broken {
		switch f := &s.all[id]; {
		case f.kind == windowFault && !s.inMove(s.windows[id].a) && !s.inMove(s.windows[id].b):
		case f.kind == standFault && s.fleet.stands[f.index].touched != mv.stamp:
		default:
			if mv.hope += s.cost(id, f.excess); f.kind == windowFault {
				s.record(id, s.breach(&s.windows[id]))
			}
		}
	}
}

func (s *Search) windowsAffordable(index int32, allowed float64) bool {
	mv := &s.move
	for _, id := range s.chains[index].windows {
		w := &s.windows[id]
		switch f := &s.all[w.fault]; {
		case f.seen == mv.stamp:
		case f.kind == choiceFault:
			s.look(w.fault)
		case s.breach(w) == f.excess:
		case f.excess == 0 && w.a == s.origin():
			return false
		default:
			if s.record(id, s.breach(w)); mv.rise-mv.hope > allowed {
				return false
			}
		}
	}
	return mv.rise-mv.hope <= allowed
}

func (s *Search) stationsAffordable(allowed float64) bool {
	mv := &s.move
	for _, index := range mv.chains {
		for _, at := range s.chains[index].stations {
			if mv.rise-mv.hope > allowed {
				return false
			}
			s.look(s.stations[at].fault)
		}
	}
	for _, index := range mv.stands {
		if at := s.fleet.stands[index].station; at != none {
			s.look(s.stations[at].fault)
		}
	}
	return true
}

// look measures a constraint, unless the move has done so.
func (s *Search) look(id int32) {
	if s.all[id].seen != s.move.stamp {
		s.record(id, s.excess(id))
	}
}

func (s *Search) record(id int32, excess int) {
	mv, f := &s.move, &s.all[id]
	if f.seen = mv.stamp; f.excess > 0 {
		mv.hope = max(0, mv.hope-s.cost(id, f.excess))
	}
	if excess != f.excess {
		mv.rise += s.cost(id, excess-f.excess)
		mv.changes = append(mv.changes, change{id, excess})
	}
}
