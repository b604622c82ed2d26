package cover

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Tours gives out the repetitions and orders each circulation into a cycle of
// trips. The circulations must not hold a route more often than it runs.
//
// A circulation that is a multiple of a smaller one repeats that one's tour, and
// a vehicle takes the repetition of an even route that it would meet first.
func Tours(m *model.Model, circulations []Circulation) [][]int {
	d := dealer{m: m, taken: make([]bool, len(m.Trips)), phases: map[int]int{}}
	tours := make([][]int, len(circulations))
	for i, c := range circulations {
		times := circulation.CommonMultiplicity(c.Routes)
		tours[i] = d.deal(slices.Repeat(eulerTour(m, circulation.Divided(c.Routes, times)), times))
	}
	return tours
}

// eulerTour orders routes by Hierholzer's method. It runs each route once before
// it runs any twice, which spreads the repetitions over the tour.
func eulerTour(m *model.Model, routes []int) []int {
	if len(routes) == 0 {
		return nil
	}
	leaving := map[int][]int{}
	for _, route := range inRounds(routes) {
		leaving[m.Routes[route].From] = append(leaving[m.Routes[route].From], route)
	}
	var path, tour []int
	for at := m.Routes[routes[0]].From; ; {
		if next := leaving[at]; len(next) > 0 {
			path, leaving[at] = append(path, next[0]), next[1:]
			at = m.Routes[next[0]].To
			continue
		}
		if len(path) == 0 {
			slices.Reverse(tour)
			return tour
		}
		last := path[len(path)-1]
		path, tour = path[:len(path)-1], append(tour, last)
		at = m.Routes[last].From
	}
}

// inRounds lists the first copy of each route, then the second, and so on.
func inRounds(routes []int) []int {
	var rounds [][]int
	for route, count := range circulation.Runs(routes) {
		for round := range count {
			if round == len(rounds) {
				rounds = append(rounds, nil)
			}
			rounds[round] = append(rounds[round], route)
		}
	}
	return slices.Concat(rounds...)
}

// dealer gives out repetitions by running the tours against the clock.
type dealer struct {
	m      *model.Model
	taken  []bool      // by trip
	phases map[int]int // when the first repetition of a route leaves
}

func (d *dealer) deal(routes []int) []int {
	trips := make([]int, len(routes))
	clock := 0
	for i, route := range routes {
		if _, known := d.phases[route]; !known {
			d.phases[route] = clock
		}
		trip, wait := d.soonest(route, clock)
		trips[i], d.taken[trip] = trip, true
		clock += wait + d.m.Routes[route].MinTime
	}
	return trips
}

// soonest returns the free trip of a route that leaves first from clock on.
func (d *dealer) soonest(route, clock int) (trip, wait int) {
	r := &d.m.Routes[route]
	trip, wait = r.FirstTrip, d.m.Period
	for candidate := r.FirstTrip; candidate < r.FirstTrip+r.Frequency; candidate++ {
		if d.taken[candidate] {
			continue
		}
		if !r.Even {
			return candidate, 0
		}
		if w := model.Mod(d.phases[route]+d.m.Offset(candidate)-clock, d.m.Period); w < wait {
			trip, wait = candidate, w
		}
	}
	return trip, wait
}
