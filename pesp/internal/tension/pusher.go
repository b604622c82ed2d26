package tension

// pusher is the working memory of a push: Dijkstra's algorithm, with the
// largest shift first.
type pusher struct {
	// backward is 1 when the push makes times earlier, and so follows arcs
	// against their direction; it is 0 when it makes them later.
	backward int32
	shift    []int64 // by time: how far it must move; zero between pushes
	via      []int32 // the arc by which the push reached it
	touched  []int32
	ties     []int32 // times with the shift being handled, which skip the heap
	heap     []pending
	cycle    []int32 // the arcs of the cycle that is being closed
}

type pending struct {
	shift int64
	node  int32
}

func (p *pusher) grow() {
	p.shift, p.via = append(p.shift, 0), append(p.via, 0)
}

func (p *pusher) sign() int64 {
	return int64(1 - 2*p.backward)
}

func (p *pusher) clear() {
	for _, node := range p.touched {
		p.shift[node] = 0
	}
	p.touched, p.heap = p.touched[:0], p.heap[:0]
}

func (p *pusher) reach(node, via int32, shift int64, tie bool) {
	if p.shift[node] == 0 {
		p.touched = append(p.touched, node)
	}
	p.shift[node], p.via[node] = shift, via
	if tie {
		p.ties = append(p.ties, node)
		return
	}
	i := len(p.heap)
	p.heap = append(p.heap, pending{})
	for ; i > 0 && p.heap[(i-1)/2].shift < shift; i = (i - 1) / 2 {
		p.heap[i] = p.heap[(i-1)/2]
	}
	p.heap[i] = pending{shift, node}
}

func (p *pusher) pop() pending {
	top, last := p.heap[0], p.heap[len(p.heap)-1]
	p.heap = p.heap[:len(p.heap)-1]
	i := 0
	for child := 1; child < len(p.heap); child = 2*i + 1 {
		if child+1 < len(p.heap) && p.heap[child+1].shift > p.heap[child].shift {
			child++
		}
		if p.heap[child].shift <= last.shift {
			break
		}
		p.heap[i], i = p.heap[child], child
	}
	if len(p.heap) > 0 {
		p.heap[i] = last
	}
	return top
}
