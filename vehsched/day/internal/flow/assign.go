package flow

import (
	"context"
	"errors"
	"slices"
)

// assignment is a flow of least cost from some demands of a zone to its supplies.
//
// Each supply has three nodes: on the time line of its place, on that of its route
// at the place, and its own. A demand enters the first at the cost of a change of
// route, the second without, and the third if it is the published one. From there
// it moves to earlier nodes of a line, or down to the next kind, for nothing.
type assignment struct {
	*side
	zone        Zone
	nodes       []node
	demandNodes []demandNode // the demands, whose nodes follow those of the supplies
	jobs        []int32      // of the supplies, by place and time

	placeLines []timeLine // by place in the zone
	routeLines map[int32]routeLines
	ownNode    []int32 // by job, for the supplies of this assignment
	nearest    []int32 // by place in the zone: the shortest empty run to it, or None until it is needed

	perChange, perSecond int64 // costs, where leaving the published blocks costs 1
	search               search
	floors               potentialFloors
}

const nodesPerSupply = 3

type node struct {
	// potential never falls. No arc leads to a node whose
	// potential is lower by more than the arc's cost.
	potential, distance      int64
	earlier, later, down, up int32 // nodes, or None
	flowEarlier, flowDown    int32
	entrant                  int32 // the first demand whose flow enters here, or None
	parent                   int32
	seen                     int32 // the number of the last search that gave it a distance
	settled, free            bool
}

type timeLine struct {
	moments []moment
	nodes   []int32
}

// routeLines are the time lines of one route, in order of place.
type routeLines struct {
	places []int32
	lines  []timeLine
}

// last returns the last node up to a moment, or None.
func (l *timeLine) last(limit moment) int32 {
	if len(l.moments) == 0 || l.moments[0] > limit {
		return None
	}
	after, _ := slices.BinarySearch(l.moments, limit+1)
	return l.nodes[after-1]
}

// assign gives each of the demands one of the supplies, and writes it to supplyOf.
func assign(ctx context.Context, s *side, demands, supplies []bool, supplyOf []int32, pace int) error {
	const betweenChecks = 64
	ownNode := filled(len(supplies), int32(None))
	for i, jobs := range s.demandsByZone() {
		jobs = slices.DeleteFunc(jobs, func(job int32) bool { return !demands[job] })
		if len(jobs) == 0 {
			continue
		}
		a := newAssignment(s, s.zones[i], jobs, supplies, ownNode)
		a.search.pace = pace
		for demand := range a.demandNodes {
			if demand%betweenChecks == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			if !a.serve(int32(demand)) {
				return errors.New("internal error: a trip lost its vehicle")
			}
		}
		if err := a.settleFree(ctx); err != nil {
			return err
		}
		a.readPairs(supplyOf)
	}
	return nil
}

func newAssignment(s *side, zone Zone, demands []int32, supplies []bool, ownNode []int32) *assignment {
	a := &assignment{
		side: s, zone: zone, ownNode: ownNode, routeLines: map[int32]routeLines{},
		placeLines: make([]timeLine, zone.End-zone.First), nearest: filled(int(zone.End-zone.First), int32(None)),
	}
	for _, line := range s.lines[zone.First:zone.End] {
		for _, job := range line {
			if supplies[job] {
				a.jobs = append(a.jobs, job)
			}
		}
	}
	a.nodes = filled(nodesPerSupply*len(a.jobs)+len(demands), node{earlier: None, later: None, down: None, up: None, entrant: None})
	for i, job := range a.jobs {
		a.addSupply(job, int32(nodesPerSupply*i))
	}
	// One unit of a cost outweighs all demands' lesser costs. The cap keeps sums far from overflow.
	const mostWeight = 1 << 17
	a.perChange = int64(min(len(demands)+1, mostWeight))
	a.perSecond = a.perChange * (a.perChange + 1)
	a.demandNodes = make([]demandNode, len(demands))
	for i, job := range demands {
		a.demandNodes[i] = a.newDemandNode(job)
	}
	return a
}

func (a *assignment) addSupply(job, onPlace int32) {
	g, onRoute, own := a.supplies[job], onPlace+1, onPlace+2
	route := a.routeLines[g.route]
	if len(route.places) == 0 || route.places[len(route.places)-1] != g.place {
		route = routeLines{append(route.places, g.place), append(route.lines, timeLine{})}
		a.routeLines[g.route] = route
	}
	a.extend(&a.placeLines[g.place-a.zone.First], onPlace, g.at)
	a.extend(&route.lines[len(route.lines)-1], onRoute, g.at)
	a.nodes[onPlace].down, a.nodes[onRoute].up = onRoute, onPlace
	a.nodes[onRoute].down, a.nodes[own].up = own, onRoute
	a.nodes[own].free, a.ownNode[job] = true, own
}

func (a *assignment) extend(l *timeLine, n int32, at moment) {
	if len(l.nodes) > 0 {
		last := l.nodes[len(l.nodes)-1]
		a.nodes[n].earlier, a.nodes[last].later = last, n
	}
	l.moments, l.nodes = append(l.moments, at), append(l.nodes, n)
}

func (a *assignment) firstDemandNode() int32 { return int32(nodesPerSupply * len(a.jobs)) }

// readPairs splits the flow into paths, first in and first out along each time line.
func (a *assignment) readPairs(supplyOf []int32) {
	waiting := make([][]int32, a.firstDemandNode()) // by node: the demands that pass it, latest first
	for kind := range nodesPerSupply {
		for i, supply := range slices.Backward(a.jobs) {
			at := nodesPerSupply*i + kind
			n, queue := &a.nodes[at], waiting[at]
			if n.later != None {
				queue = append(waiting[n.later], queue...)
			}
			known := len(queue)
			for s := n.entrant; s != None; s = a.demandNodes[s].nextEntrant {
				queue = append(queue, s)
			}
			slices.Sort(queue[known:])
			slices.Reverse(queue[known:])
			if n.down != None {
				waiting[n.down], waiting[at] = slices.Clone(queue[:n.flowDown]), queue[n.flowDown:]
			} else if len(queue) > 0 {
				supplyOf[a.demandNodes[queue[0]].job] = supply
			}
		}
	}
}
