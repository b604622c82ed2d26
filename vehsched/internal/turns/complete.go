package turns

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/stock"
)

// maxCompletionWork is the most visits that moves may look at: about 0.2 s.
const maxCompletionWork = 50_000_000

// Complete returns a copy of the times in which every trip that had none, as a
// rule an empty run, has the times that make the fleet smallest. Such trips run
// as fast as they may, and headways are not looked at.
//
// The fleet is exactly the smallest if those trips are freely spaced and their
// routes, taken as undirected edges between terminals, form no cycle. Otherwise
// no single trip or evenly spaced route can be moved to save a vehicle. With many
// hundreds of trips at a terminal it is an estimate, as the work is bounded. The
// model must balance.
func Complete(m *model.Model, times model.Times) model.Times {
	c := completion{Model: m, times: times.Clone(), open: make([][]int, len(m.Routes))}
	var groups [][]int // the trips that move together
	for r, route := range m.Routes {
		for trip := route.FirstTrip; trip < route.FirstTrip+route.Frequency; trip++ {
			if times[trip] == nil {
				c.open[r] = append(c.open[r], trip)
			}
		}
		if route.Even && len(c.open[r]) == route.Frequency {
			groups = append(groups, c.open[r])
		} else {
			groups = slices.AppendSeq(groups, slices.Chunk(c.open[r], 1))
		}
	}
	if len(groups) == 0 {
		return c.times
	}
	c.assignChains()
	c.placeRest(groups)
	for again := true; again; {
		again = false
		for _, group := range groups {
			again = c.work < maxCompletionWork && c.moveToBest(group) || again
		}
	}
	return c.times
}

type completion struct {
	*model.Model
	times model.Times
	open  [][]int // by route, the trips that still lack times
	work  int
}

// placeRest lets each group that has no times yet leave as a vehicle gets ready,
// and spaces the even ones.
func (c *completion) placeRest(groups [][]int) {
	ready := make([][]int, len(c.Terminals))
	for trip, events := range c.times {
		if to := c.RouteOf(trip).To; events != nil {
			ready[to] = append(ready[to], c.Ready(c.times, trip))
		}
	}
	for _, group := range groups {
		start, from := 0, c.RouteOf(group[0]).From
		if first := c.times[group[0]]; first != nil {
			start = first[0]
		} else if len(ready[from]) > 0 {
			start, ready[from] = ready[from][0], ready[from][1:]
		}
		c.place(group, start)
	}
}

// place lets a trip, or all trips of an even route, run at full speed from start.
func (c *completion) place(group []int, start int) {
	for _, trip := range group {
		c.times[trip] = c.RouteOf(trip).Fastest(model.Mod(start+c.Offset(trip)-c.Offset(group[0]), c.Period))
	}
}

// moveToBest gives a group the start with the least waiting, and reports whether
// that is less than before. Some best start has a vehicle leave as it gets ready.
func (c *completion) moveToBest(group []int) bool {
	route, before := c.RouteOf(group[0]), c.times[group[0]][0]
	var others ends
	var starts []int
	for trip := range c.Trips {
		if trip < group[0] || trip > group[len(group)-1] {
			c.addVisits(&others, trip, route)
		}
		if c.RouteOf(trip).To == route.From {
			for _, own := range group {
				starts = append(starts, model.Mod(c.Ready(c.times, trip)-c.Offset(own)+c.Offset(group[0]), c.Period))
			}
		}
	}
	slices.Sort(others[0])
	slices.Sort(others[1])
	slices.Sort(starts)
	c.work += len(c.Trips) + 20*(len(others[0])+len(others[1])+len(starts))
	best, least := before, c.waiting(others, group)
	for _, start := range slices.Compact(starts) {
		if c.work >= maxCompletionWork {
			break
		}
		c.place(group, start)
		if wait := c.waiting(others, group); wait < least {
			best, least = start, wait
		}
	}
	c.place(group, best)
	return best != before
}

// ends holds visits to the terminal where a route starts, and to that where it ends if it is another.
type ends [2][]stock.Visit

// addVisits adds a trip's visits to the ends of a route.
func (c *completion) addVisits(visits *ends, trip int, route *model.Route) {
	own, terminals := c.RouteOf(trip), []int{route.From, route.To}
	if i := slices.Index(terminals, own.To); i >= 0 {
		visits[i] = append(visits[i], stock.In(model.Mod(c.Ready(c.times, trip), c.Period), trip))
	}
	if i := slices.Index(terminals, own.From); i >= 0 {
		visits[i] = append(visits[i], stock.Out(model.Mod(c.times[trip][0], c.Period), trip))
	}
}

// waiting returns the least total wait at the ends of a group's route, given
// the sorted visits of all other trips there.
func (c *completion) waiting(others ends, group []int) (total int) {
	var own ends
	for _, trip := range group {
		c.addVisits(&own, trip, c.RouteOf(trip))
	}
	for i, rest := range others {
		slices.Sort(own[i])
		visits := make([]stock.Visit, 0, len(rest)+len(own[i]))
		for _, v := range own[i] {
			before, _ := slices.BinarySearch(rest, v)
			visits, rest = append(append(visits, rest[:before]...), v), rest[before:]
		}
		visits = append(visits, rest...)
		c.work += 3*len(others[i]) + 30*len(own[i])
		// A departure that finds no vehicle takes one that has stood since the period before.
		total -= stock.Sweep(visits, 0, c.Period).Least * c.Period
		for _, v := range visits {
			total -= v.Change() * v.Time()
		}
	}
	return total
}
