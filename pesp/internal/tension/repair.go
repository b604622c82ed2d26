package tension

// repair moves times, and flow where it must, until an arc holds or is full.
func (g *Graph) repair(id int32) bool {
	p := &g.push
	for g.arcs[id].capacity > 0 && g.shortfall(id) > 0 {
		gain := g.spreadLittle(id)
		holds := gain == 0 || g.augment(id, gain)
		for _, node := range p.touched {
			if shift := p.shift[node] - gain; holds && shift > 0 {
				g.move(node, p.sign()*shift)
			}
		}
		if p.clear(); !holds {
			return false
		}
	}
	return true
}

func (g *Graph) shortfall(id int32) int64 {
	return g.Time[g.arcs[id^1].to] + g.arcs[id].length - g.Time[g.arcs[id].to]
}

// spreadLittle pushes the arc's end later or its start earlier, whichever
// moves about the fewest times. Every time that moves may break constraints
// that the graph does not hold yet, so on crowded networks this choice makes a
// search an order of magnitude faster.
func (g *Graph) spreadLittle(id int32) (gain int64) {
	for most := 8; ; most *= 2 {
		g.push.backward ^= 1
		if gain, done := g.spread(id, most); done {
			return gain
		}
		g.push.clear()
	}
}

// spread finds how far each time must shift for an arc to hold, unless that
// touches more than most times. The gain is the shift that comes back to the
// arc's other end: the length of the longest cycle through it.
func (g *Graph) spread(id int32, most int) (gain int64, done bool) {
	p := &g.push
	shifts, times, back, sign := p.shift, g.Time, p.backward, p.sign()
	origin := g.arcs[id^back^1].to
	p.reach(g.arcs[id^back].to, id^back, g.shortfall(id), false)
	for len(p.heap) > 0 && p.heap[0].shift > shifts[origin] {
		top := p.pop()
		if top.shift != shifts[top.node] {
			continue
		}
		p.ties = append(p.ties[:0], top.node)
		for head := 0; head < len(p.ties) && top.shift > shifts[origin]; head++ {
			if len(p.touched) > most {
				return 0, false
			}
			node := p.ties[head]
			g.Work += int64(len(g.out[node])) + 3
			for _, next := range g.out[node] {
				a := &g.arcs[next]
				shift := top.shift + sign*(times[node]+a.length-times[a.to])
				if shift > shifts[a.to] && g.arcs[next^back].capacity > 0 {
					p.reach(a.to, next, shift, shift == top.shift)
				}
			}
		}
	}
	return shifts[origin], true
}

// augment sends flow round the cycle that spread found through an arc, and
// reports whether the constraints and the limit can still hold.
func (g *Graph) augment(id int32, gain int64) bool {
	cycle := g.push.ties[:0]
	amount := int64(unlimited)
	back := g.push.backward
	for step := id ^ back; len(cycle) == 0 || step != id^back; {
		step = g.push.via[g.arcs[step^1].to]
		cycle = append(cycle, step^back)
		amount = min(amount, g.arcs[step^back].capacity)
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
