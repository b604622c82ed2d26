package anneal

import "math"

// move is a change being tried: some chains shift, and one may change its shape.
type move struct {
	stamp    int64
	shifts   []shift // by chain
	shifted  []int32
	reshaped int32 // a chain, or none
	changes  []change
	events   []int
	walk     []visit
	// The reshaped chain as it was.
	offsets []int
	length  int
	windows []window
}

type shift struct {
	by    int
	stamp int64
}

type change struct {
	fault  int32
	excess int
}

const none = -1

func (s *Search) beginMove() {
	s.move.stamp++
	s.move.shifted, s.move.reshaped = s.move.shifted[:0], none
	s.work += 8
}

func (s *Search) inMove(chain int32) bool {
	return s.move.shifts[chain].stamp == s.move.stamp
}

// include adds a chain to the move, unless it is in it already.
func (s *Search) include(chain int32, by int) bool {
	if s.inMove(chain) {
		return false
	}
	s.move.shifts[chain] = shift{by, s.move.stamp}
	s.move.shifted = append(s.move.shifted, chain)
	return true
}

// decide makes the move if the Metropolis rule accepts it, given a change in
// cost that the faults do not show.
func (s *Search) decide(extra float64) bool {
	for _, b := range s.move.shifted {
		s.chains[b].start += s.move.shifts[b].by
	}
	if !s.affordable(-temperature*float64(s.tick)*math.Log(1-s.rng.Float64()) - extra) {
		for _, b := range s.move.shifted {
			s.chains[b].start -= s.move.shifts[b].by
		}
		return false
	}
	for _, c := range s.move.changes {
		s.setExcess(c.fault, c.excess)
	}
	return true
}

// affordable reports whether the move raises the penalty by at most allowance.
// It gives up as soon as mending everything else would not be enough.
func (s *Search) affordable(allowance float64) bool {
	mv := &s.move
	mv.changes = mv.changes[:0]
	rise, unseen := 0.0, s.penalty
	look := func(id int32) {
		if f := &s.faults[id]; f.stamp != mv.stamp {
			f.stamp = mv.stamp
			unseen -= f.weight * float64(f.excess)
			if excess := s.excess(id); excess != f.excess {
				rise += f.weight * float64(excess-f.excess)
				mv.changes = append(mv.changes, change{id, excess})
			}
		}
	}
	for _, index := range mv.shifted {
		b := &s.chains[index]
		look(s.terminalFault(b.from))
		look(s.terminalFault(b.to))
		s.work += int64(1 + len(b.windows)/4)
		for _, id := range b.windows {
			if w := &s.windows[id]; index == mv.reshaped || mv.shifts[w.a] != mv.shifts[w.b] {
				look(id)
			}
		}
		if rise-unseen > allowance {
			return false
		}
	}
	return rise <= allowance
}
