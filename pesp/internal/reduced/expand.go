package reduced

import (
	"math"
	"slices"
)

// Restrict returns the nodes' times in a timetable of the full network. If that
// timetable is feasible, so is the result.
func (n *Network) Restrict(times []int) []int32 {
	restricted := make([]int32, n.Nodes)
	for node, event := range n.kept {
		restricted[node] = int32(Mod(times[event], n.Period*n.Unit) / n.Unit)
	}
	return restricted
}

// Expand returns the best timetable of the full network with the given times
// at the nodes. Its cost is Unit times the sum of Floor and the graph's cost.
func (n *Network) Expand(nodeTimes []int32) []int {
	times := make([]int, n.events)
	for node, event := range n.kept {
		times[event] = int(nodeTimes[node])
	}
	for _, r := range slices.Backward(n.removed) {
		times[r.event] = r.bestTime(times, n.Period)
	}
	shift := make([]int, n.events)
	for _, h := range n.hanging {
		shift[h.far] = Mod(times[h.near]+shift[n.part[h.near]]+h.distance-times[h.far], n.Period)
	}
	for event := range times {
		times[event] += shift[n.part[event]]
	}
	for _, t := range n.ties {
		times[t.event] = times[t.anchor] + t.distance
	}
	for event := range times {
		times[event] = Mod(times[event], n.Period) * n.Unit
	}
	return times
}

// bestTime tries the corners of the arcs, as one of them holds an optimum.
func (r removal) bestTime(times []int, period int) int {
	best, least := 0, int64(math.MaxInt64)
	for _, a := range r.arcs {
		for _, duration := range a.corners() {
			time := Mod(times[a.to]-duration, period)
			if cost, ok := r.costAt(time, times, period); ok && cost < least {
				best, least = time, cost
			}
		}
	}
	return best
}

func (r removal) costAt(time int, times []int, period int) (total int64, allowed bool) {
	for _, a := range r.arcs {
		cost, ok := a.costAt(times[a.to]-time, period)
		if !ok {
			return 0, false
		}
		total += cost
	}
	return total, true
}
