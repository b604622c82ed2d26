package spacing

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// core is terminals that no ring separates. With the cores below it, it is a branch.
//
// The time that vehicles spend in a branch, running or standing, is the lag between
// the trips that enter it and those that leave. A branch can be turned round the
// clock as a whole, so it offers the same lags at every offset, and the least of them
// serves the rest of the graph best: vehicles that come sooner can wait. So a ring
// acts on a core like one arc, which weighs as much as the ring's own arcs and the
// least time of the branches on it.
type core struct {
	period, terminals int
	// ports are the rings at the core. Unless it is the root, the first leads to its parent.
	ports  []port
	isRoot bool

	// The branch's least time lies from low to high. The offsets of the ports reach high.
	low, high int
	offsets   []int

	refuter, finder attempt
}

// port is a ring as one core sees it: an arc from where the ring leaves the core to
// where it comes back.
type port struct {
	arc
	// ring has the arcs from the one that leaves the core on, and below the cores
	// between them. Both are nil for the way to the parent.
	ring  []int
	below []*core
}

// newTree returns the cores, each before its parent.
func newTree(arcs []arc, follower []int, terminals int) []*core {
	// A ring that enters a core by an arc leaves it by the arc's follower.
	leader := make([]int, terminals)
	for terminal := range leader {
		leader[terminal] = terminal
	}
	find := func(terminal int) int {
		for ; leader[terminal] != terminal; terminal = leader[terminal] {
			leader[terminal] = leader[leader[terminal]]
		}
		return terminal
	}
	for i, a := range arcs {
		leader[find(a.to)] = find(arcs[follower[i]].from)
	}
	entering := make([][]int, terminals) // by leader
	for i, a := range arcs {
		entering[find(a.to)] = append(entering[find(a.to)], i)
	}
	var cores []*core
	var build func(entries []int, parent int) *core
	build = func(entries []int, parent int) *core {
		c := &core{period: arcs[0].period, isRoot: parent == model.None}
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
				p.below = append(p.below, build(entering[find(arcs[i].to)], i))
			}
			c.ports = append(c.ports, p)
		}
		c.numberTerminals()
		cores = append(cores, c)
		return c
	}
	// The root only has to fit whole vehicles, which is far easier than to find a least time.
	build(slices.MaxFunc(entering, func(a, b []int) int { return cmp.Compare(len(a), len(b)) }), model.None)
	return cores
}

func (c *core) numberTerminals() {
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
func (c *core) step() int {
	if c.isRoot {
		return c.period
	}
	return c.ports[0].copies
}

// weights returns the weight of each port, with the branches below at their low or
// their high time. The way to the parent has none.
func (c *core) weights(timeOf func(*core) int) []int {
	weights := make([]int, len(c.ports))
	for i, p := range c.ports {
		weights[i] = p.weight
		for _, branch := range p.below {
			weights[i] += timeOf(branch)
		}
	}
	return weights
}

func lowTime(c *core) int  { return c.low }
func highTime(c *core) int { return c.high }

// ask returns the question whether the branch can do with so much time. Vehicles
// then leave for the parent with that lag behind those that come from it.
func (c *core) ask(weights []int, time int) *question {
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
