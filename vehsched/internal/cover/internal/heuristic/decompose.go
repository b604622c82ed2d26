package heuristic

import (
	"math/rand/v2"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
)

// loop is a simple cycle of routes, run some times over. Any connected group of
// loops is a circulation.
type loop struct {
	routes []int
	times  int
}

// decomposer takes balanced multisets of routes apart into loops, at random.
type decomposer struct {
	m      *model.Model
	random *rand.Rand

	loops    []loop
	store    []int   // the routes of the loops
	left     []int   // by route: copies not yet in a loop
	leaving  [][]int // by terminal
	position []int   // by terminal: 1 + where it is on the path, or 0
	distinct []int
	path     []int
}

func newDecomposer(m *model.Model, random *rand.Rand) decomposer {
	return decomposer{
		m: m, random: random, left: make([]int, len(m.Routes)),
		leaving: make([][]int, len(m.Terminals)), position: make([]int, len(m.Terminals)),
	}
}

// decompose returns loops that are valid until the next call. With pairs, a trip and
// its return make a loop wherever they can. With bundles, equal loops stay together.
func (u *decomposer) decompose(rated []*circulation.Rated, pairs, bundles bool) []loop {
	u.loops, u.store, u.distinct = u.loops[:0], u.store[:0], u.distinct[:0]
	for _, p := range rated {
		for _, route := range p.Routes {
			if u.left[route]++; u.left[route] == 1 {
				u.distinct = append(u.distinct, route)
			}
		}
	}
	if pairs {
		u.takePairs(bundles)
	}
	for _, route := range u.distinct {
		if from := u.m.Routes[route].From; u.left[route] > 0 {
			u.leaving[from] = append(u.leaving[from], route)
		}
	}
	for _, route := range u.distinct {
		for u.left[route] > 0 {
			u.take(u.walk(u.m.Routes[route].From), bundles)
		}
	}
	for _, route := range u.distinct {
		from := u.m.Routes[route].From
		u.leaving[from] = u.leaving[from][:0]
	}
	return u.loops
}

func (u *decomposer) takePairs(bundles bool) {
	for _, route := range u.distinct {
		if !tripgraph.HasReturn(u.m, route) {
			continue
		}
		for back := u.m.Routes[route].Opposite; u.left[route] > 0 && u.left[back] > 0; {
			u.take([]int{route, back}, bundles)
		}
	}
}

// walk follows random routes until it meets itself, and returns that cycle.
func (u *decomposer) walk(at int) []int {
	u.path = u.path[:0]
	for u.position[at] == 0 {
		choices := u.leaving[at]
		i := u.random.IntN(len(choices))
		if u.left[choices[i]] == 0 {
			choices[i] = choices[len(choices)-1]
			u.leaving[at] = choices[:len(choices)-1]
			continue
		}
		u.path = append(u.path, choices[i])
		u.position[at], at = len(u.path), u.m.Routes[choices[i]].To
	}
	cycle := u.path[u.position[at]-1:]
	for _, route := range u.path {
		u.position[u.m.Routes[route].From] = 0
	}
	return cycle
}

func (u *decomposer) take(cycle []int, bundle bool) {
	times := 1
	if bundle {
		times = u.left[cycle[0]]
		for _, route := range cycle {
			times = min(times, u.left[route])
		}
	}
	for _, route := range cycle {
		u.left[route] -= times
	}
	u.store = append(u.store, cycle...)
	u.loops = append(u.loops, loop{routes: u.store[len(u.store)-len(cycle):], times: times})
}
