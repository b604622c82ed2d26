package flow

import (
	"cmp"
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
	places      int32 // how many other places it last asked for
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
	if giver := a.published[job]; giver != None && a.ownNode[giver] != None && a.zoneOf[a.givers[giver].place] == a.zoneOf[t.place] {
		g := a.givers[giver]
		if run := a.empty(g.place, t.place); g.at <= t.at.Less(run) {
			s.arcs = append(s.arcs, arc{to: a.ownNode[giver], seconds: run, change: g.route != t.route, published: true})
		}
	}
	s.arcs = a.appendArcs(s.arcs, t, t.place, 0)
	s.atHome = int32(len(s.arcs))
	if run := a.nearestRun(t.place); run != Never {
		s.unknown = int64(run) * a.perSecond
	}
	return s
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
func (a *assignment) appendArcs(arcs []arc, t event, place, run int32) []arc {
	limit := t.at.Less(run)
	if to := a.routeLines[[2]int32{place, t.route}].last(limit); to != None {
		arcs = append(arcs, arc{to: to, seconds: run})
	}
	if to := a.placeLines[place-a.zone.First].last(limit); to != None {
		arcs = append(arcs, arc{to: to, seconds: run, change: true})
	}
	return arcs
}

// offer is the least that the givers of a place cost a seeker, prices included.
type offer struct {
	value      int64
	place, run int32
}

// lookFurther replaces the seeker's arcs to other places by those that are now the best.
func (a *assignment) lookFurther(s *seeker) {
	const fewest, enough = 8, 32
	t, known := a.takers[s.job], s.unknown
	if s.places < enough {
		s.places = max(2*s.places, fewest)
	}
	var offers []offer
	for offers, s.unknown = a.bestOffers(t, int(s.places)); s.unknown <= known; offers, s.unknown = a.bestOffers(t, int(s.places)) {
		s.places *= 2
	}
	s.arcs = slices.Grow(s.arcs[:s.atHome], len(offers))
	for _, o := range offers {
		s.arcs = a.appendArcs(s.arcs, t, o.place, o.run)
	}
}

// bestOffers returns so many offers, and the value of the next. The price on a
// place's time line is at most that of any node which can be reached from it.
func (a *assignment) bestOffers(t event, count int) (offers []offer, next int64) {
	offers, next = a.search.offers[:0], allKnown
	trim := func() {
		if len(offers) > count {
			slices.SortFunc(offers, func(x, y offer) int { return cmp.Compare(x.value, y.value) })
			offers, next = offers[:count], offers[count].value
		}
	}
	runs, first := a.runsTo(t.place)
	for i, run := range runs {
		if run == Never || int64(run)*a.perSecond >= next || first+int32(i) == t.place {
			continue
		}
		to := a.placeLines[i].last(t.at.Less(run))
		if to == None {
			continue
		}
		if value := int64(run)*a.perSecond + a.nodes[to].price; value < next {
			if offers = append(offers, offer{value, first + int32(i), run}); len(offers) > 2*count {
				trim()
			}
		}
	}
	trim()
	a.search.offers = offers
	return offers, next
}
