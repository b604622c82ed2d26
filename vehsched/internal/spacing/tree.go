package spacing

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/disjoint"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// block is terminals that no ring separates. With the blocks below it, it is a branch.
//
// The time that vehicles spend in a branch, running or standing, is the lag between
// the trips that enter it and those that leave. A branch can be turned round the
// clock as a whole, so it offers the same lags at every offset, and the least of them
// serves the rest of the graph best: vehicles that come sooner can wait. So a ring
// acts on a block like one arc, which weighs as much as the ring's own arcs and the
// least time of the branches on it.
type block struct {
	period, terminals int
	// ports are the rings at the block. Unless it is the root, the first leads to its parent.
	ports  []port
	isRoot bool

	// The branch's least time lies from low to high. The offsets of the ports reach high.
	low, high int
	offsets   []int

	refuter, finder attempt
}

// port is a ring as one block sees it: an arc from where the ring leaves the block to
// where it comes back.
type port struct {
	arc
	// ring has the arcs from the one that leaves the block on, and below the blocks
	// between them. Both are nil for the way to the parent.
	ring  []int
	below []*block
}

// newTree returns the blocks, each before its parent.
func newTree(arcs []arc, follower []int, terminals int) []*block {
	// A ring that enters a block by an arc leaves it by the arc's follower.
	joined := disjoint.New(terminals)
	for i, a := range arcs {
		joined.Join(a.to, arcs[follower[i]].from)
	}
	entering := make([][]int, terminals) // by leader
	for i, a := range arcs {
		entering[joined.Find(a.to)] = append(entering[joined.Find(a.to)], i)
	}
	var blocks []*block
	var build func(entries []int, parent int) *block
	build = func(entries []int, parent int) *block {
		c := &block{period: arcs[0].period, isRoot: parent == model.None}
		if !c.isRoot {
			entries = append([]int{parent}, slices.DeleteFunc(entries, func(entry int) bool { return entry == parent })...)
		}
		for _, entry := range entries {
			p := port{arc: arc{rhythm: arcs[entry].rhythm, from: arcs[follower[entry]].from, to: arcs[entry].to}}
			for i := entry; entry != parent; {
				i = follower[i]
				p.ring, p.weight = append(p.ring, i), p.weight+arcs[i].weight
				if i == entry {
					break
				}
				p.below = append(p.below, build(entering[joined.Find(arcs[i].to)], i))
			}
			c.ports = append(c.ports, p)
		}
		c.numberTerminals()
		blocks = append(blocks, c)
		return c
	}
	// The root only has to fit whole vehicles, which is far easier than to find a least time.
	build(slices.MaxFunc(entering, func(a, b []int) int { return cmp.Compare(len(a), len(b)) }), model.None)
	return blocks
}

func (c *block) numberTerminals() {
	number := map[int]int{}
	for i := range c.ports {
		for _, end := range []*int{&c.ports[i].from, &c.ports[i].to} {
			if _, known := number[*end]; !known {
				number[*end] = len(number)
			}
			*end = number[*end]
		}
	}
	c.terminals = len(number)
}

// step returns what the branch's time is a multiple of.
func (c *block) step() int {
	if c.isRoot {
		return c.period
	}
	return c.ports[0].copies
}

// weights returns the weight of each port, with the branches below at their low or
// their high time. The way to the parent has none.
func (c *block) weights(timeOf func(*block) int) []int {
	weights := make([]int, len(c.ports))
	for i, p := range c.ports {
		weights[i] = p.weight
		for _, branch := range p.below {
			weights[i] += timeOf(branch)
		}
	}
	return weights
}

func lowTime(c *block) int  { return c.low }
func highTime(c *block) int { return c.high }

// ask returns the question whether the branch can do with so much time. Vehicles
// then leave for the parent with that lag behind those that come from it.
func (c *block) ask(weights []int, time int) *question {
	q := &question{period: c.period, terminals: c.terminals, idle: time - sum(weights)}
	for i, p := range c.ports {
		p.weight = weights[i]
		q.arcs = append(q.arcs, p.arc)
	}
	if !c.isRoot {
		q.arcs[0].weight = -time
	}
	return q
}

func sum(values []int) int {
	total := 0
	for _, value := range values {
		total += value
	}
	return total
}
