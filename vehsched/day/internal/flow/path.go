package flow

import (
	"context"
	"math"
)

// search is the state of Dijkstra's search, kept for its memory.
type search struct {
	number     int32
	level      int64   // the distance of the nodes that are being settled
	open       labels  // nodes further away, and demands that must look further, as ^node
	settled    []int32 // in order
	expanded   int     // of those
	found      []int32 // the supplies among them at which a path may end
	spare      int64   // a free supply ends a path if its potential is above this
	pace       int     // a search goes past one more supply for so many nodes that it took to find the first
	candidates []candidate
}

func (s *search) restart(spare int64) {
	s.number, s.level, s.expanded, s.spare = s.number+1, 0, 0, spare
	s.open, s.settled, s.found = s.open[:0], s.settled[:0], s.found[:0]
}

// serve sends a demand along the cheapest path to a free supply, and reports whether there is one.
func (a *assignment) serve(demand int32) bool {
	a.search.restart(-1)
	a.label(a.firstDemandNode()+demand, None, 0)
	if !a.explore(len(a.demandNodes) - int(demand)) {
		return false
	}
	a.augment()
	return true
}

// settleFree makes the flow the cheapest of all, not only of those to the same supplies.
// That holds once no free supply has a higher potential than any other supply. Until then, the
// cheapest way is found to use a dear free supply and to free another, or to raise the others to it.
func (a *assignment) settleFree(ctx context.Context) error {
	for spare := int64(0); ctx.Err() == nil; spare += a.search.level {
		a.search.restart(spare)
		dear := 0
		for own := int32(nodesPerSupply - 1); own < a.firstDemandNode(); own += nodesPerSupply {
			n := &a.nodes[own]
			if a.label(own, None, n.potential-spare); n.free && n.potential > spare {
				dear++
			}
		}
		if dear == 0 {
			break
		}
		a.explore(1)
		a.nodes[a.augment()].free = true
	}
	return ctx.Err()
}

// explore settles nodes up to a supply at which a path may end, and raises their potentials
// so that the paths to all of them cost nothing. It reports whether there is such a supply.
//
// Where vehicles are scarce, each search would cross most of the day to raise all potentials a
// little. So a long one goes on past some more supplies, which later ones then find quickly.
func (a *assignment) explore(mostSupplies int) bool {
	const mostExtraSeconds = 240
	s := &a.search
	a.settleUntil(1, math.MaxInt, math.MaxInt64)
	if len(s.found) == 0 {
		return false
	}
	a.settleUntil(min(1+s.expanded/s.pace, mostSupplies), 2*s.expanded, s.level+mostExtraSeconds*a.perSecond)
	s.level = a.nodes[s.found[len(s.found)-1]].distance
	for _, at := range s.settled {
		a.nodes[at].potential += max(s.level-a.nodes[at].distance, 0)
	}
	return true
}

// settleUntil goes on until it has found so many supplies, expanded so many nodes, or come so far.
func (a *assignment) settleUntil(supplies, nodes int, distance int64) {
	for s := &a.search; len(s.found) < supplies && s.expanded < nodes; {
		if s.expanded < len(s.settled) {
			s.expanded++
			a.expand(s.settled[s.expanded-1])
			continue
		}
		if len(s.open) == 0 || s.open[0].distance > distance {
			return
		}
		if next := s.open.pop(); next.node < 0 {
			s.level = next.distance
			a.extendArcs(&a.demandNodes[^next.node-a.firstDemandNode()])
			a.expand(^next.node)
		} else if !a.nodes[next.node].settled {
			s.level = next.distance
			a.settle(next.node)
		}
	}
}

// augment sends flow along the path to the nearest supply that was found, and returns where it starts.
func (a *assignment) augment() int32 {
	at := a.search.found[0]
	for a.nodes[at].free = false; a.nodes[at].parent != None; at = a.nodes[at].parent {
		a.send(a.nodes[at].parent, at)
	}
	return at
}

func (a *assignment) label(at, parent int32, distance int64) {
	s, n := &a.search, &a.nodes[at]
	if n.seen == s.number && n.distance <= distance {
		return
	}
	if n.seen, n.distance, n.parent, n.settled = s.number, distance, parent, false; distance == s.level {
		a.settle(at)
	} else {
		s.open.push(label{distance, at})
	}
}

func (a *assignment) settle(at int32) {
	s, n := &a.search, &a.nodes[at]
	n.settled, s.settled = true, append(s.settled, at)
	if n.free && n.potential > s.spare {
		s.found = append(s.found, at)
	}
}

// expand follows the arcs of a node, and backwards those that carry flow to it,
// which cost nothing at today's potentials.
func (a *assignment) expand(at int32) {
	n := &a.nodes[at]
	base := n.distance - n.potential
	if at >= a.firstDemandNode() {
		s := &a.demandNodes[at-a.firstDemandNode()]
		for _, r := range s.arcs {
			a.label(r.to, at, base+a.cost(r)+a.nodes[r.to].potential)
		}
		if s.horizon != noHorizon {
			// What the demand pays now is its best, so no arc beyond its horizon is nearer than it is itself.
			a.search.open.push(label{max(base+s.horizon, a.search.level), ^at})
		}
		return
	}
	if n.down != None {
		a.label(n.down, at, base+a.nodes[n.down].potential)
	}
	if n.earlier != None {
		a.label(n.earlier, at, base+a.nodes[n.earlier].potential)
	}
	if n.up != None && a.nodes[n.up].flowDown > 0 {
		a.label(n.up, at, n.distance)
	}
	if n.later != None && a.nodes[n.later].flowEarlier > 0 {
		a.label(n.later, at, n.distance)
	}
	for s := n.entrant; s != None; s = a.demandNodes[s].nextEntrant {
		a.label(a.firstDemandNode()+s, at, n.distance)
	}
}

// send moves one unit of flow along a step of a path, which is walked from its end.
func (a *assignment) send(from, to int32) {
	n := &a.nodes[from]
	switch {
	case from >= a.firstDemandNode():
		a.enter(from-a.firstDemandNode(), to)
	case to == n.down:
		n.flowDown++
	case to == n.earlier:
		n.flowEarlier++
	case to == n.up:
		a.nodes[to].flowDown--
	case to == n.later:
		a.nodes[to].flowEarlier--
	}
}

// enter moves a demand's flow to another node.
func (a *assignment) enter(demand, at int32) {
	s := &a.demandNodes[demand]
	if s.entry != None {
		link := &a.nodes[s.entry].entrant
		for *link != demand {
			link = &a.demandNodes[*link].nextEntrant
		}
		*link = s.nextEntrant
	}
	s.entry, s.nextEntrant, a.nodes[at].entrant = at, a.nodes[at].entrant, demand
}

type label struct {
	distance int64
	node     int32
}

// labels is a heap with the least distance on top. container/heap would allocate for each push.
type labels []label

func (h *labels) push(l label) {
	*h = append(*h, l)
	heap, at := *h, len(*h)-1
	for ; at > 0 && heap[(at-1)/2].distance > l.distance; at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = l
}

func (h *labels) pop() label {
	heap, size := *h, len(*h)-1
	top, last, at := heap[0], heap[size], 0
	for child := 1; child < size; at, child = child, 2*child+1 {
		if child+1 < size && heap[child+1].distance < heap[child].distance {
			child++
		}
		if heap[child].distance >= last.distance {
			break
		}
		heap[at] = heap[child]
	}
	heap[at], *h = last, heap[:size]
	return top
}
