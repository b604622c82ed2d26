package layout

import (
	"math"
	"math/rand/v2"
	"slices"
)

const (
	rounds = 24
	// springBudget bounds the springs to pivots in the whole graph, and so the time.
	springBudget = 60_000
	minPivots    = 16
	nearNodes    = 16
)

// spring pulls or pushes a node to a distance from another, which stays put.
type spring struct {
	node, other    int32
	length, weight float64
}

// spread lays out a component by stochastic gradient descent on its stress
// (Zheng, Pawar and Goodman, 2018). Each node has springs to the nodes near it
// and to pivots that stand for the rest; in a small graph all nodes are pivots.
func (g *graph) spread(component []int, points []Point, unit float64) {
	rng := rand.New(rand.NewPCG(1, 1)) // A fixed seed, so that equal graphs look alike.
	pivots := min(len(component), max(minPivots, springBudget/len(g.neighbours)))
	share := float64(len(component)) / float64(pivots)
	var springs []spring
	diameter := 1
	for i, pick := range rng.Perm(len(component)) {
		node := component[pick]
		points[node] = Point{rng.Float64() * unit, rng.Float64() * unit}
		if pivots < len(component) {
			springs = g.appendNearSprings(springs, node, unit)
		}
		if i >= pivots {
			continue
		}
		for _, r := range g.nearest(len(component), node)[1:] {
			hops := float64(r.hops)
			springs = append(springs, newSpring(r.node, node, hops*unit, min(share, hops)/(hops*hops)))
			diameter = max(diameter, r.hops)
		}
	}
	rng.Shuffle(len(springs), func(i, j int) { springs[i], springs[j] = springs[j], springs[i] })
	relax(springs, points, float64(diameter*diameter))
	level(component, points)
}

// fillIn places the nodes of a component that are not fixed among those that are.
func (g *graph) fillIn(component []int, points []Point, fixed map[int]Point, unit float64) {
	var sources []int
	placed := make(map[int]bool, len(component))
	for _, node := range component {
		if _, is := fixed[node]; is {
			sources, placed[node] = append(sources, node), true
		}
	}
	var springs []spring
	for _, r := range g.nearest(len(component), sources...)[len(sources):] {
		points[r.node] = g.firstGuess(r.node, points, placed, unit)
		placed[r.node] = true
		springs = g.appendNearSprings(springs, r.node, unit)
	}
	relax(springs, points, 2)
}

// firstGuess carries on the way by which a placed neighbour is reached.
func (g *graph) firstGuess(node int, points []Point, placed map[int]bool, unit float64) Point {
	isPlaced := func(other int) bool { return placed[other] }
	neighbour := g.neighbours[node][slices.IndexFunc(g.neighbours[node], isPlaced)]
	from, before := points[neighbour], points[neighbour]
	if i := slices.IndexFunc(g.neighbours[neighbour], isPlaced); i >= 0 {
		before = points[g.neighbours[neighbour][i]]
	}
	// A small bend keeps two nodes from starting in one place.
	sin, cos := math.Sincos(math.Atan2(from.Y-before.Y, from.X-before.X) + math.Sin(float64(node))/8)
	return Point{from.X + cos*unit, from.Y + sin*unit}
}

func (g *graph) appendNearSprings(springs []spring, node int, unit float64) []spring {
	for _, r := range g.nearest(nearNodes, node)[1:] {
		hops := float64(r.hops)
		springs = append(springs, newSpring(node, r.node, hops*unit, 1/(hops*hops)))
	}
	return springs
}

func newSpring(node, other int, length, weight float64) spring {
	return spring{int32(node), int32(other), length, weight} // A line plan has far fewer than 2³¹ stops.
}

// relax applies the springs in turn, with steps that shrink from round to round.
func relax(springs []spring, points []Point, step float64) {
	const lastStep = 0.03
	decay := math.Pow(lastStep/step, 1.0/(rounds-1))
	for range rounds {
		for _, s := range springs {
			p, q := &points[s.node], points[s.other]
			dx, dy := p.X-q.X, p.Y-q.Y
			if distance := math.Sqrt(dx*dx + dy*dy); distance > 0 {
				move := min(1, s.weight*step) * (s.length - distance) / distance
				p.X, p.Y = p.X+move*dx, p.Y+move*dy
			}
		}
		step *= decay
	}
}

// level turns a component so that its longest axis lies across the page.
func level(component []int, points []Point) {
	var centre Point
	for _, node := range component {
		centre.X += points[node].X / float64(len(component))
		centre.Y += points[node].Y / float64(len(component))
	}
	var xx, xy, yy float64
	for _, node := range component {
		x, y := points[node].X-centre.X, points[node].Y-centre.Y
		xx, xy, yy = xx+x*x, xy+x*y, yy+y*y
	}
	sin, cos := math.Sincos(math.Atan2(2*xy, xx-yy) / 2)
	for _, node := range component {
		x, y := points[node].X-centre.X, points[node].Y-centre.Y
		points[node] = Point{x*cos + y*sin, y*cos - x*sin}
	}
}
