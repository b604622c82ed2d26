package anneal

// visit is a vehicle's departure on a walk along its turns.
type visit struct {
	trip            int
	chain, terminal int32
	time            int // since the walk began
}

// reorderTries is how many orders are tried on one walk.
const reorderTries = 8

// reorder lets a vehicle run three stretches of its way, A M B, as B M A. That
// fits if A and B start at one terminal and end at one; M or B may be empty.
// No turn gets longer, so it works where there is no slack at all.
func (s *Search) reorder(trip int) {
	size := 4 + s.rng.IntN(4<<s.rng.IntN(5))
	for range s.rng.IntN(size/2 + 1) {
		trip, _ = s.neighbour(trip, false)
	}
	walk := s.walkFrom(trip, size)
	for range reorderTries {
		rest := walk[s.rng.IntN(len(walk)/2+1):]
		for len(rest) > 2 && s.pickVisit(rest, 1, rest[0].terminal) == none {
			rest = rest[1:]
		}
		if len(rest) <= 2 || s.reorderFirst(rest) {
			return
		}
	}
}

// reorderFirst tries a new order in which A begins the walk, and reports whether it was taken.
func (s *Search) reorderFirst(walk []visit) bool {
	k := s.pickVisit(walk, 1, walk[0].terminal)
	j := k
	if s.coin() {
		j = 1 + s.rng.IntN(k)
	}
	l := s.pickVisit(walk, k, walk[j].terminal)
	if l == none || j == k && l == k {
		return false
	}
	a, m, b := walk[j].time-walk[0].time, walk[k].time-walk[j].time, walk[l].time-walk[k].time
	s.beginMove()
	s.includeAll(walk[:j], b+m)
	s.includeAll(walk[j:k], b-a)
	s.includeAll(walk[k:l], -a-m)
	s.move.heat = s.mix.boldness
	if s.fleet.judge == nil {
		return s.finish()
	}
	if l == k {
		k = j // swapping A and M is swapping A and B
	}
	before, _ := s.neighbour(walk[0].trip, false)
	return s.decideWithSwaps([2]int{before, walk[k-1].trip}, [2]int{walk[j-1].trip, walk[l-1].trip})
}

func (s *Search) includeAll(visits []visit, by int) {
	for _, v := range visits {
		s.include(v.chain, by)
	}
}

// walkFrom follows a vehicle for some trips, or until it runs a chain again.
func (s *Search) walkFrom(trip, trips int) []visit {
	walk, time := s.move.walk[:0], 0
	for {
		index := s.trips[trip].chain
		walk = append(walk, visit{trip, index, s.chains[index].from, time})
		if len(walk) > trips || s.inMove(index) {
			break
		}
		c := s.touch(index)
		next, wait := s.neighbour(trip, true)
		trip, time = next, time+c.ready-c.leaves+wait
	}
	s.move.walk = walk
	s.work += int64(len(walk))
	return walk
}

// pickVisit returns a random visit to a terminal from some place in the walk on, or none.
func (s *Search) pickVisit(walk []visit, from int, terminal int32) int {
	picked, seen := none, 0
	for i := from; i < len(walk); i++ {
		if walk[i].terminal == terminal {
			if seen++; seen == 1 || s.rng.IntN(seen) == 0 {
				picked = i
			}
		}
	}
	s.work += int64((len(walk) - from) / 8)
	return picked
}
