package anneal

import "github.com/taktfleet/taktfleet/vehsched/internal/model"

// swapTurns exchanges the successors of two trips, if the rule allows it. Half
// the time the other trip's circulation is first moved to make its new turn
// exact. Where the rule forbids one swap, a second one may make up for it.
func (s *Search) swapTurns(trip int) {
	f, other := &s.fleet, s.otherArrival(trip)
	if other == trip {
		return
	}
	if f.judge != nil && s.coin() {
		by := model.Mod(s.ready(trip)-s.leaves(f.next[other]), s.period)
		for i := other; !s.inMove(s.trips[i].chain); i = f.next[i] {
			s.include(s.trips[i].chain, by)
			s.touch(s.trips[i].chain)
		}
	}
	s.swap(trip, other)
	third, fourth := trip, trip
	if !s.obeys(trip, other) && s.coin() {
		for range 1 + s.rng.IntN(8) {
			third = f.next[third]
		}
		fourth = s.otherArrival(third)
		s.swap(third, fourth)
	}
	obeys := s.obeys(trip, other) && (third == fourth || s.obeys(third, fourth))
	if !obeys {
		s.conclude(false)
	}
	if !obeys || !s.decide() {
		s.exchange(third, fourth)
		s.exchange(trip, other)
	}
}

func (s *Search) otherArrival(trip int) int {
	return s.oneOf(s.fleet.stands[s.trips[trip].endsAt].Arrivals)
}

func (s *Search) obeys(a, b int) bool {
	s.work += 10
	return s.fleet.judge == nil || s.fleet.judge.Excess(s.fleet.next, a, b) == 0
}

// swap exchanges two turns and shares their vehicles out so that they lack least.
func (s *Search) swap(a, b int) {
	if a == b {
		return
	}
	s.exchange(a, b)
	first, second := s.touchStand(s.trips[a].endsAt), s.touchStand(s.trips[b].endsAt)
	if s.fleet.ignores(first.terminal) {
		return
	}
	waits := s.wait(first) + s.wait(second)
	laps := model.CeilDiv(-s.wait(first), s.period)
	if wait := s.wait(first) + laps*s.period; wait-waits > s.period-wait {
		laps--
	}
	first.stock, second.stock = first.stock+laps, second.stock-laps
}

func (s *Search) exchange(a, b int) {
	next := s.fleet.next
	next[a], next[b] = next[b], next[a]
	s.trips[next[a]].startsAt, s.trips[next[b]].startsAt = s.trips[a].endsAt, s.trips[b].endsAt
}
