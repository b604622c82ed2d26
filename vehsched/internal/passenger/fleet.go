package passenger

import (
	"slices"
)

// stockLevels is how many vehicles a stand can be asked to spare at their true price.
const stockLevels = 4

// stand is a set of arrivals and departures that are matched freely: a whole
// terminal if there is no rule, and else a single turn.
type stand struct {
	arrivals, departures []int // trips
	stock
	seen int64
}

// stock describes the vehicles that wait at a stand under the best matching.
type stock struct {
	wait int // their total time
	// shortfall[k] is how long at most k of them are there, which is the time
	// that turns would lack if the stand gave up a (k+1)th vehicle.
	shortfall [stockLevels]int
}

// fleet counts the vehicles of a timetable as it changes.
type fleet struct {
	*timetable
	stands           []stand
	endsAt, startsAt []int // by trip, its stands
	next             []int // the turns, or nil if they are matched freely
	running          []int // by chain, the time of its trips and turnarounds
	total            int   // all running and waiting

	move       int64
	oldStands  []oldStock
	oldRunning []oldTime
	oldTotal   int
	scratch    []int
	work       int64
}

type oldStock struct {
	stand int
	stock
}

func newFleet(t *timetable, fixedTurns bool) *fleet {
	trips := len(t.m.Trips)
	f := &fleet{timetable: t, endsAt: make([]int, trips), startsAt: make([]int, trips), running: make([]int, len(t.chains))}
	if fixedTurns {
		f.next = make([]int, trips)
		for trip := range trips {
			f.endsAt[trip] = trip
			f.stands = append(f.stands, stand{arrivals: []int{trip}, departures: f.next[trip : trip+1]})
		}
		return f
	}
	for terminal := range t.m.Terminals {
		f.stands = append(f.stands, stand{arrivals: t.arriving[terminal], departures: t.leaving[terminal]})
	}
	for trip := range trips {
		f.endsAt[trip], f.startsAt[trip] = t.m.RouteOf(trip).To, t.m.RouteOf(trip).From
	}
	return f
}

// reset counts afresh. The turns matter only where they are fixed.
func (f *fleet) reset(next []int) {
	copy(f.next, next)
	for trip, after := range f.next {
		f.startsAt[after] = trip
	}
	f.begin()
	for c := range f.chains {
		f.updateChain(c)
	}
	for s := range f.stands {
		f.updateStand(s)
	}
}

func (f *fleet) vehicles() int {
	return f.total / f.period
}

func (f *fleet) readyAt(trip int) int {
	c := f.chainOfTrip(trip)
	return (f.clock[c.end-1] + f.tripLag[trip] + c.route.Turnaround) % f.period
}

func (f *fleet) leavesAt(trip int) int {
	return f.wrap(f.clock[f.chainOfTrip(trip).first] + f.tripLag[trip])
}

// begin starts a change that undo can take back.
func (f *fleet) begin() {
	f.move++
	f.oldStands, f.oldRunning, f.oldTotal = f.oldStands[:0], f.oldRunning[:0], f.total
}

// update counts again after the events of the spans have moved.
func (f *fleet) update(spans []span) {
	f.begin()
	for _, s := range spans {
		c := &f.chains[f.chainOf[s.first]]
		f.updateChain(f.chainOf[s.first])
		for trip := c.trips.first; trip < c.trips.end; trip++ {
			if s.first == c.first {
				f.updateStand(f.startsAt[trip])
			}
			if s.end == c.end {
				f.updateStand(f.endsAt[trip])
			}
		}
	}
}

func (f *fleet) updateChain(index int) {
	c := &f.chains[index]
	running := len(c.offsets) * (f.time[c.end-1] - f.time[c.first] + c.route.Turnaround)
	f.oldRunning = append(f.oldRunning, oldTime{index, f.running[index]})
	f.total += running - f.running[index]
	f.running[index] = running
}

func (f *fleet) updateStand(index int) {
	s := &f.stands[index]
	if s.seen == f.move {
		return
	}
	f.oldStands = append(f.oldStands, oldStock{index, s.stock})
	f.total -= s.wait
	s.seen, s.stock = f.move, f.stockOf(s)
	f.total += s.wait
}

// stockOf sweeps once round the clock. The best matching leaves the stand empty
// at some moment, so the stock is the running balance less its lowest value.
func (f *fleet) stockOf(s *stand) (result stock) {
	visits := f.scratch[:0] // twice the time, plus one for a departure
	for i, trip := range s.arrivals {
		visits = append(visits, 2*f.readyAt(trip), 2*f.leavesAt(s.departures[i])+1)
	}
	slices.Sort(visits)
	f.scratch, f.work = visits, f.work+3*int64(len(visits))
	balance, lowest := 0, 0
	for _, v := range visits {
		balance += 1 - 2*(v&1)
		lowest = min(lowest, balance)
	}
	standing, before := -lowest, visits[len(visits)-1]/2-f.period
	for _, v := range visits {
		lasted := v/2 - before
		result.wait += standing * lasted
		for k := standing; k < stockLevels; k++ {
			result.shortfall[k] += lasted
		}
		standing, before = standing+1-2*(v&1), v/2
	}
	return result
}

// undo takes back all since begin, but for the turns.
func (f *fleet) undo() {
	for _, old := range f.oldStands {
		f.stands[old.stand].stock = old.stock
	}
	for _, old := range slices.Backward(f.oldRunning) {
		f.running[old.index] = old.time
	}
	f.total = f.oldTotal
}

// swap exchanges the successors of two trips, where turns are fixed.
func (f *fleet) swap(a, b int) {
	f.next[a], f.next[b] = f.next[b], f.next[a]
	f.startsAt[f.next[a]], f.startsAt[f.next[b]] = a, b
}

// shortfall returns the least total time by which turns would be too short with
// only limit vehicles. It is zero exactly when they suffice and, unlike the
// number of vehicles, tells a near miss from a far one.
func (f *fleet) shortfall(limit int) int {
	excess := f.vehicles() - limit
	if excess <= 0 {
		return 0
	}
	cheapest := f.scratch[:0]
	for range excess {
		cheapest = append(cheapest, f.period)
	}
	for i := range f.stands {
		for _, price := range &f.stands[i].shortfall {
			k := excess - 1
			if price >= cheapest[k] {
				break
			}
			for ; k > 0 && cheapest[k-1] > price; k-- {
				cheapest[k] = cheapest[k-1]
			}
			cheapest[k] = price
		}
	}
	total := 0
	for _, price := range cheapest {
		total += price
	}
	f.scratch, f.work = cheapest, f.work+int64(len(f.stands)/3+excess)
	return total
}

// follower returns the trip that a trip's vehicle is most likely to run next.
func (f *fleet) follower(trip int) (next, wait int) {
	ready, departures := f.readyAt(trip), f.stands[f.endsAt[trip]].departures
	wait = f.period
	for _, other := range departures {
		if w := f.between(ready, f.leavesAt(other)); w < wait {
			next, wait = other, w
		}
	}
	f.work += int64(len(departures) / 2)
	return next, wait
}
