package balance

import (
	"container/heap"
	"slices"
)

// cheapestRuns solves the minimum-cost flow from the nodes with a surplus to
// those that lack vehicles, by successive shortest paths. Every line can be
// run backwards, so a flow always exists.
func (n *network) cheapestRuns() []emptyRun {
	search := search{network: n, excess: slices.Clone(n.surplus), potential: make([]int64, len(n.stops))}
	for node := range n.stops {
		for search.excess[node] > 0 {
			search.augment(node)
		}
	}
	var runs []emptyRun
	for node := range n.stops {
		for n.surplus[node] > 0 {
			runs = append(runs, n.takeRun(node))
		}
	}
	return merged(runs)
}

// cost breaks ties by the number of arcs, which keeps cycles out of the flow
// where running times are zero.
func (a arc) cost() int64 { return int64(a.time)<<20 + 1 }

type search struct {
	*network
	excess    []int
	potential []int64
}

// label is a node that was reached, by an arc taken forwards or undone.
type label struct {
	node, arc int
	distance  int64
}

func (s *search) augment(start int) {
	settled, end := s.nearestShortage(start)
	amount := min(s.excess[start], -s.excess[end])
	for node := end; node != start; node = s.arcs[settled[node].arc].other(node) {
		if a := s.arcs[settled[node].arc]; a.from == node {
			amount = min(amount, a.flow)
		}
	}
	for node := end; node != start; node = s.arcs[settled[node].arc].other(node) {
		if a := &s.arcs[settled[node].arc]; a.from == node {
			a.flow -= amount
		} else {
			a.flow += amount
		}
	}
	s.excess[start] -= amount
	s.excess[end] += amount
	for node, reached := range settled {
		s.potential[node] += reached.distance - settled[end].distance
	}
}

// nearestShortage is Dijkstra's search on reduced costs.
func (s *search) nearestShortage(start int) (settled map[int]label, end int) {
	settled = map[int]label{}
	open := &labels{{node: start}}
	for {
		here := heap.Pop(open).(label)
		if _, done := settled[here.node]; done {
			continue
		}
		settled[here.node] = here
		if s.excess[here.node] < 0 {
			return settled, here.node
		}
		for _, i := range s.touches[here.node] {
			a := s.arcs[i]
			next, cost := a.other(here.node), a.cost()
			if _, done := settled[next]; done || a.to == here.node && a.flow == 0 {
				continue
			} else if a.to == here.node {
				cost = -cost
			}
			heap.Push(open, label{next, i, here.distance + cost + s.potential[here.node] - s.potential[next]})
		}
	}
}

// takeRun removes one path from the flow.
func (n *network) takeRun(start int) emptyRun {
	run := emptyRun{from: n.stops[start], trips: n.surplus[start]}
	var path []int
	node := start
	for n.surplus[node] >= 0 {
		next := slices.IndexFunc(n.touches[node], func(i int) bool { return n.arcs[i].from == node && n.arcs[i].flow > 0 })
		path = append(path, n.touches[node][next])
		a := n.arcs[path[len(path)-1]]
		run.trips, run.time, run.estimated = min(run.trips, a.flow), run.time+a.time, run.estimated || a.estimated
		node = a.to
	}
	run.to, run.trips, run.time = n.stops[node], min(run.trips, -n.surplus[node]), max(run.time, 1)
	for _, i := range path {
		n.arcs[i].flow -= run.trips
	}
	n.adjust(start, node, run.trips)
	return run
}

// labels is a heap with the least distance on top.
type labels []label

func (h labels) Len() int           { return len(h) }
func (h labels) Less(i, j int) bool { return h[i].distance < h[j].distance }
func (h labels) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *labels) Push(x any)        { *h = append(*h, x.(label)) }

func (h *labels) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
