package tension

import "math"

// repair moves times, and flow where it must, until an arc holds or is full.
func (g *Graph) repair(id int32) bool {
	p := &g.push
	for g.arcs[id].capacity > 0 && g.shortfall(id) > 0 {
		p.cycle = append(p.cycle[:0], id)
		stop := g.spreadLittle(id)
		if stop != none && stop != g.origin(id) {
			// The hub stays where it is, so the arc's other end must make up the rest.
			g.trace(id, stop)
			g.settlePush(p.shift[stop])
			p.backward ^= 1
			stop, _ = g.spread(id, math.MaxInt)
			if stop == g.origin(id) {
				p.cycle = p.cycle[:1]
			}
		}
		if stop == none {
			g.settlePush(0)
			return true
		}
		g.trace(id, stop)
		gain := p.shift[stop]
		if !g.augment(p.cycle, gain) {
			p.clear()
			return false
		}
		g.settlePush(gain)
	}
	return true
}

// settlePush moves the times by their shifts, less the part that was held up.
func (g *Graph) settlePush(held int64) {
	p := &g.push
	for _, node := range p.touched {
		if shift := p.shift[node] - held; shift > 0 {
			g.move(node, p.sign()*shift)
		}
	}
	p.clear()
}

// origin returns the end of an arc that the present push leads away from.
func (g *Graph) origin(id int32) int32 {
	return g.arcs[id^g.push.backward^1].to
}

// trace adds to the cycle the arcs by which the push for an arc reached a time.
func (g *Graph) trace(id, node int32) {
	p := &g.push
	for step := p.via[node]; step != id^p.backward; step = p.via[g.arcs[step^1].to] {
		p.cycle = append(p.cycle, step^p.backward)
	}
}

func (g *Graph) shortfall(id int32) int64 {
	return g.Time[g.arcs[id^1].to] + g.arcs[id].length - g.Time[g.arcs[id].to]
}

// spreadLittle pushes the arc's end later or its start earlier, whichever
// moves about the fewest times. Every time that moves may break constraints
// that the graph does not hold yet, so on crowded networks this choice makes a
// search an order of magnitude faster.
func (g *Graph) spreadLittle(id int32) (stop int32) {
	for most := 8; ; most *= 2 {
		g.push.backward ^= 1
		if stop, done := g.spread(id, most); done {
			return stop
		}
		g.push.clear()
	}
}

// spread finds how far each time must shift for an arc to hold, unless that
// touches more than most times. It returns the time that holds the push up, or
// none. That is the arc's origin, whose shift is then the length of the longest
// cycle through the arc, or else the hub.
//
// Shifts as large as the hub's are followed to their end. So if the pushes from
// both ends stop at the hub, their paths share no other time, and make a cycle.
func (g *Graph) spread(id int32, most int) (stop int32, done bool) {
	p := &g.push
	shifts, times, back, sign := p.shift, g.Time, p.backward, p.sign()
	origin := g.origin(id)
	hub := origin
	if len(g.out[g.hub]) >= g.leastHubArcs {
		hub = g.hub
	}
	p.reach(g.arcs[id^back].to, id^back, g.shortfall(id), false)
	for len(p.heap) > 0 && p.heap[0].shift > shifts[origin] && p.heap[0].shift >= shifts[hub] {
		top := p.pop()
		if top.shift != shifts[top.node] {
			continue
		}
		p.ties = append(p.ties[:0], top.node)
		for head := 0; head < len(p.ties) && top.shift > shifts[origin]; head++ {
			if len(p.touched) > most {
				return none, false
			}
			node := p.ties[head]
			if node == hub {
				continue
			}
			g.Work += int64(len(g.out[node])) + 3
			reached := top.shift + sign*times[node]
			for _, next := range g.out[node] {
				a := &g.arcs[next]
				shift := reached + sign*(a.length-times[a.to])
				if shift > shifts[a.to] && g.arcs[next^back].capacity > 0 {
					p.reach(a.to, next, shift, shift == top.shift)
				}
			}
		}
	}
	switch {
	case shifts[hub] > shifts[origin]:
		return hub, true
	case shifts[origin] > 0:
		return origin, true
	}
	return none, true
}

// augment sends flow round a cycle of some length, and reports whether the
// constraints and the limit can still hold.
func (g *Graph) augment(cycle []int32, gain int64) bool {
	amount := int64(unlimited)
	for _, a := range cycle {
		amount = min(amount, g.arcs[a].capacity)
	}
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
