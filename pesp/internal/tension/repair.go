package tension

// pusher is the working memory of a push: Dijkstra's algorithm, with the
// largest rise first.
type pusher struct {
	rise    []int64 // by time: how far it must move; zero between pushes
	via     []int32 // the arc that asks for that rise
	touched []int32
	ties    []int32 // times with the rise being handled, which skip the heap
	heap    []pending
}

type pending struct {
	rise int64
	node int32
}

func (p *pusher) grow() {
	p.rise, p.via = append(p.rise, 0), append(p.via, 0)
}

// repair moves times, and flow where it must, until an arc holds or is full.
func (g *Graph) repair(id int32) bool {
	from, a := g.arcs[id^1].to, &g.arcs[id]
	for a.capacity > 0 && g.Time[from]+a.length > g.Time[a.to] {
		gain := g.spread(id)
		holds := gain == 0 || g.augment(id, gain)
		for _, node := range g.push.touched {
			if rise := g.push.rise[node] - gain; holds && rise > 0 {
				g.move(node, rise)
			}
			g.push.rise[node] = 0
		}
		if !holds {
			return false
		}
	}
	return true
}

// spread finds how far each time must rise for an arc to hold, and returns the
// rise that comes back to the arc's own start: the length of the longest cycle.
func (g *Graph) spread(id int32) int64 {
	p, origin, first := &g.push, g.arcs[id^1].to, g.arcs[id].to
	rises, times := p.rise, g.Time
	rises[first], p.via[first] = times[origin]+g.arcs[id].length-times[first], id
	p.touched, p.heap = append(p.touched[:0], first), append(p.heap[:0], pending{rises[first], first})
	for len(p.heap) > 0 && p.heap[0].rise > rises[origin] {
		top := p.pop()
		if top.rise != rises[top.node] {
			continue
		}
		p.ties = append(p.ties[:0], top.node)
		for head := 0; head < len(p.ties) && top.rise > rises[origin]; head++ {
			node := p.ties[head]
			time := times[node] + top.rise
			g.Work += int64(len(g.out[node])) + 2
			for _, next := range g.out[node] {
				a := &g.arcs[next]
				if rise := time + a.length - times[a.to]; rise > rises[a.to] && a.capacity > 0 {
					p.reach(a.to, next, rise, rise == top.rise)
				}
			}
		}
	}
	return rises[origin]
}

func (p *pusher) reach(node, via int32, rise int64, tie bool) {
	if p.rise[node] == 0 {
		p.touched = append(p.touched, node)
	}
	p.rise[node], p.via[node] = rise, via
	if tie {
		p.ties = append(p.ties, node)
		return
	}
	i := len(p.heap)
	p.heap = append(p.heap, pending{})
	for ; i > 0 && p.heap[(i-1)/2].rise < rise; i = (i - 1) / 2 {
		p.heap[i] = p.heap[(i-1)/2]
	}
	p.heap[i] = pending{rise, node}
}

func (p *pusher) pop() pending {
	top, last := p.heap[0], p.heap[len(p.heap)-1]
	p.heap = p.heap[:len(p.heap)-1]
	i := 0
	for child := 1; child < len(p.heap); child = 2*i + 1 {
		if child+1 < len(p.heap) && p.heap[child+1].rise > p.heap[child].rise {
			child++
		}
		if p.heap[child].rise <= last.rise {
			break
		}
		p.heap[i], i = p.heap[child], child
	}
	if len(p.heap) > 0 {
		p.heap[i] = last
	}
	return top
}

// augment sends flow round the cycle that spread found through an arc, and
// reports whether the constraints and the limit can still hold.
func (g *Graph) augment(id int32, gain int64) bool {
	cycle := g.push.ties[:0]
	amount := int64(unlimited)
	for a := int32(-1); a != id; {
		if a < 0 {
			a = id
		}
		a = g.push.via[g.arcs[a^1].to]
		cycle = append(cycle, a)
		amount = min(amount, g.arcs[a].capacity)
	}
	g.push.ties = cycle
	g.Work += int64(len(cycle))
	if amount > unlimited/2 {
		g.conflict = g.conflict[:0]
		g.blame(cycle)
		return false
	}
	for _, a := range cycle {
		g.arcs[a].capacity -= amount
		g.arcs[a^1].capacity += amount
		g.flows = append(g.flows, augmentation{a, amount})
	}
	if g.Cost += amount * gain; g.Cost > g.Limit {
		g.explainCost()
		return false
	}
	return true
}

func (g *Graph) blame(arcs []int32) {
	for _, a := range arcs {
		if label := g.arcs[a].label; label != 0 {
			g.conflict = append(g.conflict, label)
		}
	}
}
