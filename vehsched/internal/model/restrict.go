package model

// Restrict returns the model of some routes alone, numbered in the order given.
// Stops, tracks and terminals keep their indices.
func (m *Model) Restrict(routes []int) *Model {
	part := &Model{Source: m.Source, Period: m.Period, Stops: m.Stops, Tracks: m.Tracks, Terminals: m.Terminals}
	position := make(map[int]int, len(routes))
	for i, route := range routes {
		position[route] = i
	}
	for i, index := range routes {
		route := m.Routes[index]
		route.FirstTrip = len(part.Trips)
		if opposite, kept := position[route.Opposite]; kept {
			route.Opposite = opposite
		} else {
			route.Opposite = None
		}
		for repetition := range route.Frequency {
			part.Trips = append(part.Trips, Trip{Route: i, Repetition: repetition})
		}
		part.Routes = append(part.Routes, route)
	}
	return part
}
