package flow

import (
	"cmp"
	"slices"
)

// A demand has an arc to every place that an empty run comes from, but few of those
// ever carry flow. So arcs are priced in as they are needed, as columns are in a simplex.
//
// The reduced cost of an arc is its cost, plus the potential of the node that it leads to, less
// that of the demand. The demand's is the same for all its arcs, so they are ranked by the
// first two terms, their value. A demand lists all arcs with a value below its horizon.
// Potentials only rise, so an arc that lay beyond the horizon once stays there.

// candidate is the arc from a demand to the time line of another place. All supplies
// there are reached through that node, so no arc to the place has a lower value.
type candidate struct {
	value            int64
	place, run, node int32
}

// A horizon moves out in strides of seconds, which adapt to how dense the arcs lie.
const (
	firstStride   = 180
	longestStride = 1 << 24
	// A stride should bring from fewArcs to manyArcs new ones.
	fewArcs  = 12
	manyArcs = 36
)

// extendArcs moves a demand's horizon out, and lists its arcs to other places anew.
func (a *assignment) extendArcs(d *demandNode) {
	event := a.demands[d.job]
	oldHorizon := d.horizon
	d.stride = cmp.Or(d.stride, firstStride)
	seconds := oldHorizon/a.perSecond + int64(d.stride)
	candidates, areAll := a.candidatesBelow(event, seconds)
	d.horizon = seconds * a.perSecond
	if areAll {
		d.horizon = noHorizon
	}

	// The arcs should at least double each time, so that one search does not come back
	// often, and at most grow fourfold, so that they stay few.
	listed := 0
	for _, c := range candidates {
		if c.value <= oldHorizon {
			listed++
		}
	}
	least := 2*listed + fewArcs
	most := 4*listed + manyArcs
	switch {
	case len(candidates) < least:
		d.stride = min(2*d.stride, longestStride)
	case len(candidates) > most:
		slices.SortFunc(candidates, func(x, y candidate) int { return cmp.Compare(x.value, y.value) })
		d.horizon = candidates[most].value
		candidates = candidates[:most]
		d.stride = max(d.stride/2, 1)
	}

	d.arcs = slices.Grow(d.arcs[:d.atHome], len(candidates))
	ownRoute := a.routeLines[event.route]
	for _, c := range candidates {
		d.arcs = a.appendArcs(d.arcs, event, ownRoute, c)
	}
}

// candidatesBelow returns a demand's arcs to other places with a value below so many seconds,
// and whether it has no others. The floors rule out most places, a whole neighbourhood at a time.
func (a *assignment) candidatesBelow(demand event, seconds int64) (candidates []candidate, areAll bool) {
	a.refreshFloors()
	candidates = a.search.candidates[:0]
	areAll = true
	ruledOut := func(run, floor int32) bool {
		if run == Never || floor == Never {
			return true
		}
		beyond := int64(run)+int64(floor) >= seconds
		areAll = areAll && !beyond
		return beyond
	}
	runs, first := a.runsTo(demand.place)
	for group, shortest := range a.floors.runsFromGroups(demand.place-first, runs) {
		// No run from the neighbourhood can start later than the shortest.
		ofGroup, ofPlace := a.floors.until(demand.at.less(shortest))
		if ruledOut(shortest, ofGroup[group]) {
			continue
		}
		for i := group * Neighbours; i < min((group+1)*Neighbours, len(runs)); i++ {
			place := first + int32(i)
			if ruledOut(runs[i], ofPlace[i]) || place == demand.place {
				continue
			}
			node := a.placeLines[i].last(demand.at.less(runs[i]))
			if node == None {
				continue
			}
			value := int64(runs[i])*a.perSecond + a.nodes[node].potential
			if value >= seconds*a.perSecond {
				areAll = false
				continue
			}
			candidates = append(candidates, candidate{value, place, runs[i], node})
		}
	}
	a.search.candidates = candidates
	return candidates, areAll
}
