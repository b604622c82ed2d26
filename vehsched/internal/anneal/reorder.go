package anneal

import "github.com/taktfleet/taktfleet/vehsched/internal/model"

// visit is a vehicle's departure on a walk along its turns.
type visit struct {
	chain, terminal int32
	time            int // since the walk began
}

// reorder lets a vehicle run three stretches of its way, A M B, as B M A. That
// fits if A and B start at one terminal and end at one; M or B may be empty.
// No turn gets longer, so it works where there is no slack at all.
func (s *Search) reorder(trip int) {
	walk := s.walkFrom(trip, 2+s.pickSize())
	k := s.pickVisit(walk, 1, walk[0].terminal)
	if k == none {
		return
	}
	j := k
	if s.coin() {
		j = 1 + s.rng.IntN(k)
	}
	l := s.pickVisit(walk, k, walk[j].terminal)
	if l == none || j == k && l == k {
		return
	}
	a, m, b := walk[j].time, walk[k].time-walk[j].time, walk[l].time-walk[k].time
	for i, v := range walk[:l] {
		switch {
		case i < j:
			s.include(v.chain, b+m)
		case i < k:
			s.include(v.chain, b-a)
		default:
			s.include(v.chain, -a-m)
		}
	}
	s.finish()
}

// walkFrom follows a vehicle for some trips, or until it runs a chain again.
func (s *Search) walkFrom(trip, trips int) []visit {
	walk, time := s.move.walk[:0], 0
	for {
		index := s.trips[trip].chain
		walk = append(walk, visit{index, s.chains[index].from, time})
		if len(walk) > trips || s.inMove(index) {
			break
		}
		c := s.touch(index)
		next, wait := s.neighbour(trip, true)
		trip, time = next, time+c.ready-c.leaves+wait
	}
	s.move.walk = walk
	s.beginMove()
	return walk
}

// pickVisit returns a random visit to a terminal from some place in the walk on, or none.
func (s *Search) pickVisit(walk []visit, from int, terminal int32) int {
	picked, seen := none, 0
	for i := from; i < len(walk); i++ {
		if walk[i].terminal == terminal {
			if seen++; s.rng.IntN(seen) == 0 {
				picked = i
			}
		}
	}
	return picked
}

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
