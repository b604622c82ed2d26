package cover

import (
	"fmt"
	"strings"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// maxNamedTerminals keeps the message about a large unbalanced plan readable.
const maxNamedTerminals = 10

// CheckBalance fails if more trips of a fleet end at a stop than start there.
func CheckBalance(m *model.Model) error {
	surplus := make([]int, len(m.Terminals))
	for i := range m.Routes {
		route := &m.Routes[i]
		surplus[route.To] += route.Frequency
		surplus[route.From] -= route.Frequency
	}
	var ending, starting []string
	for terminal, trips := range surplus {
		switch {
		case trips > 0:
			ending = append(ending, fmt.Sprintf("%s (surplus %d)", terminalName(m, terminal), trips))
		case trips < 0:
			starting = append(starting, fmt.Sprintf("%s (short of %d)", terminalName(m, terminal), -trips))
		}
	}
	if ending == nil {
		return nil
	}
	return fmt.Errorf("unbalanced terminals: in each period more trips end than start at %s, and more start than end at %s; "+
		"add one-way empty lines that take the vehicles back", shortList(ending), shortList(starting))
}

func terminalName(m *model.Model, terminal int) string {
	stop := m.Stops[m.Terminals[terminal].Stop]
	name := fmt.Sprintf("stop %q", stop.ID)
	if stop.Name != stop.ID {
		name += " " + stop.Name
	}
	if fleet := m.Terminals[terminal].Fleet; fleet != "" {
		name += fmt.Sprintf(" for fleet %q", fleet)
	}
	return name
}

func shortList(names []string) string {
	if more := len(names) - maxNamedTerminals; more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:maxNamedTerminals], ", "), more)
	}
	return strings.Join(names, ", ")
}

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

// EulerBound returns the fewest vehicles that can run all trips of the routes:
// for each component among them, its time over the period, rounded up.
func EulerBound(m *model.Model, routes []int) int {
	bound := 0
	for _, component := range componentsOf(m, routes) {
		bound += model.CeilDiv(timeOf(m, everyTrip(m, component)), m.Period)
	}
	return bound
}

// everyTrip repeats each route as often as it runs.
func everyTrip(m *model.Model, routes []int) []int {
	var trips []int
	for _, route := range routes {
		for range m.Routes[route].Frequency {
			trips = append(trips, route)
		}
	}
	return trips
}

func timeOf(m *model.Model, routes []int) int {
	time := 0
	for _, route := range routes {
		time += m.Routes[route].MinTime
	}
	return time
}
