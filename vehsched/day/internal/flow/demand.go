package flow

import (
	"math"
	"slices"
)

// demandNode is a demand with the few arcs that have been priced in.
// A search asks for more only when it gets as far as the horizon.
type demandNode struct {
	job         int32
	arcs        []arc
	atHome      int32 // so many arcs lead to its own place or to single supplies, and are always kept
	stride      int32 // the seconds by which the horizon is to move next
	horizon     int64 // no other arc's cost, plus the potential at its end, is below it
	entry       int32 // the node that its flow enters, or None
	nextEntrant int32
}

type arc struct {
	to, seconds int32
	change      bool
	published   bool
}

const noHorizon = math.MaxInt64

func (a *assignment) cost(r arc) int64 {
	cost := int64(r.seconds) * a.perSecond
	if r.change {
		cost += a.perChange
	}
	if !r.published {
		cost++
	}
	return cost
}

func (a *assignment) newDemandNode(job int32) demandNode {
	t := a.demands[job]
	s := demandNode{job: job, entry: None, nextEntrant: None, horizon: noHorizon}
	s.arcs = a.appendOwnArc(s.arcs, job, a.published[job])
	for _, turn := range a.turns[job] {
		s.arcs = a.appendOwnArc(s.arcs, job, turn.From)
	}
	if to := a.placeLines[t.place-a.zone.First].last(t.at); to != None {
		s.arcs = a.appendArcs(s.arcs, t, a.routeLines[t.route], candidate{place: t.place, node: to})
	}
	s.atHome = int32(len(s.arcs))
	if run := a.nearestRun(t.place); run != Never {
		s.horizon = int64(run) * a.perSecond
	}
	return s
}

// appendOwnArc adds the arc from a demand to one supply, if that is of the assignment and in time.
func (a *assignment) appendOwnArc(arcs []arc, demand, supply int32) []arc {
	if supply == None || a.ownNode[supply] == None {
		return arcs
	}
	run, possible := a.join(supply, demand)
	if !possible {
		return arcs
	}
	change := a.supplies[supply].route != a.demands[demand].route
	return append(arcs, arc{to: a.ownNode[supply], seconds: run, change: change, published: a.published[demand] == supply})
}

func (a *assignment) nearestRun(place int32) int32 {
	at := place - a.zone.First
	if a.nearest[at] == None {
		runs, _ := a.runsTo(place)
		a.nearest[at] = Never
		for i, run := range runs {
			if int32(i) != at {
				a.nearest[at] = min(a.nearest[at], run)
			}
		}
	}
	return a.nearest[at]
}

// appendArcs adds a demand's arcs to the time lines of one place.
func (a *assignment) appendArcs(arcs []arc, t event, own routeLines, o candidate) []arc {
	if i, found := slices.BinarySearch(own.places, o.place); found {
		if to := own.lines[i].last(t.at.less(o.run)); to != None {
			arcs = append(arcs, arc{to: to, seconds: o.run})
		}
	}
	return append(arcs, arc{to: o.node, seconds: o.run, change: true})
}
