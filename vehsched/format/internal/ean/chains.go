package ean

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// chain is the drives and waits of one trip, in order.
type chain []*Activity

// route is the trips of a line in one direction, by repetition.
type route struct {
	line, direction string
	stops           []string
	trips           []chain
	// What the line plan makes of it.
	id   string
	way  plan.Direction
	even bool
}

// position says where on which trip an event lies.
type position struct {
	route             *route
	repetition, index int
}

func (n *Network) positions(routes []*route) []position {
	positions := make([]position, len(n.Events))
	for _, r := range routes {
		for k, trip := range r.trips {
			for i := range len(trip) + 1 {
				positions[trip.event(i)] = position{r, k, i}
			}
		}
	}
	return positions
}

// event returns the index of the i-th event.
func (c chain) event(i int) int {
	if i == len(c) {
		return c[i-1].To
	}
	return c[i].From
}

// links returns the drive or wait that leaves each event, and whether one enters it.
func (n *Network) links() (next []*Activity, entered []bool, err error) {
	next, entered = make([]*Activity, len(n.Events)), make([]bool, len(n.Events))
	for i := range n.Activities {
		a := &n.Activities[i]
		from, to := n.Events[a.From], n.Events[a.To]
		switch {
		case !a.onTrip():
			continue
		case a.Type == Drive && (from.Type != Departure || to.Type != Arrival):
			return nil, nil, fmt.Errorf("activity %d is a drive, but does not lead from a departure to an arrival", a.ID)
		case a.Type == Wait && (from.Type != Arrival || to.Type != Departure || from.Stop != to.Stop):
			return nil, nil, fmt.Errorf("activity %d is a wait, but does not lead from an arrival to a departure at the same stop", a.ID)
		case from.Line != to.Line:
			return nil, nil, fmt.Errorf("activity %d is a %s, but leads from line %s to line %s", a.ID, a.Type, from.Line, to.Line)
		case next[a.From] != nil || entered[a.To]:
			return nil, nil, fmt.Errorf("activity %d makes a trip of line %s branch: one of its events has another %s", a.ID, from.Line, a.Type)
		}
		next[a.From], entered[a.To] = a, true
	}
	return next, entered, nil
}

func (n *Network) chains() ([]chain, error) {
	next, entered, err := n.links()
	if err != nil {
		return nil, err
	}
	var chains []chain
	used := make([]bool, len(n.Events))
	for first, event := range n.Events {
		if event.Type != Departure || entered[first] {
			continue
		}
		var trip chain
		for a := next[first]; a != nil; a = next[a.To] {
			trip, used[a.From], used[a.To] = append(trip, a), true, true
		}
		if len(trip)%2 == 0 {
			return nil, fmt.Errorf("the trip of line %s that starts with event %d ends in a departure: a drive is missing", event.Line, event.ID)
		}
		chains = append(chains, trip)
	}
	for i, event := range n.Events {
		if !used[i] && (event.Type == Departure || event.Type == Arrival) {
			return nil, fmt.Errorf("event %d of line %s is on no trip: no drives and waits lead to it from a first departure", event.ID, event.Line)
		}
	}
	return chains, nil
}

func (n *Network) stopsOf(trip chain) []string {
	stops := []string{n.Events[trip[0].From].Stop}
	for i := 0; i < len(trip); i += 2 {
		stops = append(stops, n.Events[trip[i].To].Stop)
	}
	return stops
}

// routes returns the one or two routes of each line, forward first, in the order
// in which the lines turn up.
func (n *Network) routes() ([][]*route, error) {
	chains, err := n.chains()
	if err != nil {
		return nil, err
	}
	var lines [][]*route
	lineIndex := map[string]int{}
	for _, trip := range chains {
		first := n.Events[trip[0].From]
		index, known := lineIndex[first.Line]
		if !known {
			index, lineIndex[first.Line] = len(lines), len(lines)
			lines = append(lines, nil)
		}
		if lines[index], err = addTrip(lines[index], trip, first, n.stopsOf(trip)); err != nil {
			return nil, err
		}
	}
	for _, routes := range lines {
		if routes[0].direction == Backwards {
			slices.Reverse(routes)
		}
		for _, r := range routes {
			slices.SortStableFunc(r.trips, func(a, b chain) int {
				return cmp.Compare(n.Events[a[0].From].Repetition, n.Events[b[0].From].Repetition)
			})
		}
	}
	return lines, nil
}

func addTrip(routes []*route, trip chain, first Event, stops []string) ([]*route, error) {
	direction := cmp.Or(first.Direction, Forwards)
	if first.Direction == "" && len(routes) > 0 && !slices.Equal(routes[0].stops, stops) {
		direction = Backwards
	}
	index := slices.IndexFunc(routes, func(r *route) bool { return r.direction == direction })
	if index < 0 {
		return append(routes, &route{line: first.Line, direction: direction, stops: stops, trips: []chain{trip}}), nil
	}
	if !slices.Equal(routes[index].stops, stops) {
		return nil, fmt.Errorf("the trip that starts with event %d calls at other stops than another trip of line %s in its direction; "+
			"a wait may be missing", first.ID, first.Line)
	}
	routes[index].trips = append(routes[index].trips, trip)
	return routes, nil
}
