package flow

import (
	"cmp"
	"slices"
)

// offer is the least that the givers of a place cost a seeker, prices included.
// The price on a place's time line is at most that of any node which can be reached from it.
type offer struct {
	value            int64
	place, run, node int32
}

// lookFurther raises the seeker's unknown, and replaces its arcs to other places by those below that.
// The stride adapts, so that the arcs stay few and yet last for a while, and so that they
// at least double each time that one search comes back for more.
func (a *assignment) lookFurther(s *seeker) {
	const firstStride, longestStride = 180, 1 << 24
	const few, many = 12, 36
	t, known := a.takers[s.job], s.unknown
	s.stride = cmp.Or(s.stride, firstStride)
	offers, complete := a.offersBelow(t, known/a.perSecond+int64(s.stride))
	s.unknown = (known/a.perSecond + int64(s.stride)) * a.perSecond
	if complete {
		s.unknown = allKnown
	}
	old := 0
	for _, o := range offers {
		if o.value <= known {
			old++
		}
	}
	if most := 4*old + many; len(offers) < 2*old+few {
		s.stride = min(2*s.stride, longestStride)
	} else if len(offers) > most {
		slices.SortFunc(offers, func(x, y offer) int { return cmp.Compare(x.value, y.value) })
		offers, s.unknown = offers[:most], offers[most].value
		s.stride = max(s.stride/2, 1)
	}
	s.arcs = slices.Grow(s.arcs[:s.atHome], len(offers))
	own := a.routeLines[t.route]
	for _, o := range offers {
		s.arcs = a.appendArcs(s.arcs, t, own, o)
	}
}

// offersBelow returns the offers of other places that are below so many seconds, and whether those are all.
func (a *assignment) offersBelow(t event, seconds int64) (offers []offer, complete bool) {
	a.refreshFloors()
	f := &a.floors
	offers, complete = a.search.offers[:0], true
	runs, first := a.runsTo(t.place)
	groupRuns := f.runsFromGroups(t.place-first, runs)
	tooDear := func(run, floor int32) bool {
		dear := run == Never || floor == Never
		if !dear && int64(run)+int64(floor) >= seconds {
			dear, complete = true, false
		}
		return dear
	}
	for group, shortest := range groupRuns {
		slice := f.slice(t.at.less(shortest))
		if tooDear(shortest, f.ofGroup[slice*len(groupRuns)+group]) {
			continue
		}
		for i := group * Neighbours; i < min((group+1)*Neighbours, len(runs)); i++ {
			run, place := runs[i], first+int32(i)
			if tooDear(run, f.ofPlace[slice*len(runs)+i]) || place == t.place {
				continue
			}
			to := a.placeLines[i].last(t.at.less(run))
			if to == None {
				continue
			}
			if value := int64(run)*a.perSecond + a.nodes[to].price; value < seconds*a.perSecond {
				offers = append(offers, offer{value, place, run, to})
			} else {
				complete = false
			}
		}
	}
	a.search.offers = offers
	return offers, complete
}
