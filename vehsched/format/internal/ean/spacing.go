package ean

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// rigid holds the events of a route that activities of one possible length tie
// together: those with the same root lie a fixed time from it.
type rigid struct {
	root, time []int
}

// markEven finds the lines for which even spacing says what their activities
// do, and numbers their repetitions as even spacing does.
func (n *Network) markEven(lines [][]*route) {
	ties, bound := n.rigidParts(slices.Concat(lines...)), make([]bool, len(n.Events))
	for i := range n.Activities {
		if a := &n.Activities[i]; !a.onTrip() && n.binds(a) {
			bound[a.From], bound[a.To] = true, true
		}
	}
	for _, routes := range lines {
		for _, ways := range splitUnequal(routes) {
			even := true
			for _, r := range ways {
				even = even && n.orderEvenly(r, ties) && n.staysEven(r, ties, bound)
			}
			for _, r := range ways {
				r.even = even
			}
		}
	}
}

func (n *Network) rigidParts(routes []*route) rigid {
	positions, fixed := n.positions(routes), make([][]*Activity, len(n.Events))
	for i := range n.Activities {
		if a := &n.Activities[i]; a.Lower == a.Upper && positions[a.From].route == positions[a.To].route {
			fixed[a.From], fixed[a.To] = append(fixed[a.From], a), append(fixed[a.To], a)
		}
	}
	parts := rigid{make([]int, len(n.Events)), make([]int, len(n.Events))}
	for event := range parts.root {
		parts.root[event] = event
	}
	spanForest(fixed, func(a *Activity, known, reached int) {
		parts.root[reached], parts.time[reached] = parts.root[known], parts.time[known]+a.Lower
		if reached == a.From {
			parts.time[reached] = parts.time[known] - a.Lower
		}
	})
	return parts
}

// spanForest visits the activities of a spanning forest, from the roots outwards.
// It takes the activities that touch each event.
func spanForest(touching [][]*Activity, visit func(a *Activity, known, reached int)) {
	seen := make([]bool, len(touching))
	for root := range touching {
		if seen[root] {
			continue
		}
		seen[root] = true
		for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
			for _, a := range touching[queue[0]] {
				if other := a.From + a.To - queue[0]; !seen[other] {
					seen[other], queue = true, append(queue, other)
					visit(a, queue[0], other)
				}
			}
		}
	}
}

// orderEvenly sorts the trips so that their first departures are evenly spaced,
// if some order does that. Where the frequency does not divide the period,
// programs differ in the trip that they count from.
func (n *Network) orderEvenly(r *route, ties rigid) bool {
	after := func(trip chain) int {
		return model.Mod(ties.time[trip.event(0)]-ties.time[r.trips[0].event(0)], n.Period)
	}
	sorted := slices.SortedStableFunc(slices.Values(r.trips), func(a, b chain) int { return cmp.Compare(after(a), after(b)) })
	for first := range sorted {
		if trips := slices.Concat(sorted[first:], sorted[:first]); n.tiedEvenly(trips, 0, ties) {
			r.trips = trips
			return true
		}
	}
	return false
}

func (n *Network) tiedEvenly(trips []chain, index int, ties rigid) bool {
	first := trips[0].event(index)
	for k, trip := range trips {
		event := trip.event(index)
		if ties.root[event] != ties.root[first] || model.Mod(ties.time[event]-ties.time[first], n.Period) != k*n.Period/len(trips) {
			return false
		}
	}
	return true
}

// staysEven reports whether the later events are evenly spaced too, or may as
// well be. LinTim ties only departures. An arrival between tied departures that
// nothing else binds can be as early in every repetition as it is in any, and
// that costs no vehicle and no passenger any time.
func (n *Network) staysEven(r *route, ties rigid, bound []bool) bool {
	for i := 1; i <= len(r.trips[0]); i++ {
		hindered := func(trip chain) bool {
			return bound[trip.event(i)] || !sameBounds(trip[i-1], r.trips[0][i-1]) || i < len(trip) && !sameBounds(trip[i], r.trips[0][i])
		}
		if isDeparture := i%2 == 0; !n.tiedEvenly(r.trips, i, ties) && (isDeparture || slices.ContainsFunc(r.trips, hindered)) {
			return false
		}
	}
	return true
}

func sameBounds(a, b *Activity) bool { return a.Lower == b.Lower && a.Upper == b.Upper }
