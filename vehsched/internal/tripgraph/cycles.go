package tripgraph

import (
	"math"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Leaving returns the routes that start at each terminal.
func Leaving(m *model.Model) [][]int {
	leaving := make([][]int, len(m.Terminals))
	for route := range m.Routes {
		leaving[m.Routes[route].From] = append(leaving[m.Routes[route].From], route)
	}
	return leaving
}

// HasReturn reports whether a route's opposite takes a vehicle straight back.
func HasReturn(m *model.Model, route int) bool {
	r := &m.Routes[route]
	return r.Opposite != model.None && m.Routes[r.Opposite].From == r.To && m.Routes[r.Opposite].To == r.From
}

// ShortestCycle returns the fewest trips of a cycle that runs a route and not the
// barred one, or math.MaxInt if that is more than longest.
func ShortestCycle(m *model.Model, leaving [][]int, route, barred, longest int) int {
	start, goal := m.Routes[route].To, m.Routes[route].From
	trips := map[int]int{start: 1}
	for queue := []int{start}; len(queue) > 0 && trips[queue[0]] <= longest; queue = queue[1:] {
		at := queue[0]
		if at == goal {
			return trips[at]
		}
		for _, next := range leaving[at] {
			if to := m.Routes[next].To; next != barred && trips[to] == 0 {
				trips[to], queue = trips[at]+1, append(queue, to)
			}
		}
	}
	return math.MaxInt
}
