package anneal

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
