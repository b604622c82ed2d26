package anneal

// touchStand adds a stand to the move, unless it is ignored.
func (s *Search) touchStand(index int32) *stand {
	at := &s.fleet.stands[index]
	if at.touched != s.move.stamp && !s.fleet.ignores(at.terminal) {
		at.touched, s.move.stands = s.move.stamp, append(s.move.stands, index)
	}
	return at
}

// touchEnds adds to the move the stands at those ends of a chain that have moved.
func (s *Search) touchEnds(index int32) {
	c, first := &s.chains[index], s.net.Chains[index].FirstTrip
	if c.leaves != c.was.leaves {
		for i := range s.standsAt(index, c.from) {
			s.touchStand(s.trips[first+i].startsAt)
		}
	}
	if c.ready != c.was.ready {
		for i := range s.standsAt(index, c.to) {
			s.touchStand(s.trips[first+i].endsAt)
		}
	}
}

// standsAt returns how many stands a chain's trips use at one of its terminals.
func (s *Search) standsAt(chain, terminal int32) int {
	if s.fleet.terminals[terminal].explicit {
		return s.net.Chains[chain].Trips
	}
	return 1
}

// balance sweeps the stands of the move, and passes vehicles from those that
// have too many to those that are short, in the move or not.
func (s *Search) balance() {
	f := &s.fleet
	for _, index := range s.move.stands {
		at := &f.stands[index]
		if at.least, at.excess = s.sweep(at); at.least > 0 {
			at.stock, f.spare, at.least = at.stock-at.least, f.spare+at.least, 0
		}
	}
	for i := 0; i < len(s.move.stands) && f.spare > 0; i++ {
		s.supply(&f.stands[s.move.stands[i]])
	}
	for i := 0; i < len(s.broken) && f.spare > 0 && s.excessOf[standFault] > 0; i++ {
		if own := &s.all[s.broken[i]]; own.kind == standFault && f.stands[own.index].touched != s.move.stamp {
			at := s.touchStand(own.index)
			at.least, at.excess = s.sweep(at)
			s.supply(at)
		}
	}
}

func (s *Search) supply(at *stand) {
	if given := min(s.fleet.spare, -at.least); given > 0 {
		at.stock, s.fleet.spare = at.stock+given, s.fleet.spare-given
		at.least, at.excess = s.sweep(at)
	}
}
