package depot

import (
	"math"
	"slices"
)

// core is the part of all layers that carries mass, as one graph with plain factors
// in place of logarithms. State 0 ends every path. The next are the first states of the
// kinds, and the others follow job by job: those that lead up to it, then its own.
type core struct {
	first []int32 // by state, in arcs; and one more
	arcs  []coreArc
	// By job, and one more: where the states that lead up to it start, and where its own do.
	lead, own []int32
	origins   []origin // by state

	opening       []float64 // by kind: the mass with which its paths start
	shift         prices    // of the prices since the core was drawn, in units of the temperature
	factor        []float64 // by job: the exponential of its shift
	ahead, behind []float64 // by state
	blocks        float64   // the mass of all, when it was last balanced
	loosening     float64
	marks         [][]mark // by layer and state, while it is drawn
}

type coreArc struct {
	head   int32
	factor float32
}

// origin names a state of a layer.
type origin struct{ kind, state int32 }

type mark struct {
	flow   float32
	number int32
	wanted bool
}

// draw builds the core from the layers' masses. An arc with little flow is taken by
// chance and then counts for more, which keeps the core small and the masses true on average.
func (c *core) draw(r *relaxation) {
	c.markWanted(r)
	c.first = append(c.first[:0], 0)
	c.arcs = c.arcs[:0]
	c.lead = c.lead[:0]
	c.own = c.own[:0]
	c.origins = append(c.origins[:0], origin{None, None})
	c.opening = c.opening[:0]
	for _, l := range r.layers {
		const largestLog = 300
		flow := math.Exp(min(l.states[0].ahead+l.states[0].behind, largestLog))
		c.opening = append(c.opening, flow)
		c.marks[l.kind][0].flow = float32(min(max(flow, 1), float64(len(r.Jobs))))
		c.addState(r, l, 0)
		l.cursor = 1
	}
	for job := range r.Jobs {
		c.lead = append(c.lead, int32(len(c.origins)))
		for _, l := range r.layers {
			c.addStates(r, l, l.nodeOf[job])
		}
		c.own = append(c.own, int32(len(c.origins)))
		for _, l := range r.layers {
			c.addStates(r, l, l.nodeOf[job]+1)
		}
	}
	c.lead = append(c.lead, int32(len(c.origins)))
	c.first = append(c.first, int32(len(c.arcs)))
	for s := 1; s < len(c.origins); s++ {
		marks, arcs := c.marks[c.origins[s].kind], c.arcsOf(int32(s))
		for i := range arcs {
			arcs[i].head = marks[arcs[i].head].number // 0 at the last node, which is never added
		}
	}
	c.shift = prices{make([]float64, len(r.Jobs)), make([]float64, len(r.rows))}
	c.factor = slices.Repeat([]float64{1}, len(r.Jobs))
	c.ahead = slices.Grow(c.ahead[:0], len(c.origins))[:len(c.origins)]
	c.behind = slices.Grow(c.behind[:0], len(c.origins))[:len(c.origins)]
}

func (c *core) arcsOf(state int32) []coreArc { return c.arcs[c.first[state]:c.first[state+1]] }

// markWanted marks the heaviest path to each job, so that chance leaves no job out.
func (c *core) markWanted(r *relaxation) {
	if c.marks == nil {
		for _, l := range r.layers {
			c.marks = append(c.marks, make([]mark, len(l.states)))
		}
	}
	for _, marks := range c.marks {
		clear(marks)
	}
	for job := range r.Jobs {
		best, most := origin{None, None}, absent
		for _, l := range r.layers {
			for i, s := range l.statesOf(l.nodeOf[job]) {
				if s.live() && s.ahead+s.behind > most {
					best = origin{int32(l.kind), l.nodeOf[job]*l.width + int32(i)}
					most = s.ahead + s.behind
				}
			}
		}
		for at := best.state; at != None && !c.marks[best.kind][at].wanted; at = r.layers[best.kind].states[at].before {
			c.marks[best.kind][at].wanted = true
		}
	}
}

// addStates adds those that an arc of the core reaches, in the nodes before one.
func (c *core) addStates(r *relaxation, l *layer, end int32) {
	marks := c.marks[l.kind]
	for at := l.cursor * l.width; at < end*l.width; at++ {
		if marks[at].flow > 0 {
			c.addState(r, l, at)
		}
	}
	l.cursor = end
}

func (c *core) addState(r *relaxation, l *layer, at int32) {
	const tiny, workPerArc = 1e-30, 2
	marks, from, tail := c.marks[l.kind], &l.states[at], at/l.width
	marks[at].number = int32(len(c.origins))
	c.origins = append(c.origins, origin{int32(l.kind), at})
	c.first = append(c.first, int32(len(c.arcs)))
	if !from.live() {
		return
	}
	r.worker.Work += int64(workPerArc * len(l.kept[tail]))
	// A state that is only wanted is treated as if it had been drawn, so that some arc leaves it.
	least := r.grain.flow
	flow := max(float64(marks[at].flow), 1.01*least)
	perSecond, due := r.goal.perSecond/r.temperature, least*r.worker.random.Float64()
	for _, a := range l.kept[tail] {
		head, _ := l.follow(tail, a, from.reserve)
		if head == None || !l.states[head].live() {
			continue
		}
		logShare := l.gain[tail] - perSecond*float64(a.seconds) + l.states[head].behind - from.behind
		wanted := marks[head].wanted && l.states[head].before == at
		if logShare < -negligibleLog && !wanted {
			continue
		}
		share := max(math.Exp(logShare), tiny)
		if share*flow < least && !wanted {
			due -= share * flow
			if due > 0 {
				continue
			}
			due += least
			share = least / flow
		}
		marks[head].flow += float32(max(share*flow, tiny))
		c.arcs = append(c.arcs, coreArc{head, float32(share)})
	}
}
