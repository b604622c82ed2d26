package flow

import (
	"math"
	"slices"
)

// seeker is a taker with the few arcs that it has cause to know.
//
// Every other arc's cost plus the price at its end is at least unknown. As prices
// never fall, that stays true, and a search looks further only when it gets that far.
type seeker struct {
	job         int32
	arcs        []arc
	atHome      int32 // so many arcs lead to its own place or its published giver, and are always kept
	stride      int32 // the seconds by which unknown is to rise next
	unknown     int64
	entry       int32 // the node that its flow enters, or None
	nextEntrant int32
}

type arc struct {
	to, seconds int32
	change      bool
	published   bool
}

const allKnown = math.MaxInt64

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

func (a *assignment) newSeeker(job int32) seeker {
	t := a.takers[job]
	s := seeker{job: job, entry: None, nextEntrant: None, unknown: allKnown}
	s.arcs = a.appendOwnArc(s.arcs, job, a.published[job])
	for _, turn := range a.turns[job] {
		s.arcs = a.appendOwnArc(s.arcs, job, turn.From)
	}
	if to := a.placeLines[t.place-a.zone.First].last(t.at); to != None {
		s.arcs = a.appendArcs(s.arcs, t, a.routeLines[t.route], offer{place: t.place, node: to})
	}
	s.atHome = int32(len(s.arcs))
	if run := a.nearestRun(t.place); run != Never {
		s.unknown = int64(run) * a.perSecond
	}
	return s
}

// appendOwnArc adds the arc from a taker to one giver, if that is of the assignment and in time.
func (a *assignment) appendOwnArc(arcs []arc, taker, giver int32) []arc {
	if giver == None || a.ownNode[giver] == None {
		return arcs
	}
	run, possible := a.join(giver, taker)
	if !possible {
		return arcs
	}
	change := a.givers[giver].route != a.takers[taker].route
	return append(arcs, arc{to: a.ownNode[giver], seconds: run, change: change, published: a.published[taker] == giver})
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

// appendArcs adds a taker's arcs to the time lines of one place.
func (a *assignment) appendArcs(arcs []arc, t event, own routeLines, o offer) []arc {
	if i, found := slices.BinarySearch(own.places, o.place); found {
		if to := own.lines[i].last(t.at.less(o.run)); to != None {
			arcs = append(arcs, arc{to: to, seconds: o.run})
		}
	}
	return append(arcs, arc{to: o.node, seconds: o.run, change: true})
}
