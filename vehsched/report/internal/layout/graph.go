package layout

import "slices"

type graph struct {
	neighbours [][]int
	seen       []bool // all false between searches
}

// reach is a node and the number of edges on the way to it.
type reach struct{ node, hops int }

func newGraph(n int, edges []Edge) *graph {
	g := &graph{neighbours: make([][]int, n), seen: make([]bool, n)}
	for _, edge := range edges {
		g.neighbours[edge.From] = append(g.neighbours[edge.From], edge.To)
		g.neighbours[edge.To] = append(g.neighbours[edge.To], edge.From)
	}
	return g
}

// nearest returns the sources and the nodes nearest to them, in order of
// distance, up to limit in all.
func (g *graph) nearest(limit int, sources ...int) []reach {
	var found []reach
	visit := func(node, hops int) {
		if !g.seen[node] {
			g.seen[node] = true
			found = append(found, reach{node, hops})
		}
	}
	for _, source := range sources {
		visit(source, 0)
	}
	for i := 0; i < len(found) && len(found) < limit; i++ {
		for _, neighbour := range g.neighbours[found[i].node] {
			if len(found) >= limit {
				break
			}
			visit(neighbour, found[i].hops+1)
		}
	}
	for _, r := range found {
		g.seen[r.node] = false
	}
	return found
}

func (g *graph) components() [][]int {
	var components [][]int
	placed := make([]bool, len(g.neighbours))
	for first := range g.neighbours {
		if placed[first] {
			continue
		}
		var component []int
		for _, r := range g.nearest(len(g.neighbours), first) {
			placed[r.node] = true
			component = append(component, r.node)
		}
		slices.Sort(component)
		components = append(components, component)
	}
	return components
}
