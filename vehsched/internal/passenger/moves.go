package passenger

import (
	"math"
	"math/rand/v2"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

const (
	clusterShare = 0.2 // of all moves
	followShare  = 0.6 // how often a move follows a vehicle through a turn
	maxCluster   = 12  // chains; keeps moves cheap where circulations are long
)

// mover draws moves: sets of events that shift by one amount, at most one span
// of each chain, within the bounds of the runs and dwells at their ends.
type mover struct {
	*timetable
	fleet *fleet
	pool  *pool
	rng   *rand.Rand
	whole float64 // the share of moves that follow a vehicle and stretch nothing

	spans       []span
	least, most int     // the shifts that the bounds allow
	taken       []int64 // by chain, the last move that held it
	move        int64
}

// draw makes a move in spans and returns its shift, which is zero if it failed.
func (v *mover) draw() int {
	v.move++
	v.spans, v.least, v.most = v.spans[:0], -v.period/2, v.period/2
	c := v.rng.IntN(len(v.chains))
	switch kind := v.rng.Float64(); {
	case kind < clusterShare:
		v.cluster(c)
	case kind < clusterShare+v.whole:
		v.alongVehicle(c, v.chains[c].first, false)
	default:
		v.alongVehicle(c, v.cut(c), true)
	}
	return v.amount()
}

// cut returns the event after a random run or dwell that has play, or the first.
func (v *mover) cut(c int) int {
	flexible := v.flexible[c]
	if len(flexible) == 0 || v.rng.IntN(4) == 0 {
		return v.chains[c].first
	}
	return flexible[v.rng.IntN(len(flexible))]
}

// alongVehicle takes the events from first on, and may follow the vehicle into
// further chains, so that the turns between them stay as they are.
func (v *mover) alongVehicle(c, first int, mayCut bool) {
	for {
		chain := &v.chains[c]
		if mayCut && v.rng.IntN(2) == 0 {
			if end := v.cut(c); end != first && end != chain.first {
				if len(v.spans) == 0 {
					first, end = min(first, end), max(first, end)
				}
				v.take(c, span{first, end})
				return
			}
		}
		v.take(c, span{first, chain.end})
		next, _ := v.fleet.follower(v.anyTrip(c))
		if c = v.tripChain[next]; v.taken[c] == v.move || v.rng.Float64() > followShare {
			return
		}
		first = v.chains[c].first
	}
}

func (v *mover) anyTrip(c int) int {
	return v.chains[c].trips.first + v.rng.IntN(len(v.chains[c].offsets))
}

// take adds a span of a chain and narrows the shift to what its ends allow.
func (v *mover) take(c int, s span) {
	v.taken[c], v.spans = v.move, append(v.spans, s)
	if s.first > v.chains[c].first {
		least, most := v.stretch(s.first)
		v.least, v.most = max(v.least, least), min(v.most, most)
	}
	if s.end < v.chains[c].end {
		least, most := v.stretch(s.end)
		v.least, v.most = max(v.least, -most), min(v.most, -least)
	}
}

// cluster takes whole chains that are tied by turns and by passengers' changes.
func (v *mover) cluster(c int) {
	v.takeCirculation(c)
	for tries := v.rng.IntN(4); tries > 0; tries-- {
		if from, to, ok := v.busyChange(); ok {
			v.takeCirculation(int(from.chain))
			v.takeCirculation(int(to.chain))
		}
	}
}

func (v *mover) takeCirculation(c int) {
	for v.taken[c] != v.move && len(v.spans) < maxCluster {
		v.take(c, v.chains[c].span)
		next, _ := v.fleet.follower(v.anyTrip(c))
		c = v.tripChain[next]
	}
}

// busyChange draws a change between a moved event and one that stays, and
// favours those of large flows.
func (v *mover) busyChange() (from, to ride, ok bool) {
	users := v.pool.usersOf(v.spans[v.rng.IntN(len(v.spans))])
	most := 0.0
	for range min(len(users), 4) {
		path := &v.pool.list[users[v.rng.IntN(len(users))]]
		rides, passengers := v.pool.rides[path.first:path.end], v.pool.router.flows[path.flow].passengers
		for i := 1; i < len(rides) && passengers > most; i++ {
			if v.moves(rides[i-1].alight) != v.moves(rides[i].board) {
				from, to, most = rides[i-1], rides[i], passengers
			}
		}
	}
	return from, to, most > 0
}

func (v *mover) moves(event int32) bool {
	for _, s := range v.spans {
		if s.first <= int(event) && int(event) < s.end {
			return true
		}
	}
	return false
}

// amount draws the shift. Good timetables have changes, turns, runs and dwells
// at their least, which chance alone would not hit on a fine clock.
func (v *mover) amount() int {
	if v.least == v.most {
		return 0
	}
	delta := 0
	switch v.rng.IntN(8) {
	case 0, 1:
		delta = v.tightChange()
	case 2:
		delta = v.tightTurn()
	case 3:
		delta = v.least + v.rng.IntN(v.most-v.least+1)
	}
	if delta != 0 && v.least <= delta && delta <= v.most {
		return delta
	}
	size := int(math.Exp(v.rng.Float64() * math.Log(float64(2*(v.most-v.least)))))
	if v.most == 0 || v.least < 0 && v.rng.IntN(2) == 0 {
		return max(-size, v.least)
	}
	return min(size, v.most)
}

// tightChange returns a shift after which some change has no time to spare.
func (v *mover) tightChange() int {
	from, to, ok := v.busyChange()
	if !ok {
		return 0
	}
	ready := v.clock[from.alight] + int(to.transfer) + v.tripLag[v.anyTrip(int(from.chain))]
	wait := v.clock[to.board] + v.tripLag[v.anyTrip(int(to.chain))] - ready
	if v.moves(to.board) {
		wait = -wait
	}
	return v.nearest(wait)
}

// tightTurn returns a shift after which a turn at one end has no time to spare.
func (v *mover) tightTurn() int {
	if v.rng.IntN(2) == 0 {
		trip := v.anyTrip(v.chainOf[v.spans[0].first])
		arrivals := v.fleet.stands[v.fleet.startsAt[trip]].arrivals
		return v.nearest(v.fleet.readyAt(arrivals[v.rng.IntN(len(arrivals))]) - v.fleet.leavesAt(trip))
	}
	trip := v.anyTrip(v.chainOf[v.spans[len(v.spans)-1].first])
	departures := v.fleet.stands[v.fleet.endsAt[trip]].departures
	return v.nearest(v.fleet.leavesAt(departures[v.rng.IntN(len(departures))]) - v.fleet.readyAt(trip))
}

// nearest returns the shortest shift that has the same effect on the clock.
func (v *mover) nearest(delta int) int {
	return model.Mod(delta+v.period/2, v.period) - v.period/2
}
