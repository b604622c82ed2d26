package today

import (
	"cmp"
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// Changes says how long a change of trips may take, in the line plan's units. Nil stands for the default.
type Changes struct {
	Least *int // what passengers need
	Short *int // the longest wait today that makes a connection
	Long  *int // the longest wait that keeps it
}

// usualChanges returns the lengths that hold at a stop without a least transfer time of its own.
func (t *Timetable) usualChanges() keep.Changes {
	return keep.NewChanges(t.Source.Unit(), t.Changes.Least, t.Changes.Short, t.Changes.Long)
}

// leastChanges returns the time that a change needs at each stop, and whether the input says so.
func (t *Timetable) leastChanges() (least []int, stated []bool) {
	var ofDemand *int
	if demand := t.Source.Demand; demand != nil && demand.MinTransfer > 0 {
		ofDemand = &demand.MinTransfer
	}
	own := map[string]*int{}
	for _, stop := range t.Source.Stops {
		own[stop.ID] = stop.MinTransfer
	}
	usual := t.usualChanges().Least
	for _, stop := range t.Stops {
		ofInput := cmp.Or(own[stop.ID], ofDemand)
		least = append(least, *cmp.Or(t.Changes.Least, ofInput, &usual))
		stated = append(stated, ofInput != nil)
	}
	return least, stated
}

// eachChange calls visit with every arrival and departure between which passengers would change, and the
// least wait that lets them. A shorter wait today is a pulse, unless the input says that a change needs more.
func (t *Timetable) eachChange(ctx context.Context, visit func(from, to event, least int) (more bool)) {
	least, stated := t.leastChanges()
	arrivals, departures := t.servedCalls()
	for stop := range t.Stops {
		for _, from := range arrivals[stop] {
			if ctx.Err() != nil {
				return
			}
			for _, to := range departures[stop] {
				if !t.worthChanging(from, to) {
					continue
				}
				needed := least[stop]
				if !stated[stop] {
					needed = min(needed, waitFrom(t.Times, from.event, to.event, 0))
				}
				if !visit(from.event, to.event, needed) {
					return
				}
			}
		}
	}
}

// connection is a change that passengers can make today, with the waits that keep it.
type connection struct {
	from, to event
	wait     lineplan.Duration
}

// waitFrom returns the shortest wait between two events that is at least least.
func waitFrom(times model.Times, from, to event, least int) int {
	wait, step := gap(times, from, to)
	return least + model.Mod(wait-least, step)
}

// connections returns those that the input names, and then today's short changes.
func (t *Timetable) connections(ctx context.Context) []connection {
	var found []connection
	taken := map[[2]event]bool{}
	add := func(c connection) {
		if key := [2]event{c.from, c.to}; !taken[key] {
			taken[key] = true
			found = append(found, c)
		}
	}
	usual := t.usualChanges()
	short := usual.Short
	long := usual.Long
	for _, mark := range t.Marks.Connections {
		for _, c := range t.markedConnections(t.pairsOf(mark), mark.Wait, long) {
			add(c)
		}
	}
	for _, walk := range t.Marks.Walks {
		for _, c := range t.markedConnections(t.pairsOfWalk(walk), walk.Time, long) {
			add(c)
		}
	}
	t.eachChange(ctx, func(from, to event, least int) bool {
		c := connection{from, to, lineplan.Duration{Min: least, Max: long}}
		if waitFrom(t.Times, from, to, least) <= short && !t.alwaysConnects(c) {
			add(c)
		}
		return len(found) <= maxRequirements
	})
	return found
}

// alwaysConnects reports whether the trips run so often that no timetable loses the connection.
func (t *Timetable) alwaysConnects(c connection) bool {
	waits := c.wait.Max - c.wait.Min + 1
	to := t.Routes[c.to.route]
	return model.GCD(c.from.step, c.to.step) <= waits || to.Even && model.CeilDiv(t.Period, to.Frequency) <= waits
}

// markedConnections widens a named connection's range as far as today's best wait needs.
func (t *Timetable) markedConnections(pairs [][2]event, wait lineplan.Duration, long int) []connection {
	if wait.Max == wait.Min {
		wait.Max = max(wait.Max, long)
	}
	if len(pairs) == 0 {
		return nil
	}
	if best := t.bestWait(t.Times, pairs, wait.Min); best > wait.Max {
		// A change that is a little too tight today is meant as that, and not as a wait for the next trip.
		if tight := t.bestWait(t.Times, pairs, 0); tight < wait.Min {
			wait.Min = tight
		} else {
			wait.Max = best
		}
	}
	var kept []connection
	for _, pair := range pairs {
		if waitFrom(t.Times, pair[0], pair[1], wait.Min) <= wait.Max {
			kept = append(kept, connection{pair[0], pair[1], wait})
		}
	}
	return kept
}

// pairsOf returns each arrival and departure that a connection selects.
func (t *Timetable) pairsOf(c lineplan.Connection) [][2]event {
	stop := t.stopIndex(c.Stop)
	var departures []event
	for _, s := range t.named[c.To] {
		departures = append(departures, t.eventsAt(s, stop, false)...)
	}
	var pairs [][2]event
	for _, s := range t.named[c.From] {
		for _, from := range t.eventsAt(s, stop, true) {
			for _, to := range departures {
				pairs = append(pairs, [2]event{from, to})
			}
		}
	}
	return pairs
}

// pairsOfWalk selects nothing unless the walk leads from an arrival to a departure.
func (t *Timetable) pairsOfWalk(walk lineplan.Activity) (pairs [][2]event) {
	if walk.From == nil || !walk.From.Arrival || walk.To.Arrival {
		return nil
	}
	for _, from := range t.named[walk.From.Trips] {
		for _, to := range t.named[walk.To.Trips] {
			pairs = append(pairs, [2]event{{from, 2*walk.From.Call - 3}, {to, 2*walk.To.Call - 2}})
		}
	}
	return pairs
}

func (t *Timetable) bestWait(times model.Times, pairs [][2]event, least int) int {
	best := least + t.Period
	for _, pair := range pairs {
		best = min(best, waitFrom(times, pair[0], pair[1], least))
	}
	return best
}

// served is an event that passengers can use, with the stops served before and after it, or None.
type served struct {
	event
	previous, next int
}

// servedCalls lists the arrivals and departures that passengers can use at each stop.
func (t *Timetable) servedCalls() (arrivals, departures [][]served) {
	arrivals = make([][]served, len(t.Stops))
	departures = make([][]served, len(t.Stops))
	for _, s := range slices.Concat(t.series...) {
		legs := t.Routes[s.route].Legs
		calls := []int{0}
		stops := []int{model.None, legs[0].From}
		for i, leg := range legs {
			if !leg.Pass || i+1 == len(legs) {
				calls = append(calls, i+1)
				stops = append(stops, leg.To)
			}
		}
		stops = append(stops, model.None)
		for i, call := range calls {
			previous := stops[i]
			stop := stops[i+1]
			next := stops[i+2]
			if call > 0 && !legs[call-1].Pass {
				arrivals[stop] = append(arrivals[stop], served{event{s, 2*call - 1}, previous, next})
			}
			if call < len(legs) {
				departures[stop] = append(departures[stop], served{event{s, 2 * call}, previous, next})
			}
		}
	}
	return arrivals, departures
}

func (t *Timetable) worthChanging(from, to served) bool {
	passage := func(s served) keep.Passage {
		return keep.Passage{Line: t.Routes[s.route].Line, Previous: s.previous, Next: s.next}
	}
	return keep.WorthChanging(passage(from), passage(to))
}

func (t *Timetable) requirementOf(c connection) lineplan.Connection {
	return lineplan.Connection{Stop: t.Stops[t.stop(c.from)].ID, From: c.from.name, To: c.to.name, Wait: c.wait}
}

func (k *keeper) keepConnections(ctx context.Context) {
	stated := map[lineplan.Connection]bool{}
	for _, c := range k.out.Connections {
		stated[c] = true
	}
	for _, c := range k.connections(ctx) {
		if !k.unique(c.from) || !k.unique(c.to) || k.stop(c.from) != k.stop(c.to) {
			k.addActivity(lineplan.Activity{Name: ConnectionName, From: new(c.from.named()), To: c.to.named(), Time: c.wait})
		} else if requirement := k.requirementOf(c); !stated[requirement] {
			k.out.Connections = append(k.out.Connections, requirement)
		}
	}
}
