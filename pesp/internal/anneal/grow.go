package anneal

import "math"

// grower draws connected sets of nodes.
type grower struct {
	nodes    []int32
	frontier []int32   // lines or nodes next to the set
	pull     []float32 // towards the set, of each of the frontier
	slot     []int32   // of each line or node: one more than its place in frontier, or taken
	touched  []int32
}

const taken = -1

func (g *grower) reset() {
	for _, item := range g.touched {
		g.slot[item] = 0
	}
	g.nodes, g.frontier, g.pull, g.touched = g.nodes[:0], g.frontier[:0], g.pull[:0], g.touched[:0]
}

// attract adds to the pull on an item. It reports whether the item is new.
func (g *grower) attract(item int32, pull float32) bool {
	switch slot := g.slot[item]; slot {
	case 0:
		g.frontier, g.pull, g.touched = append(g.frontier, item), append(g.pull, pull), append(g.touched, item)
		g.slot[item] = int32(len(g.frontier))
		return true
	case taken:
	default:
		g.pull[slot-1] += pull
	}
	return false
}

// take removes an item from the frontier for good.
func (g *grower) take(item int32) {
	if place, last := g.slot[item]-1, len(g.frontier)-1; place >= 0 {
		g.frontier[place], g.pull[place] = g.frontier[last], g.pull[last]
		g.slot[g.frontier[place]] = place + 1
		g.frontier, g.pull = g.frontier[:last], g.pull[:last]
	}
	g.slot[item] = taken
}

// strongest takes the item with the most pull.
func (g *grower) strongest() int32 {
	best := 0
	for place, pull := range g.pull {
		if pull > g.pull[best] {
			best = place
		}
	}
	item := g.frontier[best]
	g.take(item)
	return item
}

// drawSize returns a size from least to most, evenly on a logarithmic scale.
func (w *walker) drawSize(least, most int) int {
	return int(float64(least) * math.Pow(float64(max(most, least)+1)/float64(least), w.rng.Float64()))
}

// growCluster draws up to size lines whose links to each other are well served
// at present. Moving one of them alone would lose that.
func (w *walker) growCluster(size int) []int32 {
	g := &w.grower
	g.reset()
	g.attract(int32(w.rng.IntN(len(w.lines))), 0)
	for ; size > 0 && len(g.frontier) > 0; size-- {
		w.work += int64(len(g.frontier) / 8)
		line := &w.lines[g.strongest()]
		g.nodes = append(g.nodes, line.nodes...)
		if size == 1 {
			break
		}
		for _, end := range line.leaving {
			e := &w.graph.Ends[end]
			saved := w.mean[end] - e.Cost.At(w.graph.Difference(e, w.times))
			g.attract(w.lineOf[e.Other], float32(saved)*w.rng.Float32())
		}
		w.work += int64(2 * len(line.leaving))
	}
	return g.nodes
}

// growTree draws up to size nodes along stiff links. If induced, it leaves out
// every node that would close a cycle.
func (w *walker) growTree(size int, induced bool) []int32 {
	g := &w.grower
	g.reset()
	g.attract(int32(w.rng.IntN(w.graph.Nodes)), 0)
	for len(g.nodes) < size && len(g.frontier) > 0 {
		node := g.strongest()
		g.nodes = append(g.nodes, node)
		for end := w.graph.First[node]; end < w.graph.First[node+1]; end++ {
			other := w.graph.Ends[end].Other
			if !g.attract(other, w.stiffness[end]*(0.2+w.rng.Float32())) && induced {
				g.take(other)
			}
		}
		w.work += int64(len(g.frontier)/8 + len(w.graph.Around(node)))
	}
	return g.nodes
}
