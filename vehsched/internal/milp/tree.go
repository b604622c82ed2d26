package milp

import (
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
)

// interval is a range of whole numbers.
type interval struct{ low, high int }

func (i interval) plus(j interval) interval { return interval{i.low + j.low, i.high + j.high} }
func (i interval) negated() interval        { return interval{-i.high, -i.low} }

// tree is a spanning forest of the network: all steps within chains, and one
// window into each chain but the roots.
type tree struct {
	network *network.Network
	windows []network.Window
	order   []int      // the chains, each after its parent
	entry   []int      // by chain: the window from its parent, or model.None
	inTree  []bool     // by window
	parent  []int      // by node; a root's is model.None
	depth   []int      // by node
	time    []interval // by node, since its root
	along   []interval // by node, since its chain's first
	// absolute says that constraints outside the tree may reach across it, or to the
	// clock. A root then lies anywhere in the first period, and not at zero.
	absolute bool
}

// newTree grows breadth first, by the windows before firstHeadway where it can.
// They are the turns, and the objective is about the cycles that they close.
func newTree(n *network.Network, windows []network.Window, firstHeadway int) *tree {
	t := &tree{
		network: n, windows: windows, entry: make([]int, len(n.Chains)), inTree: make([]bool, len(windows)),
		parent: make([]int, n.Nodes), depth: make([]int, n.Nodes), time: make([]interval, n.Nodes), along: make([]interval, n.Nodes),
	}
	t.absolute = n.Zero != model.None || len(n.Choices)+len(n.Stations) > 0
	touching := make([][]int, len(n.Chains))
	for index, w := range windows {
		touching[w.A], touching[w.B] = append(touching[w.A], index), append(touching[w.B], index)
	}
	for _, chain := range n.Chains {
		for i, step := range chain.Steps {
			t.along[chain.First+i+1] = t.along[chain.First+i].plus(interval{step.Min, step.Max})
		}
	}
	reached := make([]bool, len(n.Chains))
	var turns, headways []int
	reach := func(chain, window int) {
		reached[chain] = true
		t.attach(chain, window)
		for _, index := range touching[chain] {
			if index < firstHeadway {
				turns = append(turns, index)
			} else {
				headways = append(headways, index)
			}
		}
	}
	for root := range n.Chains {
		if !reached[root] {
			reach(root, model.None)
		}
		for len(turns)+len(headways) > 0 {
			var index int
			if len(turns) > 0 {
				index, turns = turns[0], turns[1:]
			} else {
				index, headways = headways[0], headways[1:]
			}
			if w := &windows[index]; !reached[w.A] {
				reach(w.A, index)
			} else if !reached[w.B] {
				reach(w.B, index)
			}
		}
	}
	return t
}

// attach hangs a chain on the tree by a window's first gap, or as a root.
func (t *tree) attach(index, window int) {
	chain := &t.network.Chains[index]
	t.order, t.entry[index] = append(t.order, index), window
	node := chain.First
	if window == model.None {
		if t.parent[node] = model.None; t.absolute {
			t.time[node] = interval{0, t.network.Model.Period - 1}
		}
	} else {
		w := &t.windows[window]
		from, span := w.Ahead[0].From, t.span(w)
		if node = w.Ahead[0].To; w.A == index {
			from, node, span = node, from, span.negated()
		}
		t.inTree[window] = true
		t.link(from, node, span)
	}
	for next := node + 1; next <= chain.Last; next++ {
		t.link(next-1, next, t.within(next-1, next))
	}
	for next := node - 1; next >= chain.First; next-- {
		t.link(next+1, next, t.within(next+1, next))
	}
}

func (t *tree) link(parent, node int, span interval) {
	t.parent[node], t.depth[node], t.time[node] = parent, t.depth[parent]+1, t.time[parent].plus(span)
}

// within bounds the time from one node of a chain to another, in either order.
func (t *tree) within(from, to int) interval {
	low, high := t.along[to].low-t.along[from].low, t.along[to].high-t.along[from].high
	return interval{min(low, high), max(low, high)}
}

// choices returns how many offsets a window of the tree needs. Moving the chains
// below it by whole periods turns any other offset into one of these.
func (t *tree) choices(w *network.Window) int {
	return t.network.Model.Period / w.Period
}

// span bounds the first gap of a window of the tree.
func (t *tree) span(w *network.Window) interval {
	ahead, behind := w.Ahead[0], w.Behind[0]
	high := (t.choices(w)-1)*w.Period - behind.Min + t.within(behind.From, ahead.To).high + t.within(ahead.From, behind.To).high
	return interval{ahead.Min, max(ahead.Min, high)}
}

// longest bounds a gap from above, by the path in the tree.
func (t *tree) longest(gap network.Gap) int {
	a, b := gap.From, gap.To
	for a != b {
		if t.depth[a] < t.depth[b] {
			a, b = b, a
		}
		a = t.parent[a]
	}
	return t.time[gap.To].high - t.time[a].high - (t.time[gap.From].low - t.time[a].low)
}

// offsets bounds a window's offset, which outside the tree is the variable of
// its cycle. Where none fits, the rows say so and the bounds are not crossed.
func (t *tree) offsets(index int) interval {
	w := &t.windows[index]
	if t.inTree[index] {
		return interval{0, t.choices(w) - 1}
	}
	low := model.CeilDiv(w.Behind[0].Min-t.longest(w.Behind[0]), w.Period)
	return interval{low, max(low, model.FloorDiv(t.longest(w.Ahead[0])-w.Ahead[0].Min, w.Period))}
}

// normalise moves the nodes' times into the tree's bounds: each tree as a whole
// so that its root is in place, and each other chain by whole periods.
func (t *tree) normalise(nodes []int) {
	origin := 0
	for _, index := range t.order {
		chain, window := &t.network.Chains[index], t.entry[index]
		move := func(by int) {
			for node := chain.First; node <= chain.Last; node++ {
				nodes[node] += by
			}
		}
		if window == model.None {
			if origin = nodes[chain.First]; t.absolute {
				origin -= model.Mod(origin, t.network.Model.Period)
			}
		}
		if move(-origin); window == model.None {
			continue
		}
		w := &t.windows[window]
		_, offset := w.Range(nodes)
		periods := model.FloorDiv(offset, t.choices(w))
		if w.B == index {
			periods = -periods
		}
		move(periods * t.network.Model.Period)
	}
}
