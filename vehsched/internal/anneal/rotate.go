package anneal

import (
	"math"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

const (
	// mostRotations is how many shifts, spread evenly over the period, a rotation chooses from.
	mostRotations = 60
	mostRotated   = 16 // chains
)

// rotate shifts a chain together with all that share its vehicles, if they are
// few. No turn between them changes, so it takes the shift that suits the windows best.
func (s *Search) rotate(index int32) {
	if !s.touchCirculation(index) {
		return
	}
	by, members := s.bestRotation(), s.move.chains
	for _, member := range members {
		s.shift(member, by)
	}
	for _, member := range members {
		s.keepRigid(member)
	}
	s.move.heat = s.mix.boldness
	s.decide()
}

// touchCirculation adds to the move all chains that share a chain's vehicles, and reports false if they are too many.
func (s *Search) touchCirculation(index int32) bool {
	s.touch(index)
	for head := 0; head < len(s.move.chains) && len(s.move.chains) <= mostRotated; head++ {
		member := s.move.chains[head]
		c, at := &s.net.Chains[member], &s.fleet.terminals[s.chains[member].to]
		for i := 0; i*at.Copies < c.Trips && !s.fleet.ignores(at); i++ {
			next, _ := s.neighbour(c.FirstTrip+i, true)
			s.touch(s.trips[next].chain)
		}
	}
	return len(s.move.chains) <= mostRotated
}

// bestRotation returns the shift of the move's chains at which their windows with other chains cost least.
func (s *Search) bestRotation() int {
	mv := &s.move
	step := model.CeilDiv(s.period, mostRotations)
	first := 1 + s.rng.IntN(step)
	mv.costs = append(mv.costs[:0], make([]float64, max(1, model.CeilDiv(s.period-first, step)))...)
	for _, index := range mv.chains {
		for _, id := range s.chains[index].windows {
			w := &s.windows[id]
			if s.inMove(w.other(index)) || w.sign < 0 || s.all[w.fault].kind != windowFault {
				continue
			}
			// As the shift grows, the phase of the window rises, or its distance from the high end.
			x := s.phase(w)
			if index == w.a {
				x = w.width - x
			}
			s.addBreaches(w, model.Mod(x+first, w.period), step)
		}
	}
	// The other moves take care of small shifts, which would otherwise nearly always be best.
	best, least, ties, clock := 0, math.Inf(1), 0, s.net.Chains[mv.chains[0]].Cycle
	for _, index := range mv.chains {
		clock *= s.net.Chains[index].Cycle / model.GCD(clock, s.net.Chains[index].Cycle)
	}
	for i, cost := range mv.costs {
		if cost > least || abs(nearest(first+i*step, clock)) <= min(2*s.tick, clock/8) {
			continue
		}
		if cost < least {
			best, least, ties = i, cost, 1
		} else {
			if ties++; s.rng.IntN(ties) == 0 {
				best = i
			}
		}
	}
	s.work += int64(len(mv.costs) / 3)
	return nearest(first+best*step, s.period)
}

// addBreaches adds a window's cost to each rotation, given its phase at the first.
func (s *Search) addBreaches(w *window, x, step int) {
	costs, price, looked := s.move.costs, s.cost(w.fault, 1), 0
	for i := 0; i < len(costs); looked++ {
		ahead := 1
		if x > w.width {
			costs[i] += price * float64(w.breachAt(x))
		} else {
			ahead += (w.width - x) / step
		}
		if i, x = i+ahead, x+ahead*step; x >= w.period {
			x %= w.period
		}
	}
	s.work += int64(2 + looked/3)
}
