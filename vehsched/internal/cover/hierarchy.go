package cover

import (
	"cmp"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Beyond this tree width, or so many links at a terminal, splitting a component
// gains too little.
const (
	maxWidth  = 5
	maxDegree = 64
)

// hierarchy arranges a component's rows as a tree in which rows that share a
// terminal are ancestor and descendant. So a subtree is a problem of its own once
// the ancestors that touch it are served. Rows come before their parents.
type hierarchy struct {
	rows
	parent  []int   // model.None for the last row
	touched [][]int // by row: the rows below it whose subtrees it touches
}

// newHierarchy returns nil if the trip graph is too far from a tree.
func newHierarchy(n *network, meter *meter) *hierarchy {
	if slices.ContainsFunc(n.touching, func(links []int) bool { return len(links) > maxDegree }) {
		return nil
	}
	rank := n.eliminationRanks(meter)
	if rank == nil {
		return nil
	}
	routes, ends := n.rowRoutes(), map[int][2]int{}
	for _, l := range n.links {
		ranks := [2]int{max(rank[l.from], rank[l.to]), min(rank[l.from], rank[l.to])}
		ends[l.forward], ends[l.backward] = ranks, ranks
	}
	slices.SortStableFunc(routes, func(a, b int) int { return cmp.Or(ends[a][0]-ends[b][0], ends[a][1]-ends[b][1]) })
	h := &hierarchy{rows: newRows(routes), parent: slices.Repeat([]int{model.None}, len(routes)), touched: make([][]int, len(routes))}
	lowest := map[int]int{} // by terminal: its first row
	for row, route := range routes {
		for _, terminal := range ends[route] {
			if _, known := lowest[terminal]; !known {
				lowest[terminal] = row
			}
			for below := lowest[terminal]; below != row; below = h.parent[below] {
				h.touched[row] = append(h.touched[row], below)
				if h.parent[below] == model.None {
					h.parent[below] = row
				}
			}
		}
		slices.Sort(h.touched[row])
		h.touched[row] = slices.Compact(h.touched[row])
	}
	return h
}

// eliminationRanks orders the terminals by taking out one with the fewest
// neighbours and joining those. Light branches go first, so hubs rank highest.
func (n *network) eliminationRanks(meter *meter) []int {
	neighbours, weight := make([]map[int]bool, len(n.touching)), make([]int, len(n.touching))
	var remaining []int
	for terminal, links := range n.touching {
		neighbours[terminal], weight[terminal], remaining = map[int]bool{}, len(links), append(remaining, terminal)
		for _, link := range links {
			neighbours[terminal][n.links[link].from+n.links[link].to-terminal] = true
		}
		delete(neighbours[terminal], terminal)
	}
	rank := make([]int, len(n.touching))
	for place := range rank {
		next := slices.MinFunc(remaining, func(a, b int) int {
			return cmp.Or(len(neighbours[a])-len(neighbours[b]), weight[a]-weight[b])
		})
		if meter.work += int64(len(remaining)); len(neighbours[next]) > maxWidth || meter.past(unlimited) {
			return nil
		}
		rank[next], remaining = place, slices.DeleteFunc(remaining, func(terminal int) bool { return terminal == next })
		for other := range neighbours[next] {
			maps.Copy(neighbours[other], neighbours[next])
			delete(neighbours[other], other)
			delete(neighbours[other], next)
			weight[other] += weight[next]
		}
	}
	return rank
}
