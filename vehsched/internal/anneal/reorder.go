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
	s.decide(0)
}

// walkFrom follows a vehicle for some trips, or until it runs a chain again.
func (s *Search) walkFrom(trip, trips int) []visit {
	walk, time := s.move.walk[:0], 0
	for {
		index := s.trips[trip].chain
		walk = append(walk, visit{index, s.chains[index].from, time})
		if len(walk) > trips || !s.include(index, 0) {
			break
		}
		next, wait := s.neighbour(trip, true)
		trip, time = next, time+s.chains[index].length+wait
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
// the time the other trip's circulation is first moved to make its new turn exact.
func (s *Search) swapTurns(trip int) {
	other := s.oneOf(s.terminals[s.chains[s.trips[trip].chain].to].Arrivals)
	if other == trip {
		return
	}
	by, waits := 0, s.wait(trip)+s.wait(other)
	if s.coin() {
		by = model.Mod(s.ready(trip)-s.start(s.next[other]), s.period)
		for i := other; s.include(s.trips[i].chain, by); {
			i = s.next[i]
		}
	}
	s.include(s.trips[trip].chain, 0)
	before, otherBefore := s.trips[trip], s.trips[other]
	s.next[trip], s.next[other] = s.next[other], s.next[trip]
	laps := model.CeilDiv(s.ready(trip)-s.start(s.next[trip])-by, s.period)
	if wait := s.start(s.next[trip]) + by + laps*s.period - s.ready(trip); wait-waits > s.period-wait {
		laps--
	}
	s.trips[trip].laps, s.trips[other].laps = laps, before.laps+otherBefore.laps-laps
	s.work += 20
	if s.judge.Excess(s.next, trip, other) > 0 || !s.decide(0) {
		s.next[trip], s.next[other] = s.next[other], s.next[trip]
		s.trips[trip], s.trips[other] = before, otherBefore
	}
}
