package turns

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/stock"
)

// Match returns the turns that need the fewest vehicles for fixed times, as the
// trip that follows each trip. No circulation of the result can be cut in two by
// swapping two turns at no cost. It returns nil if a terminal does not balance,
// or if the limits on turns permit none for these times.
func Match(m *model.Model, times model.Times) []int {
	c := newClock(m, times)
	next := make([]int, len(m.Trips))
	all := make([]int, len(m.Trips))
	for trip := range all {
		all[trip] = trip
	}
	if !c.match(all, next) {
		return nil
	}
	c.shorten(next)
	return next
}

// clock holds all that turns need to know of a timetable.
type clock struct {
	*model.Model
	leaves, ready []int // of each trip, in [0, period)
}

func newClock(m *model.Model, times model.Times) *clock {
	c := &clock{Model: m, leaves: make([]int, len(times)), ready: make([]int, len(times))}
	for trip := range times {
		c.leaves[trip] = model.Mod(times[trip][0], m.Period)
		c.ready[trip] = model.Mod(m.Ready(times, trip), m.Period)
	}
	return c
}

// forbidden is added to the wait of a turn that is not permitted. It is more than all other waits together.
const forbidden = 1 << 44

func (c *clock) wait(trip, next int) int64 {
	wait := model.Mod(c.leaves[next]-c.ready[trip], c.Period)
	if !c.Permits(trip, next, wait) {
		return forbidden + int64(wait)
	}
	return int64(wait)
}

// swapCost returns the added waiting if trips a and b exchange their successors.
func (c *clock) swapCost(next []int, a, b int) int64 {
	return c.wait(a, next[b]) + c.wait(b, next[a]) - c.wait(a, next[a]) - c.wait(b, next[b])
}

// match gives the trips the best turns among themselves. It reports false if
// they do not balance or have no permitted turns; theirs are then undefined.
func (c *clock) match(trips, next []int) bool {
	byTerminal := map[int][]stock.Visit{}
	for _, trip := range trips {
		route := c.RouteOf(trip)
		byTerminal[route.To] = append(byTerminal[route.To], stock.In(c.ready[trip], trip))
		byTerminal[route.From] = append(byTerminal[route.From], stock.Out(c.leaves[trip], trip))
	}
	for _, here := range byTerminal {
		if !c.firstInFirstOut(here, next) {
			return false
		}
		if c.LimitsTurns() && !c.permitted(here, next) && !c.assignTurns(here, next) {
			return false
		}
	}
	return true
}

func (c *clock) permitted(visits []stock.Visit, next []int) bool {
	return !slices.ContainsFunc(visits, func(v stock.Visit) bool { return v.Change() > 0 && c.wait(v.Trip(), next[v.Trip()]) >= forbidden })
}

// assignTurns finds the permitted turns of one terminal that wait least, if there are any.
func (c *clock) assignTurns(visits []stock.Visit, next []int) bool {
	var arrivals, departures []int
	for _, v := range visits {
		if v.Change() > 0 {
			arrivals = append(arrivals, v.Trip())
		} else {
			departures = append(departures, v.Trip())
		}
	}
	waits := make([][]int64, len(arrivals))
	for i, trip := range arrivals {
		for _, follower := range departures {
			waits[i] = append(waits[i], c.wait(trip, follower))
		}
	}
	for j, i := range assign(waits) {
		next[arrivals[i]] = departures[j]
	}
	return c.permitted(visits, next)
}

// firstInFirstOut matches the visits of one terminal, and reports false if they
// do not balance. Waiting is least exactly when no vehicle stands at the emptiest
// moment. Of all orders that wait least, this one spreads the waiting most evenly.
func (c *clock) firstInFirstOut(visits []stock.Visit, next []int) bool {
	var queue []int
	start := stock.Sweep(visits, 0, c.Period).Emptiest
	for i := range visits {
		switch v := visits[(start+i)%len(visits)]; {
		case v.Change() > 0:
			queue = append(queue, v.Trip())
		case len(queue) == 0:
			return false
		default:
			next[queue[0]], queue = v.Trip(), queue[1:]
		}
	}
	return len(queue) == 0
}

// shorten cuts circulations in two wherever that adds no waiting.
func (c *clock) shorten(next []int) {
	for again := true; again; {
		again = false
		for _, cycle := range model.Cycles(next) {
			again = c.cutLoops(cycle, next) || again
		}
	}
}

// cutLoops walks along a circulation and cuts off each loop as it closes, so
// that the shortest go first. It reports whether it cut any.
func (c *clock) cutLoops(cycle, next []int) bool {
	path := make([]int, 0, len(cycle))
	for _, trip := range cycle {
		path = append(path, trip)
		for i := len(path) - 2; i >= 0; i-- {
			if other := path[i]; c.RouteOf(other).To == c.RouteOf(trip).To && c.swapCost(next, other, trip) <= 0 {
				next[other], next[trip] = next[trip], next[other]
				path = path[:i+1]
				break
			}
		}
	}
	return len(path) < len(cycle)
}
