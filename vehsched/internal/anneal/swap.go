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
	first, second := [2]int{trip, other}, [2]int{trip, trip}
	if f.judge != nil && s.coin() {
		s.exchange(trip, other)
		if !s.obeys(first) {
			for range 1 + s.rng.IntN(8) {
				second[0] = f.next[second[0]]
			}
			second[1] = s.otherArrival(second[0])
		}
		s.exchange(trip, other)
	}
	s.decideWithSwaps(first, second)
}

// decideWithSwaps ends a move by exchanging the successors of two pairs of trips, and decides on it.
func (s *Search) decideWithSwaps(first, second [2]int) bool {
	s.swap(first[0], first[1])
	s.swap(second[0], second[1])
	if !s.obeys(first) || !s.obeys(second) {
		s.conclude(false)
	} else if s.decide() {
		return true
	}
	s.exchange(second[0], second[1])
	s.exchange(first[0], first[1])
	return false
}

func (s *Search) otherArrival(trip int) int {
	return s.oneOf(s.fleet.stands[s.trips[trip].endsAt].Arrivals)
}

// obeys reports whether the circulations of a swapped pair keep the rule.
func (s *Search) obeys(pair [2]int) bool {
	if s.fleet.judge == nil || pair[0] == pair[1] {
		return true
	}
	s.work += 10
	return s.fleet.judge.Excess(s.fleet.next, pair[0], pair[1]) == 0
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
