package turns

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Complete returns a copy of the times in which every trip that had none, as a
// rule an empty run, has the times that make the fleet smallest. Such trips run
// as fast as they may, and headways are not looked at.
//
// The fleet is exactly the smallest if those trips are freely spaced and their
// routes, taken as undirected edges between terminals, form no cycle. Otherwise
// no single trip or evenly spaced route can be moved to save a vehicle. The model
// must balance.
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
	for _, group := range groups {
		start := 0
		if first := c.times[group[0]]; first != nil {
			start = first[0]
		}
		c.place(group, start)
	}
	for again := true; again; {
		again = false
		for _, group := range groups {
			again = c.moveToBest(group) || again
		}
	}
	return c.times
}

type completion struct {
	*model.Model
	times model.Times
	open  [][]int // by route, the trips that still lack times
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
	route := c.RouteOf(group[0])
	var near, starts []int
	for trip := range c.Trips {
		other := c.RouteOf(trip)
		if other.From == route.From || other.From == route.To || other.To == route.From || other.To == route.To {
			near = append(near, trip)
		}
		if other.To == route.From {
			for _, own := range group {
				starts = append(starts, model.Mod(c.Ready(c.times, trip)-c.Offset(own)+c.Offset(group[0]), c.Period))
			}
		}
	}
	slices.Sort(starts)
	before := c.times[group[0]][0]
	best, least := before, c.waiting(near, route)
	for _, start := range slices.Compact(starts) {
		c.place(group, start)
		if wait := c.waiting(near, route); wait < least {
			best, least = start, wait
		}
	}
	c.place(group, best)
	return best != before
}

// waiting returns the least total wait at the two ends of a route.
func (c *completion) waiting(near []int, route *model.Route) (total int) {
	for _, terminal := range slices.Compact([]int{route.From, route.To}) {
		var visits []visit
		for _, trip := range near {
			if c.RouteOf(trip).To == terminal {
				visits = append(visits, visit{time: model.Mod(c.Ready(c.times, trip), c.Period), change: 1})
			}
			if c.RouteOf(trip).From == terminal {
				visits = append(visits, visit{time: model.Mod(c.times[trip][0], c.Period), change: -1})
			}
		}
		slices.SortFunc(visits, compareVisits)
		start := emptiest(visits)
		for i, v := range visits {
			if i < start {
				v.time += c.Period
			}
			total -= v.change * v.time
		}
	}
	return total
}
