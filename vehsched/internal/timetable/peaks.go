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
// The bounds are on the components' vehicles, in the order of tripgraph.Components,
// and the limit can only be lowered later. The result is nil if it is too large.
func (t *Timetabler) Peaks(hint, bounds []int, limit int) *Free {
	m, components := t.Net.Model, tripgraph.Components(t.Net.Model)
	f := t.withoutTurns(hint)
	terminals, hubs, size := t.Net.Terminals(true), make([]int, len(components)), 0
	for _, bound := range bounds {
		f.leastVehicles += bound
	}
	spare := max(0, limit-f.leastVehicles)
	for i, routes := range components {
		hubs[i] = hubOf(m, terminals, routes)
		trips := 0
		for _, route := range routes {
			trips += m.Routes[route].Frequency
		}
		size += len(terminals[max(hubs[i], 0)].Departures) * trips * (trips + spare)
	}
	if size > maxPeaksSize {
		return nil
	}
	for _, at := range f.terminals(plan.Rule{}) {
		if !slices.Contains(hubs, m.RouteOf(at.Arrivals[0]).To) {
			f.addTurns(at, true)
		}
	}
	f.confine()
	var extra []exact.Lit
	for i, routes := range components {
		moments := []int{m.Routes[routes[0]].FirstTrip} // with all turns named, any moment will do
		if hubs[i] != model.None {
			moments = terminals[hubs[i]].Departures
		}
		extra = append(extra, f.limitPeak(f.duties(terminals, routes, hubs[i]), moments, bounds[i], spare)...)
	}
	f.extraVehicles = f.count(extra, spare+1)
	f.LimitVehicles(limit)
	return f
}

func hubOf(m *model.Model, terminals []network.Terminal, routes []int) int {
	hub := model.None
	for _, route := range routes {
		if at := m.Routes[route].To; !terminals[at].Conditional() && (hub == model.None || len(terminals[at].Arrivals) > len(terminals[hub].Arrivals)) {
			hub = at
		}
	}
	return hub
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
