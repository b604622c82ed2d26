package turns

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// maxAssignment is the most arrivals for which the cubic assignment is solved.
const maxAssignment = 1000

// assignChains times open trips by an assignment of timed arrivals to timed
// departures, where a vehicle gets from one to the other by a chain of open
// routes. If those routes form a forest, balance alone fixes how often each is
// used, so every assignment uses up exactly the open trips.
func (c *completion) assignChains() {
	leaving := make([][]int, len(c.Terminals))
	for r, trips := range c.open {
		if len(trips) > 0 {
			leaving[c.Routes[r].From] = append(leaving[c.Routes[r].From], r)
		}
	}
	region := c.regions()
	arrivals, departures := make([][]int, len(region)), make([][]int, len(region))
	for trip, events := range c.times {
		if route := c.RouteOf(trip); events != nil {
			arrivals[region[route.To]] = append(arrivals[region[route.To]], trip)
			departures[region[route.From]] = append(departures[region[route.From]], trip)
		}
	}
	done := make([]bool, len(region))
	for terminal, routes := range leaving {
		r := region[terminal]
		if len(routes) > 0 && !done[r] && len(arrivals[r]) == len(departures[r]) && len(arrivals[r]) <= maxAssignment {
			done[r] = true
			c.assignRegion(arrivals[r], departures[r], leaving)
		}
	}
}

// regions labels the terminals so that open routes stay within one label.
func (c *completion) regions() []int {
	region := make([]int, len(c.Terminals))
	for terminal := range region {
		region[terminal] = terminal
	}
	for r, trips := range c.open {
		if len(trips) == 0 {
			continue
		}
		from, to := region[c.Routes[r].From], region[c.Routes[r].To]
		for terminal := range region {
			if region[terminal] == from {
				region[terminal] = to
			}
		}
	}
	return region
}

// chainsFrom returns a chain with the fewest routes to each terminal in reach.
func (c *completion) chainsFrom(terminal int, leaving [][]int) map[int][]int {
	chains := map[int][]int{terminal: nil}
	for queue := []int{terminal}; len(queue) > 0; queue = queue[1:] {
		chain := chains[queue[0]]
		for _, r := range leaving[queue[0]] {
			to := c.Routes[r].To
			if _, reached := chains[to]; !reached {
				chains[to] = append(slices.Clip(chain), r)
				queue = append(queue, to)
			}
		}
	}
	return chains
}

func (c *completion) assignRegion(arrivals, departures []int, leaving [][]int) {
	const unreachable = math.MaxInt64 / (4 * maxAssignment)
	chains := make([]map[int][]int, len(arrivals))
	cost := make([][]int64, len(arrivals))
	for i, trip := range arrivals {
		chains[i], cost[i] = c.chainsFrom(c.RouteOf(trip).To, leaving), make([]int64, len(departures))
		for j, next := range departures {
			chain, reached := chains[i][c.RouteOf(next).From]
			way := 0
			for _, r := range chain {
				way += c.Routes[r].MinTime
			}
			cost[i][j] = int64(way + model.Mod(c.times[next][0]-c.Ready(c.times, trip)-way, c.Period))
			if !reached {
				cost[i][j] = unreachable
			}
		}
	}
	for j, i := range assign(cost) {
		now := c.Ready(c.times, arrivals[i])
		for _, r := range chains[i][c.RouteOf(departures[j]).From] {
			if len(c.open[r]) > 0 {
				c.place(c.open[r][:1], now)
				c.open[r] = c.open[r][1:]
			}
			now += c.Routes[r].MinTime
		}
	}
}
