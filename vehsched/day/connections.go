package day

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// Changes says how long a change of trips may take, in seconds. It is short if the
// wait lies from Least to Short, and it is kept while it lies from Least to Long.
// A recurring change with a wait below Least is a pulse, which gets no shorter.
type Changes struct{ Least, Short, Long int }

// NewChanges fills in the defaults for the lengths that are nil.
func NewChanges(least, short, long *int) Changes {
	return Changes(keep.NewChanges(time.Second, least, short, long))
}

// Kept counts what the shifts must keep.
type Kept struct {
	// Timed and Recurring count pairs of directions, at a stop, whose changes hold.
	// Pulses are those of Recurring with a wait below the least change.
	Timed, Recurring, Pulses int
	// Unmatched counts the timed transfers that no trips make within the long change.
	Unmatched int
	// Given counts the service's own connections that hold, and Unmet those that no trips make today.
	Given, Unmet int
	// Corridors counts the hops from a stop to the next on which trips may not bunch.
	Corridors int
}

// KeptConnection is a change between two routes that shifts must keep.
type KeptConnection struct {
	// Stop is a terminal.
	Stop, FromRoute, ToRoute int
	// Timed says that the operator has timed it.
	Timed bool
	// Made counts the changes of the day. They wait from Shortest to Longest seconds.
	Made, Shortest, Longest int
}

// junction is a pair of routes at a terminal.
type junction struct{ stop, fromRoute, toRoute int }

// meet is a change that two trips offer today.
type meet struct {
	from, to int // trips
	wait     int
	stated   int // the least that the operator allows it
}

// connection is the meets of a junction that hold.
type connection struct {
	junction
	meets []meet
	timed bool
	Changes
}

// connectionFinder finds those of today's timetable.
type connectionFinder struct {
	*ways
	found map[junction]*connection
}

// KeptConnections returns those that [Savings] keeps under the options.
func KeptConnections(ctx context.Context, s *Service, o Options) ([]KeptConnection, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	w, err := newWays(ctx, s, o)
	if err != nil {
		return nil, err
	}
	var kept []KeptConnection
	for _, c := range w.connections {
		kept = append(kept, c.summary())
	}
	return kept, nil
}

func (c *connection) summary() KeptConnection {
	byWait := func(a, b meet) int { return a.wait - b.wait }
	return KeptConnection{
		Stop: c.stop, FromRoute: c.fromRoute, ToRoute: c.toRoute, Timed: c.timed,
		Made: len(c.meets), Shortest: slices.MinFunc(c.meets, byWait).wait, Longest: slices.MaxFunc(c.meets, byWait).wait,
	}
}

// slack returns by how much a wait may shrink and grow. One that lies outside its range today gets no worse.
func (c *connection) slack(m meet) (shrink, grow int) {
	return max(m.wait-max(c.Least, m.stated), 0), max(c.Long-m.wait, 0)
}

// findConnections returns those of today if they are kept, as the service's own change them.
func (w *ways) findConnections(ctx context.Context, keepTodays bool) ([]*connection, error) {
	f := connectionFinder{w, map[junction]*connection{}}
	for stop := 0; keepTodays && stop < len(w.Stops) && ctx.Err() == nil; stop++ {
		f.addRecurring(stop)
	}
	for i := 0; keepTodays && i < len(w.Transfers) && ctx.Err() == nil; i++ {
		if w.Transfers[i].Kind == Timed {
			f.addTimed(&w.Transfers[i])
		}
	}
	for _, given := range w.Connections {
		f.addGiven(given)
	}
	return slices.SortedFunc(maps.Values(f.found), func(a, b *connection) int {
		return cmp.Or(a.stop-b.stop, a.fromRoute-b.fromRoute, a.toRoute-b.toRoute)
	}), ctx.Err()
}

func (f connectionFinder) add(stop int, meets ...meet) *connection {
	at := junction{stop, f.Trips[meets[0].from].Route, f.Trips[meets[0].to].Route}
	if f.found[at] == nil {
		f.found[at] = &connection{junction: at, Changes: f.changes}
	}
	f.found[at].meets = append(f.found[at].meets, meets...)
	return f.found[at]
}

// firstOfEachWay returns the meets of an arrival with the first wanted departure of each way, up to a longest wait.
func (f connectionFinder) firstOfEachWay(from halt, departures []halt, longest int, wanted func(to halt, stated int) bool) (meets []meet) {
	for _, to := range during(departures, from.time, from.time+longest) {
		met := func(m meet) bool { return f.wayOf[m.to] == f.wayOf[to.trip] }
		if to.trip == from.trip || slices.ContainsFunc(meets, met) {
			continue
		}
		stated := f.statedChange(f.transfers, from, to)
		if wanted(to, stated) {
			meets = append(meets, meet{from.trip, to.trip, to.time - from.time, stated})
		}
	}
	return meets
}

// addTimed adds each change that a timed transfer rules, also one that is tighter than it says.
func (f connectionFinder) addTimed(t *Transfer) {
	stop := f.Stops[t.FromStop].Terminal
	longest := max(f.changes.Long, t.Least)
	if t.FromTrip != Any && t.ToTrip != Any {
		longest = latest
	}
	named := t.ToTrip != Any || t.ToRoute != Any
	pairs := map[[2]int]bool{}
	for _, from := range f.halts().arrivals[stop] {
		if !f.selects(from, t.FromStop, t.FromRoute, t.FromTrip) {
			continue
		}
		wanted := func(to halt, _ int) bool {
			return (named || to.next != from.previous) && f.selects(to, t.ToStop, t.ToRoute, t.ToTrip) && f.ruling(f.transfers, from, to) == t
		}
		for _, m := range f.firstOfEachWay(from, f.halts().departures[f.Stops[t.ToStop].Terminal], longest, wanted) {
			f.add(stop, m).timed = true
			pairs[[2]int{f.wayOf[m.from], f.wayOf[m.to]}] = true
		}
	}
	f.kept.Timed += len(pairs)
	if len(pairs) == 0 {
		f.kept.Unmatched++
	}
}

// addRecurring adds the short changes and pulses at one terminal between two ways that meet
// or part there, if they are made three times a day, and by half the trips of the rarer.
func (f connectionFinder) addRecurring(stop int) {
	const fewest = 3
	arrivals, departures := f.halts().arrivals[stop], f.halts().departures[stop]
	leaving := map[int][]halt{}
	for _, to := range departures {
		leaving[f.wayOf[to.trip]] = append(leaving[f.wayOf[to.trip]], to)
	}
	var order [][2]int
	pairs := map[[2]int][]meet{}
	for _, from := range arrivals {
		wanted := func(to halt, stated int) bool {
			wait := to.time - from.time
			pulseAtEnds := wait < f.changes.Least && from.next == none && to.previous == none
			return wait >= stated && f.worthChanging(from, to) &&
				(pulseAtEnds || !runsOften(leaving[f.wayOf[to.trip]], to.time, f.changes.Long-f.changes.Least))
		}
		for _, m := range f.firstOfEachWay(from, departures, f.changes.Short, wanted) {
			pair := [2]int{f.wayOf[m.from], f.wayOf[m.to]}
			if pairs[pair] == nil {
				order = append(order, pair)
			}
			pairs[pair] = append(pairs[pair], m)
		}
	}
	for _, pair := range order {
		meets := pairs[pair]
		if len(meets) < fewest || 2*len(meets) < min(f.list[pair[0]].Trips, f.list[pair[1]].Trips) {
			continue
		}
		f.add(stop, meets...)
		f.kept.Recurring++
		if slices.ContainsFunc(meets, func(m meet) bool { return m.wait < f.changes.Least }) {
			f.kept.Pulses++
		}
	}
}

// runsOften reports whether others leave so soon before and after a departure that no shift loses a change to it.
func runsOften(departures []halt, time, within int) bool {
	at := len(departures) - len(since(departures, time))
	return at > 0 && at+1 < len(departures) && time-departures[at-1].time <= within && departures[at+1].time-time <= within
}

// addGiven changes or drops the connection of a junction. If there is none, it adds the changes that are made in time.
func (f connectionFinder) addGiven(given Connection) {
	at := junction{f.Stops[given.Stop].Terminal, given.FromRoute, given.ToRoute}
	if given.GivenUp {
		delete(f.found, at)
		return
	}
	limits := f.changes
	limits.Long = *cmp.Or(given.Most, new(max(limits.Long, *cmp.Or(given.Least, new(0)))))
	limits.Least = *cmp.Or(given.Least, new(min(limits.Least, limits.Long)))
	if f.found[at] == nil {
		for _, from := range f.halts().arrivals[at.stop] {
			wanted := func(to halt, _ int) bool {
				return f.Trips[from.trip].Route == at.fromRoute && f.Trips[to.trip].Route == at.toRoute && (given.Least == nil || to.time-from.time >= limits.Least)
			}
			for _, m := range f.firstOfEachWay(from, f.halts().departures[at.stop], limits.Long, wanted) {
				m.stated = 0
				f.add(at.stop, m)
			}
		}
	}
	if f.found[at] == nil {
		f.kept.Unmet++
		return
	}
	f.found[at].Changes = limits
	f.kept.Given++
}
