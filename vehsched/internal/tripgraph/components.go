package tripgraph

import (
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// AllRoutes returns the index of every route.
func AllRoutes(m *model.Model) []int {
	routes := make([]int, len(m.Routes))
	for route := range routes {
		routes[route] = route
	}
	return routes
}

// Components returns the routes of each connected component of the trip graph,
// in rising order. No vehicle serves two components.
func Components(m *model.Model) [][]int {
	return componentsOf(m, AllRoutes(m))
}

func componentsOf(m *model.Model, routes []int) [][]int {
	trips := simple.NewUndirectedGraph()
	for _, route := range routes {
		from, to := simple.Node(m.Routes[route].From), simple.Node(m.Routes[route].To)
		if from != to {
			trips.SetEdge(simple.Edge{F: from, T: to})
		} else if trips.Node(from.ID()) == nil {
			trips.AddNode(from)
		}
	}
	labels := make([]int, len(m.Terminals))
	for label, nodes := range topo.ConnectedComponents(trips) {
		for _, node := range nodes {
			labels[node.ID()] = label
		}
	}
	// gonum's order is that of a map, so number the components by first route.
	var components [][]int
	position := map[int]int{}
	for _, route := range routes {
		label := labels[m.Routes[route].From]
		if _, known := position[label]; !known {
			position[label] = len(components)
			components = append(components, nil)
		}
		components[position[label]] = append(components[position[label]], route)
	}
	return components
}

// TerminalsOf returns the terminals that the routes leave, in rising order.
func TerminalsOf(m *model.Model, routes []int) []int {
	terminals := make([]int, len(routes))
	for i, route := range routes {
		terminals[i] = m.Routes[route].From
	}
	slices.Sort(terminals)
	return slices.Compact(terminals)
}

// EulerBound returns the fewest vehicles that can run all trips of the routes:
// for each component among them, its time over the period, rounded up. The
// bound holds because a vehicle stays in its component and runs one trip at a time.
func EulerBound(m *model.Model, routes []int) int {
	bound := 0
	for _, component := range componentsOf(m, routes) {
		bound += model.CeilDiv(TimeOf(m, EveryTrip(m, component)), m.Period)
	}
	return bound
}

// EveryTrip repeats each route as often as it runs.
func EveryTrip(m *model.Model, routes []int) []int {
	var trips []int
	for _, route := range routes {
		for range m.Routes[route].Frequency {
			trips = append(trips, route)
		}
	}
	return trips
}

// TimeOf returns the least time of one trip for each of the routes.
func TimeOf(m *model.Model, routes []int) int {
	time := 0
	for _, route := range routes {
		time += m.Routes[route].MinTime
	}
	return time
}
