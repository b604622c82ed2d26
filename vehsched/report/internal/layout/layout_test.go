package layout

import (
	"math"
	"slices"
	"testing"
)

func distance(a, b Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

func chain(first, last int) []Edge {
	var edges []Edge
	for node := first; node < last; node++ {
		edges = append(edges, Edge{node, node + 1})
	}
	return edges
}

func TestGridUnfoldsWithAndWithoutPivots(t *testing.T) {
	for _, side := range []int{5, 30} {
		var edges []Edge
		for row := range side {
			edges = append(edges, chain(row*side, row*side+side-1)...)
		}
		for node := range side * (side - 1) {
			edges = append(edges, Edge{node, node + side})
		}
		points := Place(side*side, edges, nil)
		for a := range points {
			for b := range a {
				if d := distance(points[a], points[b]); !(d > 0.5) {
					t.Fatalf("side %d: nodes %d and %d are %.2f apart", side, a, b, d)
				}
			}
		}
		if !slices.Equal(points, Place(side*side, edges, nil)) {
			t.Errorf("side %d: two runs differ", side)
		}
	}
}

func TestChainLiesAcrossThePage(t *testing.T) {
	points := Place(10, chain(0, 9), nil)
	if width, height := math.Abs(points[0].X-points[9].X), math.Abs(points[0].Y-points[9].Y); width < 8 || height > 1 {
		t.Errorf("the ends are %.1f apart across and %.1f down", width, height)
	}
}

func TestFreeNodesGoBetweenAndBeyondFixedOnes(t *testing.T) {
	fixed := map[int]Point{0: {0, 0}, 1: {10, 0}, 3: {30, 0}}
	points := Place(5, chain(0, 4), fixed)
	for node, want := range []Point{{0, 0}, {10, 0}, {20, 0}, {30, 0}, {40, 0}} {
		_, isFixed := fixed[node]
		if d := distance(points[node], want); d > 5 || isFixed && d > 0 {
			t.Errorf("node %d is at %v, want %v", node, points[node], want)
		}
	}
}

func TestComponentsDoNotOverlap(t *testing.T) {
	edges := slices.Concat(chain(0, 2), chain(3, 8), chain(9, 10), []Edge{{11, 11}})
	components := [][]int{{0, 1, 2}, {3, 4, 5, 6, 7, 8}, {9, 10}, {11}}
	for _, fixed := range []map[int]Point{nil, {0: {0, 0}, 2: {5, 5}}} {
		points := Place(12, edges, fixed)
		for i := range components {
			for j := range i {
				a, b := boxOf(components[i], points), boxOf(components[j], points)
				if apart := a.high.X < b.low.X || b.high.X < a.low.X || a.high.Y < b.low.Y || b.high.Y < a.low.Y; !apart {
					t.Errorf("components %d and %d overlap: %v and %v", i, j, a, b)
				}
			}
		}
	}
}
