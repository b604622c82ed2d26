package reduced

import (
	"cmp"
	"context"
	"slices"
)

// Graph is a simple graph whose nodes take times in [0, Period).
type Graph struct {
	Period int
	Nodes  int
	// Penalty is the cost of a forbidden difference. It is above the cost of any
	// timetable that has none.
	Penalty int64
	// Ends has each link twice, once at each of its nodes. Those of node v are
	// Ends[First[v]:First[v+1]].
	Ends  []End
	First []int32
}

// End is a link as one of its nodes sees it.
type End struct {
	Node, Other int32
	Twin        int32 // the index of the link's other end
	Cost        Cost  // of time(Node) − time(Other); its least value is zero
}

// Around returns the ends at a node.
func (g *Graph) Around(node int32) []End { return g.Ends[g.First[node]:g.First[node+1]] }

// Difference returns the argument of an end's cost under a timetable.
func (g *Graph) Difference(e *End, times []int32) int {
	return g.Between(times[e.Node], times[e.Other])
}

// Between returns how long after another time a time comes, in [0, Period).
func (g *Graph) Between(time, other int32) int {
	d := int(time - other)
	return d + g.Period&(d>>63)
}

// Cost returns the cost of a timetable, with Penalty for each broken link.
func (g *Graph) Cost(times []int32) int64 {
	total := int64(0)
	for i := range g.Ends {
		if e := &g.Ends[i]; e.Node < e.Other {
			total += e.Cost.At(g.Difference(e, times))
		}
	}
	return total
}

// Shift moves a node's time by less than a period, either way.
func (g *Graph) Shift(times []int32, node int32, by int) {
	t := int(times[node]) + by
	t += g.Period & (t >> 63)
	t -= g.Period & ((g.Period - 1 - t) >> 63)
	times[node] = int32(t)
}

// link joins the arcs between each pair of nodes. It returns the sum of the
// least costs, which it takes out of the links.
func (g *Graph) link(ctx context.Context, arcs []arc) (floor int64) {
	for i, a := range arcs {
		arcs[i] = a.leaving(min(a.from, a.to))
	}
	byEnds := func(a, b arc) int { return cmp.Or(a.from-b.from, a.to-b.to) }
	slices.SortFunc(arcs, byEnds)
	var links []End
	for len(arcs) > 0 {
		if cancelled(ctx, len(links)) {
			return floor
		}
		first := arcs[0]
		var costs []Cost
		for ; len(arcs) > 0 && byEnds(first, arcs[0]) == 0; arcs = arcs[1:] {
			costs = append(costs, arcs[0].cost(g.Period, g.Penalty))
		}
		cost := sum(costs, g.Period, g.Penalty)
		least, _ := cost.Min(g.Period)
		for i := range cost {
			if !cost[i].Forbidden {
				cost[i].Value -= least
			}
		}
		floor = min(floor+least, g.Penalty)
		links = append(links, End{Node: int32(first.to), Other: int32(first.from), Cost: cost})
	}
	g.index(links)
	return floor
}

// index stores both ends of each link, grouped by node.
func (g *Graph) index(links []End) {
	g.First = make([]int32, g.Nodes+1)
	for _, l := range links {
		g.First[l.Node+1]++
		g.First[l.Other+1]++
	}
	for v := range g.Nodes {
		g.First[v+1] += g.First[v]
	}
	next := slices.Clone(g.First)
	g.Ends = make([]End, 2*len(links))
	for _, l := range links {
		here, there := next[l.Node], next[l.Other]
		next[l.Node]++
		next[l.Other]++
		g.Ends[here] = End{l.Node, l.Other, there, l.Cost}
		g.Ends[there] = End{l.Other, l.Node, here, l.Cost.mirrored(g.Period)}
	}
	pieces := 0
	for _, e := range g.Ends {
		pieces += len(e.Cost)
	}
	flat := make(Cost, 0, pieces) // in the order of the ends, for the cache
	for i, e := range g.Ends {
		flat = append(flat, e.Cost...)
		g.Ends[i].Cost = flat[len(flat)-len(e.Cost) : len(flat) : len(flat)]
	}
}
