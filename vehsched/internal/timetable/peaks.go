package timetable

import (
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// maxPeaksSize is the most clauses for which Peaks is stated.
const maxPeaksSize = 1_000_000

// Peaks is Free, under no rule, with no turn named at each component's hub: the
// terminal without conditions that has the most trips. Its many matchings, which
// differ in nothing that matters, are what makes Free slow on a busy hub.
//
// A vehicle is busy unless it waits at the hub. No moment has more busy vehicles
// than the component has, and with the best turns some departure from the hub
// leaves none waiting. So the fleet is the most that are busy at such a departure.
//
// The bounds are on the components' vehicles, in the order of tripgraph.Components. A
// component whose bound is Unlimited keeps its constraints, but its vehicles do not
// count. The limit can only be lowered later. The result is nil if it is too large.
func (t *Timetabler) Peaks(hint, bounds []int, limit int) *Free {
	m, terminals := t.Net.Model, t.Net.Terminals(true)
	var parts []peakPart
	counted, spare := make([]bool, len(m.Routes)), limit
	for i, routes := range tripgraph.Components(m) {
		if bounds[i] == Unlimited {
			continue
		}
		parts, spare = append(parts, newPeakPart(m, terminals, routes, bounds[i])), spare-bounds[i]
		for _, route := range routes {
			counted[route] = true
		}
	}
	size := 0
	for _, at := range terminals {
		size += len(at.Arrivals) * len(at.Arrivals)
	}
	for _, part := range parts {
		size += len(part.moments) * part.trips * (part.trips + spare)
	}
	if size > maxPeaksSize {
		return nil
	}
	b := t.newBuilder(hint)
	b.freeTwins = true // the counts decide the fleet, and the cost only prunes
	f := withoutTurns(b, func(route int) bool { return counted[route] })
	f.leastVehicles, spare = limit-spare, max(0, spare)
	for _, at := range f.terminals(plan.Rule{}) {
		route := m.Trips[at.Arrivals[0]].Route
		isHub := slices.ContainsFunc(parts, func(part peakPart) bool { return part.hub == m.Routes[route].To })
		if counted[route] && !isHub || at.Conditional() {
			f.addTurns(at, counted[route])
			f.keepQueue(at)
		}
	}
	f.confine()
	var extra []exact.Lit
	for _, part := range parts {
		extra = append(extra, f.limitPeak(f.duties(terminals, part.routes, part.hub), part.moments, part.bound, spare)...)
	}
	f.extraVehicles = f.count(extra, spare+1)
	f.LimitVehicles(limit)
	return f
}

// peakPart is a component whose vehicles are counted.
type peakPart struct {
	routes       []int
	trips, bound int
	hub          int   // or model.None
	moments      []int // the trips at whose departure they are counted
}

func newPeakPart(m *model.Model, terminals []network.Terminal, routes []int, bound int) peakPart {
	// With all turns named, any moment will do.
	part := peakPart{routes: routes, bound: bound, hub: model.None, moments: []int{m.Routes[routes[0]].FirstTrip}}
	for _, route := range routes {
		part.trips += m.Routes[route].Frequency
		if at := &terminals[m.Routes[route].To]; !at.Conditional() && (part.hub == model.None || len(at.Departures) > len(part.moments)) {
			part.hub, part.moments = m.Routes[route].To, at.Departures
		}
	}
	return part
}

// keepQueue asks that a terminal's vehicles leave in the order in which they got
// ready. That loses no fleet: if one overtook another, they could swap their trips.
func (b *builder) keepQueue(at network.Terminal) {
	if at.Limited {
		return
	}
	period := b.Net.Model.Period / at.Copies
	for i, second := range at.Arrivals {
		for _, first := range at.Arrivals[:i] {
			ready, next := b.Net.Ready(first), b.Net.Ready(second)
			leaves, follows := b.stands[first].departure, b.stands[second].departure
			b.Window(exact.Always, period,
				[]exact.Gap{gap(ready, next, 0), gap(leaves, follows, 0)},
				[]exact.Gap{gap(next, ready, -period), gap(follows, leaves, -period)})
		}
	}
}

// duty is a stretch of a vehicle's time: from a departure, through any forced turns, until
// it is ready at the hub or leaves another terminal.
type duty struct {
	start, end point
	length     span
}

func (b *builder) duties(terminals []network.Terminal, routes []int, hub int) []duty {
	m := b.Net.Model
	forced := func(terminal int) bool {
		options := b.options[terminals[terminal].Arrivals[0]]
		return len(options) == 1 && options[0].chosen == exact.Always
	}
	var duties []duty
	for _, route := range routes {
		first, end := m.TripsOf(model.Selection{Route: route, Repetition: model.All})
		for ; first < end && !forced(m.Routes[route].From); first++ {
			// The vehicle runs each trip so much later than the trip's own nodes say.
			d, trip, delay := duty{start: b.Net.Start(first)}, first, 0
			for {
				chain, at := &b.Net.Chains[b.Net.ChainOf[trip]], m.RouteOf(trip).To
				d.length = span{d.length.low + m.RouteOf(trip).MinTime, d.length.high + chain.Longest()}
				if d.end = later(b.Net.Ready(trip), delay); at == hub {
					break
				}
				listed := chain.FirstTrip + (trip-chain.FirstTrip)%(chain.Trips/terminals[at].Copies)
				d.end = later(b.stands[listed].departure, delay+b.Net.Start(trip).Offset-b.Net.Start(listed).Offset)
				if d.length.high += m.Period/terminals[at].Copies - 1; !forced(at) {
					break
				}
				trip = terminals[at].Departures[0]
				delay = d.end.Offset - b.Net.Start(trip).Offset
			}
			duties = append(duties, d)
		}
	}
	return duties
}

// limitPeak asks that at most bound vehicles be busy as any of some trips leaves, and
// one more for each true literal of those that it returns.
//
// A duty keeps at most j vehicles busy at a moment that, round the clock, lies after
// its end less j periods and before its start plus one. That is a window.
func (b *builder) limitPeak(duties []duty, trips []int, bound, spare int) []exact.Lit {
	period, extra := b.Net.Model.Period, make([]exact.Lit, spare)
	for i := range extra {
		extra[i] = b.NewLit()
	}
	for _, trip := range trips {
		moment, room := b.Net.Start(trip), bound
		var busy []exact.Lit
		for _, d := range duties {
			room -= d.length.low / period
			for j, fewer := d.length.low/period, exact.Always; j < model.CeilDiv(d.length.high, period); j++ {
				more := b.NewLit()
				b.Window(more.Not(), period, []exact.Gap{gap(d.end, moment, -j*period)}, []exact.Gap{gap(moment, d.start, 1-period)})
				b.Choose(more.Not(), more)
				b.Clause(more.Not(), fewer)
				busy, fewer = append(busy, more), more
				b.setup += workPerTurn
			}
		}
		if room < 0 {
			busy, room = append(busy, slices.Repeat([]exact.Lit{exact.Always}, -room)...), 0
		}
		counts := b.count(busy, room+spare+1)
		for i := room; i < len(counts); i++ {
			if i-room < spare {
				b.Clause(counts[i].Not(), extra[i-room])
			} else {
				b.Clause(counts[i].Not())
			}
		}
	}
	return extra
}
