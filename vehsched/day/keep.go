package day

import (
	"cmp"
	"context"
	"slices"
)

// Changes says how long a change of trips may take, in seconds. It is short if the
// wait lies from Least to Short, and it is kept while it lies from Least to Long.
type Changes struct{ Least, Short, Long int }

// halt is an arrival or a departure that passengers can use.
type halt struct {
	time, trip, stop int
	previous, next   int // the terminals served before and after, or none
}

// halts lists the arrivals and the departures at each terminal, in order of time.
func (s *Service) halts() (arrivals, departures [][]halt) {
	arrivals, departures = make([][]halt, len(s.Stops)), make([][]halt, len(s.Stops))
	var calls []Call
	for trip, t := range s.Trips {
		calls = slices.DeleteFunc(append(calls[:0], t.Calls...), func(c Call) bool { return c.Pass })
		for i, c := range calls {
			h, at := halt{trip: trip, stop: c.Stop, previous: none, next: none}, s.Stops[c.Stop].Terminal
			if i+1 < len(calls) {
				h.next = s.Stops[calls[i+1].Stop].Terminal
			}
			if i > 0 {
				h.time, h.previous = t.Departure+c.Arrival, s.Stops[calls[i-1].Stop].Terminal
				arrivals[at] = append(arrivals[at], h)
			}
			if h.time = t.Departure + c.Departure; h.next != none {
				departures[at] = append(departures[at], h)
			}
		}
	}
	for _, halts := range slices.Concat(arrivals, departures) {
		slices.SortStableFunc(halts, func(a, b halt) int { return a.time - b.time })
	}
	return arrivals, departures
}

// during returns the halts from one time to another, both included.
func during(halts []halt, from, until int) []halt {
	find := func(time int) int {
		at, _ := slices.BinarySearchFunc(halts, time, func(h halt, t int) int { return cmp.Compare(h.time, t) })
		return at
	}
	return halts[find(from):find(max(until+1, from))]
}

// Kept counts what the shifts must keep.
type Kept struct {
	// Timed and Recurring count pairs of directions, at a stop, whose changes hold.
	Timed, Recurring int
	// Unmatched counts the timed transfers that no trips make within the long change.
	Unmatched int
	// Corridors counts the hops from a stop to the next on which trips may not bunch.
	Corridors int
}

func (w *ways) keep(ctx context.Context, o Options) (kept Kept, err error) {
	if o.KeepConnections == nil && !o.KeepIntervals {
		return kept, nil
	}
	arrivals, departures := w.halts()
	for stop := range w.Stops {
		if ctx.Err() != nil {
			return kept, ctx.Err()
		}
		if o.KeepConnections != nil {
			kept.Recurring += w.keepRecurring(arrivals[stop], departures[stop], *o.KeepConnections)
		}
		if o.KeepIntervals {
			kept.Corridors += w.keepIntervals(departures[stop], w.maxShift)
		}
	}
	for i := 0; o.KeepConnections != nil && i < len(w.Transfers); i++ {
		t := w.Transfers[i]
		pairs := w.keepTimed(t, arrivals[w.Stops[t.FromStop].Terminal], departures[w.Stops[t.ToStop].Terminal], *o.KeepConnections)
		kept.Timed, kept.Unmatched = kept.Timed+pairs, kept.Unmatched+1-min(pairs, 1)
	}
	return kept, ctx.Err()
}

// keepTimed holds each change that a timed transfer stands for, also one that is
// tighter than Least. It returns the pairs of ways that it has tied.
func (w *ways) keepTimed(t Transfer, arrivals, departures []halt, c Changes) int {
	selects := func(h halt, stop, route, trip int) bool {
		return (h.stop == stop || w.Stops[h.stop].Station == stop) &&
			(route == Any || w.Trips[h.trip].Route == route) && (trip == Any || h.trip == trip)
	}
	longest, pairs := max(c.Long, t.Least), map[[2]int]bool{}
	if t.FromTrip != Any && t.ToTrip != Any {
		longest = latest
	}
	for _, from := range arrivals {
		if !selects(from, t.FromStop, t.FromRoute, t.FromTrip) {
			continue
		}
		var met []int // ways
		for _, to := range during(departures, from.time, from.time+longest) {
			named := t.ToTrip != Any || t.ToRoute != Any
			wanted := to.trip != from.trip && (named || to.next != from.previous) && selects(to, t.ToStop, t.ToRoute, t.ToTrip)
			if wait := to.time - from.time; wanted && !slices.Contains(met, w.wayOf[to.trip]) {
				met, pairs[[2]int{w.wayOf[from.trip], w.wayOf[to.trip]}] = append(met, w.wayOf[to.trip]), true
				w.hold(from.trip, to.trip, max(wait-max(c.Least, t.Least), 0), max(c.Long-wait, 0))
			}
		}
	}
	return len(pairs)
}

// keepRecurring holds the short changes at one terminal between two ways that meet
// or part there, if they are made three times a day, and by half the trips of the rarer.
func (w *ways) keepRecurring(arrivals, departures []halt, c Changes) (kept int) {
	const fewest = 3
	type waits struct{ count, shortest, longest, from, to, lastArrival int }
	pairs, arriving, leaving := map[[2]int]*waits{}, map[int]int{}, map[int][]int{}
	for _, to := range departures {
		leaving[w.wayOf[to.trip]] = append(leaving[w.wayOf[to.trip]], to.time)
	}
	for i, from := range arrivals {
		arriving[w.wayOf[from.trip]]++
		for _, to := range during(departures, from.time+c.Least, from.time+c.Short) {
			alongside := from.previous == to.previous && from.next == to.next
			if w.Trips[from.trip].Route == w.Trips[to.trip].Route || alongside || to.next == from.previous {
				continue
			}
			key, wait := [2]int{w.wayOf[from.trip], w.wayOf[to.trip]}, to.time-from.time
			if runsOften(leaving[key[1]], to.time, c.Long-c.Least) {
				continue
			}
			if p := pairs[key]; p == nil {
				pairs[key] = &waits{1, wait, wait, from.trip, to.trip, i}
			} else if p.lastArrival != i {
				p.count, p.shortest, p.longest, p.lastArrival = p.count+1, min(p.shortest, wait), max(p.longest, wait), i
			}
		}
	}
	for key, p := range pairs {
		if p.count >= fewest && 2*p.count >= min(arriving[key[0]], len(leaving[key[1]])) {
			w.hold(p.from, p.to, p.shortest-c.Least, c.Long-p.longest)
			kept++
		}
	}
	return kept
}

// runsOften reports whether others leave so soon before and after a departure that no shift loses a change to it.
func runsOften(times []int, time, within int) bool {
	at, _ := slices.BinarySearch(times, time)
	return at > 0 && at+1 < len(times) && time-times[at-1] <= within && times[at+1]-time <= within
}

// keepIntervals lets the trips from one terminal to the next come no closer than two
// thirds of their least gap today. Those under 3 minutes apart run together already.
func (w *ways) keepIntervals(departures []halt, maxShift int) (corridors int) {
	const bunched = 3 * 60
	hops := map[int][]halt{}
	for _, h := range departures {
		hops[h.next] = append(hops[h.next], h)
	}
	for _, halts := range hops {
		least, shared := latest, false
		for _, a := range halts {
			if later := during(halts, a.time+bunched, a.time+least); len(later) > 0 {
				least = later[0].time - a.time
			}
		}
		atLeast := 2 * least / 3
		for _, a := range halts {
			for _, b := range during(halts, a.time+bunched, a.time+atLeast+2*60*maxShift) {
				w.hold(a.trip, b.trip, b.time-a.time-atLeast, latest)
				shared = shared || w.wayOf[a.trip] != w.wayOf[b.trip]
			}
		}
		if shared {
			corridors++
		}
	}
	return corridors
}
