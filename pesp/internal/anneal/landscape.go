package anneal

import (
	"math"

	"github.com/taktfleet/taktfleet/pesp/internal/reduced"
)

// landscape is what all walkers know about a graph. It never changes.
type landscape struct {
	graph *reduced.Graph
	kinks *reduced.Kinks
	whole grid

	// lines are the components of the tight links. In a railway network they are
	// the lines, and trees.
	lines  []line
	lineOf []int32

	mean      []int64   // of each end's cost, over the allowed differences
	stiffness []float32 // of each end: its mean cost, with a price on what is forbidden
	scale     float64   // how much the cost typically varies as a line shifts
	// tangled is the share of nodes that cannot move alone in their line's block.
	tangled float64
	// lonely is the share of nodes that are a line to themselves.
	lonely float64
}

type line struct {
	block
	leaving []int32 // ends
}

// tightShare is how much of the period a link must forbid to be tight.
const tightShare = 0.3

func newLandscape(g *reduced.Graph) *landscape {
	l := &landscape{graph: g, kinks: reduced.NewKinks(g), whole: wholeGrid(g.Period)}
	shapes := make([]shape, len(g.Ends))
	sets := reduced.NewSets(g.Nodes)
	for i, e := range g.Ends {
		if shapes[i] = shapeOf(e.Cost, g.Period); shapes[i].forbidden >= tightShare {
			sets[sets.Find(e.Node)] = sets.Find(e.Other)
		}
	}
	l.findLines(sets)
	l.findScale(shapes)
	for _, s := range shapes {
		l.mean = append(l.mean, int64(s.mean))
		l.stiffness = append(l.stiffness, float32(s.mean+s.forbidden*s.forbidden*20*l.scale))
	}
	return l
}

// shape sums up a link's cost.
type shape struct {
	forbidden      float64 // share of the period
	mean, variance float64 // over the rest
}

func shapeOf(cost reduced.Cost, period int) shape {
	var allowed, sum, squares float64
	for i, p := range cost {
		if !p.Forbidden {
			n, slope := float64(cost.End(i, period)-p.Start), float64(p.Slope)
			middle := float64(p.Value) + slope*(n-1)/2
			allowed += n
			sum += n * middle
			squares += n * (middle*middle + slope*slope*(n*n-1)/12)
		}
	}
	mean := sum / max(allowed, 1)
	return shape{1 - allowed/float64(period), mean, max(0, squares/max(allowed, 1)-mean*mean)}
}

func (l *landscape) findLines(sets reduced.Sets) {
	g := l.graph
	l.lineOf = make([]int32, g.Nodes)
	var members [][]int32
	for v := range int32(g.Nodes) {
		if sets.Find(v) == v {
			l.lineOf[v] = int32(len(members))
			members = append(members, nil)
		}
	}
	for v := range int32(g.Nodes) {
		l.lineOf[v] = l.lineOf[sets.Find(v)]
		members[l.lineOf[v]] = append(members[l.lineOf[v]], v)
	}
	l.lines = make([]line, len(members))
	b := newBuilder(g, l.kinks)
	for i, nodes := range members {
		b.build(&l.lines[i].block, nodes, false)
		l.tangled += float64(len(nodes)-len(l.lines[i].groups)) / float64(g.Nodes)
		if len(nodes) == 1 {
			l.lonely += 1 / float64(g.Nodes)
		}
	}
	for i, e := range g.Ends {
		if own := l.lineOf[e.Node]; own != l.lineOf[e.Other] {
			l.lines[own].leaving = append(l.lines[own].leaving, int32(i))
		}
	}
}

// findScale averages the standard deviation of the cost of a line at a random
// time. Where lines do not meet, or are tangled, it is that of a node.
func (l *landscape) findScale(shapes []shape) {
	const leastScale = 1024 // so that whole-numbered noise still breaks ties
	deviations, ofLines := make([]float64, len(l.lines)), 0.0
	for i, line := range l.lines {
		for _, end := range line.leaving {
			deviations[i] += shapes[end].variance
		}
		deviations[i] = math.Sqrt(deviations[i])
		ofLines += deviations[i] / float64(len(l.lines))
	}
	if l.tangled > 0.5 || ofLines == 0 {
		l.scale = max(nodeDeviation(l.graph, shapes), leastScale)
		return
	}
	l.scale = max(ofLines, leastScale)
	// Heavy lines run hotter, or they would set before light ones begin to.
	for i, deviation := range deviations {
		l.lines[i].warmth = int64(usualWarmth * min(max(math.Sqrt(deviation/ofLines), 0.25), 2))
	}
}

func nodeDeviation(g *reduced.Graph, shapes []shape) (mean float64) {
	for v := range g.Nodes {
		variance := 0.0
		for _, s := range shapes[g.First[v]:g.First[v+1]] {
			variance += s.variance
		}
		mean += math.Sqrt(variance) / float64(g.Nodes)
	}
	return mean
}
