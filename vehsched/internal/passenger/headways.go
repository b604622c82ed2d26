package passenger

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// separation keeps two departures apart: b, later by lag, and a.
type separation struct {
	a, b, lag, headway int32
	kind               separationKind
}

type separationKind int32

const (
	departuresApart separationKind = iota
	inOrder                        // the arrivals too, without overtaking
	oneAtATime                     // on single track
	fitsPeriod                     // a trip leaves single track before it comes again
)

// headways measures by how much a timetable breaks its headways. It is read-only.
type headways struct {
	// byEvent[from[e]:from[e+1]] are the separations of departure e. One that
	// involves two events is listed under both.
	byEvent []separation
	from    []int
}

func newHeadways(l *layout) *headways {
	h := &headways{from: []int{0}}
	atStop, onTrack := make([][]int, len(l.m.Stops)), make([][]int, len(l.m.Tracks))
	for event := 0; event < len(l.chainOf); event += 2 {
		leg := l.legAt(event)
		atStop[leg.From], onTrack[leg.Track] = append(atStop[leg.From], event), append(onTrack[leg.Track], event)
	}
	for event := 0; event < len(l.chainOf); event += 2 {
		leg := l.legAt(event)
		if headway := l.m.Stops[leg.From].Headway; headway > 0 {
			h.add(l, event, atStop[leg.From], headway, departuresApart)
		}
		h.addTrack(l, event, onTrack[leg.Track])
		h.from = append(h.from, len(h.byEvent), len(h.byEvent))
	}
	return h
}

func (l *layout) legAt(event int) *model.Leg {
	c := &l.chains[l.chainOf[event]]
	return &c.route.Legs[(event-c.first)/2]
}

func (h *headways) addTrack(l *layout, event int, users []int) {
	leg := l.legAt(event)
	track, kind := l.m.Tracks[leg.Track], departuresApart
	switch {
	case track.Single:
		h.byEvent = append(h.byEvent, separation{int32(event), int32(event), 0, int32(track.Headway), fitsPeriod})
		h.add(l, event, users, track.Headway, oneAtATime)
		return
	case !track.Overtaking:
		kind = inOrder
	case track.Headway == 0:
		return
	}
	sameWay := slices.DeleteFunc(slices.Clone(users), func(other int) bool { return l.legAt(other).From != leg.From })
	h.add(l, event, sameWay, track.Headway, kind)
}

// add separates every repetition of an event from every one of the others.
func (h *headways) add(l *layout, event int, others []int, headway int, kind separationKind) {
	var lags []int
	for _, other := range others {
		lags = lags[:0]
		for i, own := range l.chains[l.chainOf[event]].offsets {
			for j, theirs := range l.chains[l.chainOf[other]].offsets {
				if other != event || i != j {
					lags = append(lags, model.Mod(theirs-own, l.m.Period))
				}
			}
		}
		slices.Sort(lags)
		for _, lag := range slices.Compact(lags) {
			h.byEvent = append(h.byEvent, separation{int32(event), int32(other), int32(lag), int32(headway), kind})
		}
	}
}

// breach returns the total time by which the separations of the legs that touch
// the spans are broken, each counted once, and how many it looked at.
func (h *headways) breach(t *timetable, spans []span, inside []bool) (total, looked int) {
	if len(h.byEvent) == 0 {
		return 0, 0
	}
	mark := func(value bool) {
		for _, s := range spans {
			for event := s.first &^ 1; event < s.end; event += 2 {
				inside[event] = value
			}
		}
	}
	mark(true)
	for _, s := range spans {
		list := h.byEvent[h.from[s.first&^1]:h.from[s.end]]
		for i := range list {
			if sep := &list[i]; sep.a <= sep.b || !inside[sep.b] {
				total += t.breachOf(sep)
			}
		}
		looked += len(list)
	}
	mark(false)
	return total, looked
}

// breachOf returns how far the gap between two departures is from its window.
func (t *timetable) breachOf(s *separation) int {
	headway := int(s.headway)
	low, high := headway, t.period-headway
	if s.kind != departuresApart {
		runA, runB := t.time[s.a+1]-t.time[s.a], t.time[s.b+1]-t.time[s.b]
		switch s.kind {
		case inOrder:
			low, high = low+max(0, runA-runB), high-max(0, runB-runA)
		case oneAtATime:
			low, high = low+runA, high-runB
		default:
			return max(0, runA-high)
		}
	}
	gap := t.between(t.clock[s.a], t.wrap(t.clock[s.b]+int(s.lag)))
	if low <= gap && gap <= high {
		return 0
	}
	off := func(gap int) int { return max(0, low-gap) + max(0, gap-high) }
	return min(off(gap-t.period), off(gap), off(gap+t.period))
}
