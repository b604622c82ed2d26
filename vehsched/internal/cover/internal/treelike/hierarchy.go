package treelike

import (
	"cmp"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/listing"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/partition"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Beyond this tree width, or so many links at a terminal, splitting a component
// gains too little.
const (
	maxWidth  = 5
	maxDegree = 64
)

// Hierarchy arranges a component's rows as a tree in which rows that share a
// terminal are ancestor and descendant. So a subtree is a problem of its own once
// the ancestors that touch it are served. Rows come before their parents.
type Hierarchy struct {
	partition.Rows
	parent  []int   // model.None for the last row
	touched [][]int // by row: the rows below it whose subtrees it touches
}

// NewHierarchy returns nil if the trip graph is too far from a tree.
func NewHierarchy(n *listing.Graph, meter *effort.Meter) *Hierarchy {
	if slices.ContainsFunc(n.Touching, func(links []int) bool { return len(links) > maxDegree }) {
		return nil
	}
	rank := eliminationRanks(n, meter)
	if rank == nil {
		return nil
	}
	routes, ends := n.RowRoutes(), map[int][2]int{}
	for _, l := range n.Links {
		ranks := [2]int{max(rank[l.From], rank[l.To]), min(rank[l.From], rank[l.To])}
		ends[l.Forward], ends[l.Backward] = ranks, ranks
	}
	slices.SortStableFunc(routes, func(a, b int) int { return cmp.Or(ends[a][0]-ends[b][0], ends[a][1]-ends[b][1]) })
	h := &Hierarchy{Rows: partition.NewRows(routes), parent: slices.Repeat([]int{model.None}, len(routes)), touched: make([][]int, len(routes))}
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
func eliminationRanks(n *listing.Graph, meter *effort.Meter) []int {
	neighbours, weight := make([]map[int]bool, len(n.Touching)), make([]int, len(n.Touching))
	var remaining []int
	for terminal, links := range n.Touching {
		neighbours[terminal], weight[terminal], remaining = map[int]bool{}, len(links), append(remaining, terminal)
		for _, link := range links {
			neighbours[terminal][n.Links[link].From+n.Links[link].To-terminal] = true
		}
		delete(neighbours[terminal], terminal)
	}
	rank := make([]int, len(n.Touching))
	for place := range rank {
		next := slices.MinFunc(remaining, func(a, b int) int {
			return cmp.Or(len(neighbours[a])-len(neighbours[b]), weight[a]-weight[b])
		})
		meter.Work += int64(len(remaining))
		if len(neighbours[next]) > maxWidth || meter.Past(effort.Unlimited) {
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
