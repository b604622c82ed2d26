package balance

import (
	"cmp"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/earth"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

const (
	nearMetres   = 2000 // terminals this close are taken to have a direct way between them
	detour       = 1.3  // of an estimated way against the straight line
	mostEstimate = 8    // estimated ways from one terminal, to the nearest that lack vehicles
)

// network holds the ways that one fleet's vehicles can take.
type network struct {
	stops   []int // of the model, by node
	points  []*earth.Point
	surplus []int // trips that end at a node, less those that start there
	arcs    []arc
	touches [][]int // the arcs into and out of a node
}

type arc struct {
	from, to, time int
	estimated      bool
	flow           int
}

func newNetwork(routes []model.Route, points []*earth.Point) *network {
	n := &network{}
	nodes := map[int]int{}
	node := func(stop int) int {
		if _, known := nodes[stop]; !known {
			nodes[stop] = len(n.stops)
			n.stops, n.points = append(n.stops, stop), append(n.points, points[stop])
			n.surplus, n.touches = append(n.surplus, 0), append(n.touches, nil)
		}
		return nodes[stop]
	}
	ways := map[[2]int]int{}
	for _, route := range routes {
		n.adjust(node(route.Legs[0].From), node(route.Legs[len(route.Legs)-1].To), route.Frequency)
		for _, leg := range route.Legs {
			way := [2]int{node(leg.From), node(leg.To)}
			if known, ok := ways[way]; ok {
				n.arcs[known].time = min(n.arcs[known].time, leg.Run.Min)
			} else if leg.From != leg.To {
				ways[way] = len(n.arcs)
				n.add(arc{from: way[0], to: way[1], time: leg.Run.Min})
			}
		}
	}
	pace := n.pace()
	for _, way := range n.arcs {
		if _, ok := ways[[2]int{way.to, way.from}]; !ok {
			n.add(arc{from: way.to, to: way.from, time: way.time})
		}
	}
	if pace > 0 {
		n.addEstimates(pace)
	}
	return n
}

func (n *network) adjust(from, to, trips int) {
	n.surplus[from] -= trips
	n.surplus[to] += trips
}

func (n *network) add(a arc) {
	n.touches[a.from] = append(n.touches[a.from], len(n.arcs))
	n.touches[a.to] = append(n.touches[a.to], len(n.arcs))
	n.arcs = append(n.arcs, a)
}

// pace returns the fleet's mean time for a metre of straight line, or 0.
func (n *network) pace() float64 {
	var time, metres float64
	for _, a := range n.arcs {
		if from, to := n.points[a.from], n.points[a.to]; from != nil && to != nil {
			time += float64(a.time)
			metres += from.Metres(*to)
		}
	}
	if metres < 1 {
		return 0
	}
	return time / metres
}

// addEstimates joins terminals that are near each other, or that the fleet's
// lines do not connect.
func (n *network) addEstimates(pace float64) {
	type target struct {
		node   int
		metres float64
	}
	var short []int
	for node, surplus := range n.surplus {
		if surplus < 0 && n.points[node] != nil {
			short = append(short, node)
		}
	}
	part := n.parts()
	for from, surplus := range n.surplus {
		if surplus <= 0 || n.points[from] == nil {
			continue
		}
		var targets []target
		for _, to := range short {
			if metres := n.points[from].Metres(*n.points[to]); metres <= nearMetres || part[from] != part[to] {
				targets = append(targets, target{to, metres})
			}
		}
		slices.SortStableFunc(targets, func(a, b target) int { return cmp.Compare(a.metres, b.metres) })
		for _, to := range targets[:min(len(targets), mostEstimate)] {
			n.add(arc{from: from, to: to.node, time: int(math.Ceil(to.metres * detour * pace)), estimated: true})
		}
	}
}

// parts numbers the connected parts, from 1.
func (n *network) parts() []int {
	part := make([]int, len(n.stops))
	for root := range part {
		for open := []int{root}; len(open) > 0; {
			node := open[len(open)-1]
			open = open[:len(open)-1]
			if part[node] != 0 {
				continue
			}
			part[node] = root + 1
			for _, i := range n.touches[node] {
				open = append(open, n.arcs[i].other(node))
			}
		}
	}
	return part
}

func (a arc) other(node int) int { return a.from + a.to - node }
