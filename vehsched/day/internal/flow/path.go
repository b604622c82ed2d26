package flow

// search is the state of Dijkstra's search, kept for its memory.
type search struct {
	number  int32
	level   int64   // the distance of the nodes that are being settled
	open    labels  // nodes further away, and seekers that must look further, as ^node
	settled []int32 // in order; those at level are also the queue
	found   int32   // the nearest free giver's node so far, or None
	offers  []offer
}

// serve sends a seeker along the cheapest path to a free giver, and reports whether there is one.
func (a *assignment) serve(seeker int32) bool {
	s, start := &a.search, a.firstSeekerNode()+seeker
	s.number, s.level, s.open, s.settled, s.found = s.number+1, 0, s.open[:0], s.settled[:0], None
	a.label(start, None, 0)
	for done := 0; s.found == None || a.nodes[s.found].distance > s.level; {
		if done < len(s.settled) {
			a.expand(s.settled[done])
			done++
			continue
		}
		if len(s.open) == 0 {
			return false
		}
		next := s.open.pop()
		s.level = next.distance
		if next.node < 0 {
			a.lookFurther(&a.seekers[^next.node-a.firstSeekerNode()])
			a.expand(^next.node)
		} else if n := &a.nodes[next.node]; !n.settled {
			n.settled, s.settled = true, append(s.settled, next.node)
		}
	}
	for _, at := range s.settled {
		a.nodes[at].price += s.level - a.nodes[at].distance
	}
	a.nodes[s.found].free = false
	for at := s.found; at != start; at = a.nodes[at].parent {
		a.send(a.nodes[at].parent, at)
	}
	return true
}

func (a *assignment) label(at, parent int32, distance int64) {
	s, n := &a.search, &a.nodes[at]
	if n.seen == s.number && n.distance <= distance || s.found != None && a.nodes[s.found].distance <= distance {
		return
	}
	n.seen, n.distance, n.parent, n.settled = s.number, distance, parent, distance == s.level
	if n.free {
		s.found = at
	}
	if n.settled {
		s.settled = append(s.settled, at)
	} else {
		s.open.push(label{distance, at})
	}
}

// expand follows the arcs of a node, and backwards those that carry flow to it,
// which cost nothing at today's prices.
func (a *assignment) expand(at int32) {
	n := &a.nodes[at]
	base := n.distance - n.price
	if at >= a.firstSeekerNode() {
		s := &a.seekers[at-a.firstSeekerNode()]
		for _, r := range s.arcs {
			a.label(r.to, at, base+a.cost(r)+a.nodes[r.to].price)
		}
		if s.unknown != allKnown {
			// What the seeker pays now is its best, so nothing unknown is nearer than it is itself.
			a.search.open.push(label{max(base+s.unknown, a.search.level), ^at})
		}
		return
	}
	if n.down != None {
		a.label(n.down, at, base+a.nodes[n.down].price)
	}
	if n.earlier != None {
		a.label(n.earlier, at, base+a.nodes[n.earlier].price)
	}
	if n.up != None && a.nodes[n.up].flowDown > 0 {
		a.label(n.up, at, n.distance)
	}
	if n.later != None && a.nodes[n.later].flowEarlier > 0 {
		a.label(n.later, at, n.distance)
	}
	for s := n.entrant; s != None; s = a.seekers[s].nextEntrant {
		a.label(a.firstSeekerNode()+s, at, n.distance)
	}
}

// send moves one unit of flow along a step of a path, which is walked from its end.
func (a *assignment) send(from, to int32) {
	n := &a.nodes[from]
	switch {
	case from >= a.firstSeekerNode():
		a.enter(from-a.firstSeekerNode(), to)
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

// enter moves a seeker's flow to another node.
func (a *assignment) enter(seeker, at int32) {
	s := &a.seekers[seeker]
	if s.entry != None {
		link := &a.nodes[s.entry].entrant
		for *link != seeker {
			link = &a.seekers[*link].nextEntrant
		}
		*link = s.nextEntrant
	}
	s.entry, s.nextEntrant, a.nodes[at].entrant = at, a.nodes[at].entrant, seeker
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
