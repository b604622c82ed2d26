package model

import "slices"

// Restrict returns the model of some routes alone, numbered in the order given.
// Stops, tracks and terminals keep their indices. It is a relaxation: of each
// requirement it keeps what holds whatever the other routes do.
func (m *Model) Restrict(routes []int) *Model {
	part := &Model{Source: m.Source, Period: m.Period, Stops: m.Stops, Tracks: m.Tracks, Terminals: m.Terminals}
	position := slices.Repeat([]int{None}, len(m.Routes))
	for i, route := range routes {
		position[route] = i
	}
	for i, index := range routes {
		route := m.Routes[index]
		if m.Today != nil {
			part.Today = append(part.Today, m.Today[route.FirstTrip:route.FirstTrip+route.Frequency]...)
		}
		route.FirstTrip = len(part.Trips)
		if route.Opposite != None {
			route.Opposite = position[route.Opposite]
		}
		for repetition := range route.Frequency {
			part.Trips = append(part.Trips, Trip{Route: i, Repetition: repetition})
		}
		part.Routes = append(part.Routes, route)
	}
	return part.WithRequirements(m.requirementsOn(position))
}

// requirementsOn restricts the requirements to the routes that have a new position.
func (m *Model) requirementsOn(position []int) []Requirement {
	if len(m.Requirements) == 0 {
		return nil
	}
	// Where a terminal has lost a route, nothing is known of its turns.
	broken := make([]bool, len(m.Terminals))
	for index, route := range m.Routes {
		if position[index] == None {
			broken[route.From], broken[route.To] = true, true
		}
	}
	keep := func(selections []Selection, turning bool) (kept []Selection) {
		for _, s := range selections {
			if position[s.Route] != None && (!turning || !broken[m.Routes[s.Route].To]) {
				kept = append(kept, Selection{position[s.Route], s.Repetition, s.Event})
			}
		}
		return kept
	}
	var restricted []Requirement
	for _, whole := range m.Requirements {
		r, holds := whole, true
		r.From, r.To = keep(whole.From, false), keep(whole.To, false)
		switch r.Kind {
		case FixedTime, Connection, Activity, Symmetry:
			holds = len(r.From) == len(whole.From) && len(r.To) == len(whole.To)
		case OnlyTurn, NeverTurn, MaxTurn:
			r.From = keep(whole.From, true)
			holds = r.From != nil
		case Platforms:
			r.From = keep(whole.From, true)
		case Interval, MaxShift:
			holds = r.From != nil
		case MaxChanged:
		}
		if holds {
			restricted = append(restricted, r)
		}
	}
	return restricted
}

// WithoutToday returns the relaxation that has no limits on change.
func (m *Model) WithoutToday() *Model {
	free := m.WithRequirements(slices.DeleteFunc(slices.Clone(m.Requirements), func(r Requirement) bool {
		return r.Kind == MaxShift || r.Kind == MaxChanged
	}))
	free.Today = nil
	return free
}

// WithoutHeadways returns the model with tracks and stops of its own, which keep no trips apart.
func (m *Model) WithoutHeadways() *Model {
	free := *m
	free.Tracks, free.Stops = slices.Clone(m.Tracks), slices.Clone(m.Stops)
	for i, track := range free.Tracks {
		free.Tracks[i] = Track{ID: track.ID, From: track.From, To: track.To, Overtaking: true}
	}
	for i := range free.Stops {
		free.Stops[i].Headway = 0
	}
	return &free
}

// Untimed returns the relaxation in which each trip may leave at any time, and only
// the limits on which trip follows which are kept. Any circulation can then run on
// the vehicles that its shortest time needs, so the smallest fleet is LinToVeh's.
func (m *Model) Untimed() *Model {
	free := m.WithoutHeadways()
	free.Routes, free.Today = slices.Clone(m.Routes), nil
	for i := range free.Routes {
		free.Routes[i].Even = free.Routes[i].Frequency == 1
	}
	return free.WithRequirements(slices.DeleteFunc(slices.Clone(m.Requirements), func(r Requirement) bool {
		return r.Kind != OnlyTurn && r.Kind != NeverTurn
	}))
}
