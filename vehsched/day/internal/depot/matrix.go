package depot

import (
	"cmp"
	"fmt"
	"slices"
)

// FromMatrix returns the problem of a square matrix of costs, depots first, in which a
// negative entry forbids the move. It also returns the trip of each job, counted from 0.
// Costs must lie below Never. The error says where the trips follow each other in a ring.
func FromMatrix(capacities []int, costs [][]int) (*Problem, []int32, error) {
	depots := len(capacities)
	trips, err := inOrder(costs, depots)
	if err != nil {
		return nil, nil, err
	}
	way := func(from, to int) Way {
		if costs[from][to] < 0 {
			return Way{Seconds: Never}
		}
		return Way{Seconds: int32(costs[from][to])}
	}
	p := &Problem{OnlySeconds: true}
	for depot, count := range capacities {
		var d Depot
		for _, trip := range trips {
			d.Out = append(d.Out, way(depot, depots+int(trip)))
			d.In = append(d.In, way(depots+int(trip), depot))
		}
		only := make([]bool, depots)
		only[depot] = true
		p.Depots = append(p.Depots, d)
		p.Kinds = append(p.Kinds, Kind{Depot: depot})
		p.Capacities = append(p.Capacities, Capacity{only, count})
	}
	all := slices.Repeat([]bool{true}, depots)
	for job, trip := range trips {
		// A job that is never ready makes no turn through a depot.
		at := int32(job)
		j := Job{From: at, To: at, Leaves: at, Arrives: at, Ready: Never, Group: None, Kinds: all}
		for next := job + 1; next < len(trips); next++ {
			turn := Turn{To: int32(next), Way: way(depots+int(trip), depots+int(trips[next]))}
			if turn.Way.Seconds < Never {
				j.Turns = append(j.Turns, turn)
			}
		}
		p.Jobs = append(p.Jobs, j)
	}
	return p, trips, nil
}

// inOrder puts each trip before all that can follow it, and otherwise those first that can follow the fewest.
func inOrder(costs [][]int, depots int) ([]int32, error) {
	count := len(costs) - depots
	follows := func(a, b int32) bool { return a != b && costs[depots+int(a)][depots+int(b)] >= 0 }
	before := make([]int, count)
	trips := make([]int32, count)
	for a := range int32(count) {
		trips[a] = a
		for b := range int32(count) {
			if follows(a, b) {
				before[b]++
			}
		}
	}
	slices.SortStableFunc(trips, func(a, b int32) int { return cmp.Compare(before[a], before[b]) })
	for i := range trips {
		at := slices.IndexFunc(trips[i:], func(trip int32) bool { return before[trip] == 0 })
		if at < 0 {
			return nil, fmt.Errorf("trips can follow each other in a ring, at or before trip %d", slices.Min(trips[i:])+1)
		}
		next := trips[i+at]
		copy(trips[i+1:], trips[i:i+at])
		trips[i] = next
		for _, later := range trips[i+1:] {
			if follows(next, later) {
				before[later]--
			}
		}
	}
	return trips, nil
}
