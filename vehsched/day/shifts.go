package day

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// Shift moves all trips of a route from one station to another.
type Shift struct {
	Route, From, To int
	Minutes         int // later, or earlier if negative
	Trips           int
	First           int // the first departure, unshifted
}

// grouping sorts a service's trips into ways: those that one shift moves.
type grouping struct {
	list  []Shift // with the minutes of Service.Moves
	wayOf []int   // by trip
	moved []bool  // by way: Service.Moves names it
}

func (s *Service) groupWays() (grouping, error) {
	var g grouping
	index := map[Shift]int{}
	for _, t := range s.Trips {
		key := Shift{Route: t.Route, From: s.Stops[t.Origin()].Station, To: s.Stops[t.Destination()].Station}
		if _, known := index[key]; !known {
			index[key] = len(g.list)
			g.list = append(g.list, Shift{Route: key.Route, From: key.From, To: key.To, First: t.Departure})
		}
		way := &g.list[index[key]]
		way.Trips++
		way.First = min(way.First, t.Departure)
		g.wayOf = append(g.wayOf, index[key])
	}
	g.moved = make([]bool, len(g.list))
	for _, move := range s.Moves {
		way, runs := index[Shift{Route: move.Route, From: s.Stops[move.From].Station, To: s.Stops[move.To].Station}]
		if !runs {
			return g, fmt.Errorf("cannot move route %s from %s to %s: it has no such trip", s.Routes[move.Route].ID, s.Stops[move.From].ID, s.Stops[move.To].ID)
		}
		g.list[way].Minutes += move.Minutes
		g.moved[way] = true
	}
	return g, nil
}

// shiftedBy returns the rules with the trips of each way later by so many more minutes.
func (r *rules) shiftedBy(g grouping, minutes func(way int) int) (*rules, error) {
	trips := slices.Clone(r.Trips)
	for trip := range trips {
		trips[trip].Departure += clock.Minute * minutes(g.wayOf[trip])
		if trips[trip].Departure < 0 {
			return nil, fmt.Errorf("trip %s would leave before 00:00", trips[trip].ID)
		}
	}
	shifted := r.at(trips)
	shifted.shifts = nil
	for trip, way := range g.wayOf {
		if listed := g.list[way]; listed.First == r.today.Trips[trip].Departure && trips[trip].Departure != listed.First {
			listed.Minutes = (trips[trip].Departure - listed.First) / clock.Minute
			shifted.shifts = append(shifted.shifts, listed)
		}
		if next := r.linkedTo[trip]; next != none && !shifted.follows(trip, next) {
			return nil, fmt.Errorf("trip %s would be too late for %s, which its vehicle must run next", trips[trip].ID, trips[next].ID)
		}
	}
	slices.SortFunc(shifted.shifts, func(a, b Shift) int { return cmp.Or(a.Route-b.Route, a.First-b.First, a.From-b.From, a.To-b.To) })
	shifted.shifts = slices.Compact(shifted.shifts)
	return shifted, nil
}

// withMoves returns the rules after Service.Moves.
func (r *rules) withMoves() (*rules, error) {
	if len(r.Moves) == 0 {
		return r, nil
	}
	g, err := r.groupWays()
	if err != nil {
		return nil, err
	}
	return r.shiftedBy(g, func(way int) int { return g.list[way].Minutes })
}
