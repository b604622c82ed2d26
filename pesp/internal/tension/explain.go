package tension

import (
	"cmp"
	"slices"
)

// cycleFinder is the working memory for splitting a flow into cycles.
type cycleFinder struct {
	flow     []int64 // by constraint: flow since Settle, negative if on the reverse arc
	position []int32 // by time: one more than its place on the path, or zero
	// carrying has, by time, the arcs out of it that had flow. It spares a look at all of a hub's.
	carrying [][]int32
	path     []int32
	members  []int32
	found    []cycle
}

// cycle is members[start:end] and the cost that its flow proves.
type cycle struct {
	start, end int
	cost       int64
}

// explainCost blames few constraints for the cost being over the limit. The
// flow sent since Settle splits into cycles, any subset of which is a flow
// too, so the dearest ones that suffice are a proof.
func (g *Graph) explainCost() {
	c := &g.cycles
	c.flow = append(c.flow, make([]int64, max(0, len(g.arcs)/2-len(c.flow)))...)
	c.position = append(c.position, make([]int32, len(g.Time)-len(c.position))...)
	c.carrying = append(c.carrying, make([][]int32, len(g.Time)-len(c.carrying))...)
	c.members, c.found = c.members[:0], c.found[:0]
	for _, change := range g.flows {
		c.send(change.arc, change.amount)
	}
	for _, change := range g.flows {
		if from := g.arcs[change.arc^1].to; c.on(change.arc) > 0 {
			c.carrying[from] = append(c.carrying[from], change.arc)
		}
	}
	for _, change := range g.flows {
		for c.on(change.arc) > 0 {
			g.peelCycle(g.arcs[change.arc^1].to)
		}
	}
	for _, change := range g.flows {
		from := g.arcs[change.arc^1].to
		c.carrying[from] = c.carrying[from][:0]
	}
	g.Work += int64(2*len(g.flows) + 4*len(c.members))
	slices.SortStableFunc(c.found, func(a, b cycle) int { return cmp.Compare(b.cost, a.cost) })
	g.conflict = g.conflict[:0]
	proven := g.rootCost
	for _, found := range c.found {
		if proven > g.Limit {
			break
		}
		proven += found.cost
		g.blame(c.members[found.start:found.end])
	}
}

func (c *cycleFinder) on(arc int32) int64 {
	return c.flow[arc/2] * int64(1-2*(arc&1))
}

func (c *cycleFinder) send(arc int32, amount int64) {
	c.flow[arc/2] += amount * int64(1-2*(arc&1))
}

// nextArc returns an arc with flow out of a time that has flow into it.
func (c *cycleFinder) nextArc(node int32) int32 {
	arcs := c.carrying[node]
	for c.on(arcs[len(arcs)-1]) <= 0 {
		arcs = arcs[:len(arcs)-1]
	}
	c.carrying[node] = arcs
	return arcs[len(arcs)-1]
}

// peelCycle follows the flow from a time until it closes a cycle, and takes that out.
func (g *Graph) peelCycle(node int32) {
	c := &g.cycles
	c.path = c.path[:0]
	for c.position[node] == 0 {
		c.position[node] = int32(len(c.path)) + 1
		next := c.nextArc(node)
		c.path, node = append(c.path, next), g.arcs[next].to
	}
	closed := c.path[c.position[node]-1:]
	amount, length := int64(unlimited), int64(0)
	for _, a := range closed {
		amount, length = min(amount, c.on(a)), length+g.arcs[a].length
	}
	for _, a := range closed {
		c.send(a, -amount)
	}
	for _, a := range c.path {
		c.position[g.arcs[a^1].to] = 0
	}
	c.found = append(c.found, cycle{len(c.members), len(c.members) + len(closed), amount * length})
	c.members = append(c.members, closed...)
}
