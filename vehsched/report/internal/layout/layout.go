// Package layout places the nodes of a graph in the plane, so that distances on
// paper follow the number of edges between them.
package layout

import (
	"cmp"
	"math"
	"slices"
)

// Point is a place. Y grows upwards.
type Point struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
}

// Edge joins two nodes.
type Edge struct{ From, To int }

// Place returns a place for each of the nodes 0 to n-1. Those in fixed keep
// theirs. Components without a fixed node are packed beside the others.
// The result depends on the arguments alone.
func Place(n int, edges []Edge, fixed map[int]Point) []Point {
	g := newGraph(n, edges)
	points := make([]Point, n)
	for node, point := range fixed {
		points[node] = point
	}
	unit := edgeLength(edges, fixed)
	var anchored []int
	var loose [][]int
	for _, component := range g.components() {
		if slices.ContainsFunc(component, func(node int) bool { _, is := fixed[node]; return is }) {
			g.fillIn(component, points, fixed, unit)
			anchored = append(anchored, component...)
		} else {
			g.spread(component, points, unit)
			loose = append(loose, component)
		}
	}
	pack(loose, anchored, points, unit)
	return points
}

// edgeLength returns the usual length of an edge among the fixed nodes.
func edgeLength(edges []Edge, fixed map[int]Point) float64 {
	var lengths []float64
	for _, edge := range edges {
		from, hasFrom := fixed[edge.From]
		to, hasTo := fixed[edge.To]
		if hasFrom && hasTo && from != to {
			lengths = append(lengths, math.Hypot(from.X-to.X, from.Y-to.Y))
		}
	}
	if len(lengths) > 0 {
		slices.Sort(lengths)
		return lengths[len(lengths)/2]
	}
	extent := emptyBox()
	for _, point := range fixed {
		extent.include(point)
	}
	if size := max(extent.width(), extent.height()); size > 0 {
		return size / float64(len(fixed)+1)
	}
	return 1
}

type box struct{ low, high Point }

func emptyBox() box {
	return box{Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}}
}

func boxOf(nodes []int, points []Point) box {
	b := emptyBox()
	for _, node := range nodes {
		b.include(points[node])
	}
	return b
}

func (b *box) include(p Point) {
	b.low, b.high = Point{min(b.low.X, p.X), min(b.low.Y, p.Y)}, Point{max(b.high.X, p.X), max(b.high.Y, p.Y)}
}

func (b *box) width() float64  { return b.high.X - b.low.X }
func (b *box) height() float64 { return b.high.Y - b.low.Y }

// pack moves the loose components onto shelves, the largest first, to the right
// of the anchored nodes.
func pack(loose [][]int, anchored []int, points []Point, unit float64) {
	const aspect = 1.3
	gap, area := 1.5*unit, 0.0
	slices.SortStableFunc(loose, func(a, b []int) int { return cmp.Compare(len(b), len(a)) })
	for _, component := range loose {
		b := boxOf(component, points)
		area += (b.width() + gap) * (b.height() + gap)
	}
	var corner Point
	if len(anchored) > 0 {
		corner = boxOf(anchored, points).high
		corner.X += gap
	}
	at, shelfHeight := corner, 0.0
	for _, component := range loose {
		b := boxOf(component, points)
		if at.X > corner.X && at.X-corner.X+b.width()/2 > math.Sqrt(area*aspect) {
			at, shelfHeight = Point{corner.X, at.Y - shelfHeight - gap}, 0
		}
		for _, node := range component {
			points[node].X += at.X - b.low.X
			points[node].Y += at.Y - b.high.Y
		}
		at.X += b.width() + gap
		shelfHeight = max(shelfHeight, b.height())
	}
}
